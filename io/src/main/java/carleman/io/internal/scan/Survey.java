package carleman.io.internal.scan;

import carleman.io.internal.ArrayFile;
import carleman.io.internal.StoredArray;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;

/**
 * Guesses at what a file of plain arrays holds, from their names and shapes. They are for a person to check.
 *
 * @param data the array that is most likely the measurement
 */
public record Survey(ArrayFile file, StoredArray data) {
    /** An array of positions has more values than this. */
    private static final int FEWEST_COORDINATES = 20;

    /** Returns the guesses, unless the file's largest array has fewer than two axes. */
    public static Optional<Survey> of(ArrayFile file) {
        List<StoredArray> arrays = file.largestFirst();
        if (arrays.isEmpty() || FrameAxes.longAxes(arrays.get(0)).length < 2) {
            return Optional.empty();
        }
        return Optional.of(new Survey(
                file,
                arrays.stream()
                        .filter(a -> a.name().matches("(?i).*dirichlet"))
                        .findFirst()
                        .orElse(arrays.get(0))));
    }

    /** Returns the sound speed, or NaN. */
    public double speed() {
        return noted("(?i).*(speed_?of_?sound|sound_?speed|[@/]c0?|^c0?)");
    }

    /** Returns the sampling rate, or NaN. */
    public double rate() {
        return noted("(?i)(.*[@/])?(fs|.*sampl.*(rate|freq.*))");
    }

    public Optional<StoredArray> positions() {
        return file.arrays().values().stream()
                .filter(a -> a.shape().length == 2
                        && List.of(2, 3).contains(Math.min(a.shape()[0], a.shape()[1]))
                        && a.size() > FEWEST_COORDINATES)
                .filter(a -> Arrays.stream(data.shape()).anyMatch(n -> n == count(a))
                        && !a.name().equals(data.name()))
                .findFirst();
    }

    /** Returns the roles of the data's axes, as traces. */
    public Optional<List<String>> axes() {
        return AxisInference.of(
                        data, positions().stream().mapToInt(Survey::count).findFirst())
                .map(FrameAxes::roles);
    }

    public Optional<StoredArray> impulseResponse() {
        return file.arrays().values().stream()
                .filter(a -> a.name().matches("(?i).*(irf|impulse.*)"))
                .findFirst();
    }

    private static int count(StoredArray positions) {
        return Math.max(positions.shape()[0], positions.shape()[1]);
    }

    /** Returns the first scalar or attribute whose name matches, or NaN. */
    private double noted(String name) {
        return DoubleStream.concat(
                        file.arrays().values().stream()
                                .filter(a -> a.size() == 1 && a.name().matches(name))
                                .mapToDouble(a -> a.read().values()[0]),
                        file.notes().entrySet().stream()
                                .filter(note -> note.getKey().matches(name)
                                        && note.getValue().matches("\\d+(\\.\\d*)?([eE]-?\\d+)?"))
                                .mapToDouble(note -> Double.parseDouble(note.getValue())))
                .findFirst()
                .orElse(Double.NaN);
    }
}
