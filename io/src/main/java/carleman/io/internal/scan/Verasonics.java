package carleman.io.internal.scan;

import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * What the structures of a Verasonics workspace say of its RcvData, [time, channel, frame]. Their frequencies are in
 * megahertz, and their lengths in millimetres or in wavelengths of Trans.frequency.
 */
public record Verasonics(ContentGuess survey) {
    /** In m/s, where Resource gives none. */
    private static final double USUAL_SPEED = 1540;

    private static final String FIRST = "Receive(\\(1\\))?/";

    public static Optional<Verasonics> of(ContentGuess survey) {
        return Optional.of(new Verasonics(survey))
                .filter(any -> survey.data().name().startsWith("RcvData") && survey.number("Trans/frequency") > 0);
    }

    public double speed() {
        return survey.speed() > 0 ? survey.speed() : USUAL_SPEED;
    }

    private double frequency() {
        return 1e6 * survey.number("Trans/frequency");
    }

    /** Returns the sampling rate in hertz, or NaN. */
    public double rate() {
        double stated = 1e6 * survey.number(FIRST + "decimSampleRate");
        return stated > 0 ? stated : frequency() * survey.number(FIRST + "samplesPerWave");
    }

    /** Returns whether the record is undersampled for the band of the probe, and so is not a plain trace. */
    public boolean isThinned() {
        return survey.file().notes().entrySet().stream()
                .anyMatch(note -> note.getKey().matches(FIRST + "sampleMode")
                        && note.getValue().startsWith("BS"));
    }

    /** Returns the delay of the record after its trigger, which is the round-trip time to the start depth. */
    public double startTime() {
        double depth = survey.number(FIRST + "startDepth");
        return depth > 0 ? 2 * depth / frequency() : 0;
    }

    /**
     * Returns the first and the last sample of the first acquisition, from 0. A buffer holds further ones, and padding.
     */
    public Optional<List<Integer>> samples() {
        double first = survey.number(FIRST + "startSample");
        double last = survey.number(FIRST + "endSample");
        return first >= 1 && last > first ? Optional.of(List.of((int) first - 1, (int) last - 1)) : Optional.empty();
    }

    /**
     * Returns the position of each channel in metres, if each has one element. Trans.Connector gives each element's
     * channel.
     */
    public Optional<double[][]> positions() {
        int channels = survey.data().shape()[1];
        Optional<double[][]> elements = survey.array("Trans/ElementPos")
                .filter(a -> a.shape().length == 2 && a.shape()[0] == channels && a.shape()[1] >= 3)
                .map(a -> a.read().requireFinite(a.label()).rows());
        double[] wiring = survey.array("Trans/Connector(ES)?")
                .map(a -> a.read().values())
                .orElse(IntStream.rangeClosed(1, channels).asDoubleStream().toArray());
        if (elements.isEmpty()
                || !Arrays.equals(
                        Arrays.stream(wiring).sorted().toArray(),
                        IntStream.rangeClosed(1, channels).asDoubleStream().toArray())) {
            return Optional.empty();
        }
        double unit =
                survey.file().notes().getOrDefault("Trans/units", "mm").startsWith("w") ? speed() / frequency() : 1e-3;
        double[][] positions = new double[channels][];
        for (int element = 0; element < channels; element++) {
            positions[(int) wiring[element] - 1] = Tensors.scaled(unit, Arrays.copyOf(elements.get()[element], 3));
        }
        return Optional.of(positions);
    }
}
