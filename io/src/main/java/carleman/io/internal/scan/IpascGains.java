package carleman.io.internal.scan;

import carleman.forward.Traces;
import carleman.io.internal.ArrayFile;
import carleman.io.internal.NdArray;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;

/**
 * The factors by which the traces of an {@link Ipasc} file were multiplied.
 *
 * @param elements for each detector, with the overall gain
 * @param times for each sample, or for each detector and sample
 */
record IpascGains(double[] elements, double[] times, int samples) {
    /**
     * Reads the gains. One whose shape fits neither the detectors nor the samples is not undone, and causes a warning.
     */
    static IpascGains of(ArrayFile file, int count, int samples, Consumer<String> warnings) {
        BiFunction<String, List<Integer>, NdArray> read = (name, sizes) -> Ipasc.values(file, name)
                .filter(array -> {
                    double[] values = array.values();
                    boolean valid = (values.length == 1 || sizes.contains(values.length))
                            && Arrays.stream(values).allMatch(Double::isFinite)
                            && Tensors.maxAbs(values) > 0;
                    if (!valid) {
                        warnings.accept("The IPASC file's " + name + ", of shape " + NdArray.describe(array.shape())
                                + ", is no gain for " + count + " detectors and " + samples
                                + " samples, and was not undone. Correct it in the file.");
                    }
                    return valid;
                })
                .orElse(NdArray.vector(1));
        double overall = read.apply("overall_gain", List.of()).values()[0];
        double[] elements = read.apply("element_dependent_gain", List.of(count)).values();
        NdArray times = read.apply("time_gain_compensation", List.of(samples, count * samples));
        return new IpascGains(
                Tensors.scaled(overall, elements),
                (times.rank() == 2 && times.shape()[0] != count ? times.transposed() : times).values(),
                samples);
    }

    /** Divides a frame by the gains. A gain of zero means that nothing was recorded. */
    StoredScan.Frame undo(StoredScan.Frame frame) {
        Traces traces = frame.data().pressure();
        if (elements.length == 1 && times.length == 1 && elements[0] * times[0] == 1) {
            return frame;
        }
        double[] values = new double[traces.values().length];
        Arrays.setAll(values, i -> {
            int channel = frame.channels().get(i / samples);
            double gain = elements[channel % elements.length] * times[(channel * samples + i % samples) % times.length];
            return gain == 0 ? 0 : traces.values()[i] / gain;
        });
        return frame.with(Traces.of(traces.sensors(), traces.time(), values));
    }
}
