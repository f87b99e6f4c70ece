package carleman.io.internal.scan;

import carleman.io.internal.ArrayFile;
import carleman.io.internal.StoredArray;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Guesses at what a file of plain arrays holds, from their names and shapes. They are for a person to check.
 *
 * @param data the array that is most likely the measurement
 */
public record ContentGuess(ArrayFile file, StoredArray data) {
    /** An array of positions has more values than this. */
    private static final int FEWEST_COORDINATES = 20;

    /** An array of positions has at most this many values for each sensor. */
    private static final int MOST_COORDINATES = 3;

    /** Patterns for the names of measurements, with the most reliable first. */
    private static final List<String> MEASURED = List.of(
            "(?i).*dirichlet",
            "sensor_data(\\(1\\))?(/p)?|RcvData.*",
            "(?i)(.*/)?(p|rf|(raw|rf|channel)_?data|pressure|traces|signals?|sinogram)");

    /** The pattern for the names of arrays that are not measurements. */
    private static final Pattern OTHER = Pattern.compile(
            "(?i)(.*[/_])?(.*mask|(element)?pos(itions?)?|geometry|coord(inate)?s|sensors|p0|sound_?speed|speed_?of_?sound|density|truth)|(kgrid|medium|source|Trans|recons)/.*");

    /** Returns the guesses, unless no array can be a measurement. */
    public static Optional<ContentGuess> of(ArrayFile file) {
        List<StoredArray> candidates = file.largestFirst().stream()
                .filter(a -> a.longAxes().length >= 2
                        && !isNarrow(a)
                        && !OTHER.matcher(a.name()).matches())
                .toList();
        return Stream.concat(
                        MEASURED.stream()
                                .flatMap(name ->
                                        candidates.stream().filter(a -> a.name().matches(name))),
                        candidates.stream())
                .findFirst()
                .map(a -> new ContentGuess(
                        file, a.name().isEmpty() ? file.recording("").array() : a));
    }

    /** Returns whether an array has two or three numbers for each of several sensors. */
    public static boolean isPositions(StoredArray array) {
        return array.shape().length == 2
                && array.longAxes().length == 2
                && isNarrow(array)
                && array.size() > FEWEST_COORDINATES;
    }

    private static boolean isNarrow(StoredArray array) {
        int[] axes = array.longAxes();
        return axes.length == 2 && Arrays.stream(axes).anyMatch(axis -> array.shape()[axis] <= MOST_COORDINATES);
    }

    /** Returns the sound speed, or NaN. */
    public double speed() {
        return number("(?i).*(speed_?of_?sound|sound_?speed|[@/]c0?|^c0?)");
    }

    /**
     * Returns the number of time steps before k-Wave began to record, by a workspace's record_start_index. A record of
     * all steps has none, as when the solver ignored that index.
     */
    public int unrecorded(int samples) {
        double index = number("(.*[@/])?record_start_index");
        double steps = array("(.*/)?t_array").map(StoredArray::size).orElse(number("(.*[@/])?Nt"));
        return index > 1 && samples != steps ? (int) index - 1 : 0;
    }

    /** Returns the same for whichever axis of the data is time. */
    public int unrecorded() {
        return Arrays.stream(data.shape()).map(this::unrecorded).min().orElse(0);
    }

    /** Returns the times of the samples, if an array holds them. k-Wave's also holds those that were not recorded. */
    private Optional<double[]> times() {
        return array("(.*/)?(t_array|time|t)")
                .filter(times -> times.size() > 1)
                .flatMap(times -> Arrays.stream(data.shape())
                        .filter(n -> n > 1 && (n == times.size() || n + unrecorded(n) == times.size()))
                        .mapToObj(n -> Arrays.stream(times.read().values())
                                .skip((long) times.size() - n)
                                .toArray())
                        .findFirst());
    }

    /** Returns the time of the first sample, by an array of times, or else 0. */
    public double startTime() {
        return times().map(times -> times[0]).filter(Double::isFinite).orElse(0.0);
    }

    /** Returns the sampling rate, or NaN. */
    public double rate() {
        DoubleStream ofTimes =
                times().stream().mapToDouble(times -> (times.length - 1) / (times[times.length - 1] - times[0]));
        return DoubleStream.concat(
                        DoubleStream.of(number("(?i)(.*[@/])?(fs|.*sampl.*(rate|freq.*))"), 1 / number("(.*[@/])?dt")),
                        ofTimes)
                .filter(rate -> rate > 0 && Double.isFinite(rate))
                .findFirst()
                .orElse(Double.NaN);
    }

    /** Returns an array of a file, which may be another, that has a position for each trace. */
    public Optional<StoredArray> positionsIn(ArrayFile holder) {
        return holder.arrays().values().stream()
                .filter(a -> isPositions(a) && holder.canRead(a))
                .filter(a -> Arrays.stream(data.shape()).anyMatch(n -> n == Math.max(a.shape()[0], a.shape()[1])))
                .findFirst();
    }

    /** Returns the roles of the data's axes, as traces of this many sensors. */
    public Optional<List<String>> axes(OptionalInt sensors, OptionalInt timeAxis) {
        if (data.name().startsWith("RcvData")) {
            return Optional.of(IntStream.range(0, data.shape().length)
                    .mapToObj(a -> a == 0 ? "time" : a == 1 ? "sensor" : "frame")
                    .toList());
        }
        return file.canRead(data) ? AxisInference.of(data, sensors, timeAxis).map(FrameAxes::roles) : Optional.empty();
    }

    /** Returns the first array that can be read and whose name matches. */
    public Optional<StoredArray> array(String name) {
        return file.arrays().values().stream()
                .filter(a -> a.size() > 0 && a.name().matches(name) && file.canRead(a))
                .findFirst();
    }

    /** Returns the first scalar or attribute whose name matches, or NaN. */
    public double number(String name) {
        return DoubleStream.concat(
                        file.arrays().values().stream()
                                .filter(a -> a.size() == 1 && a.name().matches(name) && file.canRead(a))
                                .mapToDouble(a -> a.read().values()[0]),
                        file.notes().entrySet().stream()
                                .filter(note -> note.getKey().matches(name)
                                        && note.getValue().matches("\\d+(\\.\\d*)?([eE]-?\\d+)?"))
                                .mapToDouble(note -> Double.parseDouble(note.getValue())))
                .findFirst()
                .orElse(Double.NaN);
    }
}
