package carleman.io.internal.scan;

import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.io.internal.ArrayFile;
import carleman.io.internal.NdArray;
import carleman.numerics.internal.Fourier;
import carleman.numerics.internal.PiecewiseLinear;
import carleman.numerics.internal.Tensors;
import carleman.reduction.internal.traces.ImpulseResponse;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The responses of the detectors of an {@link Ipasc} file, which gives their amplitudes but no phase. Each trace is
 * filtered to the mean response, which becomes the response of the scan.
 *
 * @param amplitudes [detector][frequency of the transform], or empty where the file gives none
 * @param alike whether the detectors differ too little to be filtered
 */
record IpascDetectors(Fourier fourier, double[][] amplitudes, double[] mean, boolean alike) {
    /** The equalisation is regularised where a detector has less than this fraction of the mean amplitude. */
    private static final double FLOOR = 0.05;

    /** Sensitivities that differ by less than this share are the same. */
    private static final double SAME = 1e-3;

    /** A detector whose sensitivity falls below this fraction in some direction is reported as directional. */
    private static final double DIRECTIONAL = 0.9;

    static IpascDetectors of(ArrayFile file, int count, TimeAxis time, Consumer<String> warnings) {
        Fourier fourier = ImpulseResponse.NONE.transform(time.samples());
        if (fields(file, "angular_response").stream().anyMatch(IpascDetectors::isDirectional)) {
            warnings.accept(
                    "The IPASC file gives the detectors an angular_response, which is not modelled: sources at oblique angles come out too weak."
                            + " With the width of their faces, method: iterative models that.");
        }
        List<NdArray> given = fields(file, "frequency_response");
        double step = 1 / (fourier.size() * time.step());
        double[][] amplitudes = given.stream()
                .flatMap(array -> curve(array).stream())
                .map(curve -> IntStream.range(0, fourier.size() / 2)
                        .mapToDouble(k -> curve.applyAsDouble(k * step))
                        .toArray())
                .filter(values -> Tensors.maxAbs(values) > 0)
                .toArray(double[][]::new);
        if (amplitudes.length != count) {
            if (!given.isEmpty()) {
                warnings.accept(
                        "The IPASC file gives a valid frequency_response for " + amplitudes.length + " of " + count
                                + " detectors, so none was used. Each needs rising frequencies with their amplitudes, or a centre and a bandwidth in hertz.");
            }
            return new IpascDetectors(fourier, new double[0][], new double[0], true);
        }
        double[] mean = new double[fourier.size() / 2];
        Arrays.stream(amplitudes).forEach(each -> Tensors.add(1.0 / count, each, mean));
        double peak = Tensors.maxAbs(mean);
        boolean alike =
                Arrays.stream(amplitudes).allMatch(each -> Tensors.maxAbs(Tensors.sum(each, -1, mean)) <= SAME * peak);
        return new IpascDetectors(fourier, amplitudes, mean, alike);
    }

    private static List<NdArray> fields(ArrayFile file, String name) {
        return Ipasc.detectors(file).stream()
                .flatMap(position ->
                        Stream.ofNullable(file.arrays().get(position.name().replace("detector_position", name))))
                .filter(array -> array.size() > 0)
                .map(array -> array.read().squeezed())
                .toList();
    }

    /** One number is the angle at which the response has halved. */
    private static boolean isDirectional(NdArray response) {
        DoubleSummaryStatistics range = Arrays.stream(response.rank() == 2 ? rows(response)[1] : new double[] {0, 1})
                .summaryStatistics();
        return range.getMin() < DIRECTIONAL * range.getMax();
    }

    /** Returns the arguments and the values of a table, which may be two rows or two columns. */
    private static double[][] rows(NdArray table) {
        double[] values = table.values();
        boolean inRows = table.shape()[0] == 2 && (table.shape()[1] > 2 || Math.abs(values[1]) >= Math.abs(values[2]));
        return (inRows ? table : table.transposed()).rows();
    }

    /**
     * Two numbers are the centre of a Gaussian and its full width at half maximum. A table is constant beyond its ends.
     */
    private static Optional<DoubleUnaryOperator> curve(NdArray response) {
        double[] values = response.values();
        if (!Arrays.stream(values).allMatch(v -> v >= 0 && Double.isFinite(v))) {
            return Optional.empty();
        }
        if (values.length == 2) {
            return Optional.<DoubleUnaryOperator>of(f -> Math.pow(0.5, Math.pow(2 * (f - values[0]) / values[1], 2)))
                    .filter(any -> values[1] > values[0] / 100);
        }
        double[][] table = response.rank() == 2 ? rows(response) : new double[0][];
        return table.length == 2 && IntStream.range(1, table[0].length).allMatch(i -> table[0][i] > table[0][i - 1])
                ? Optional.of(new PiecewiseLinear(table[0], table[1])::at)
                : Optional.empty();
    }

    /** Returns the mean response, unless it is flat. */
    ImpulseResponse common() {
        DoubleSummaryStatistics range = Arrays.stream(mean).summaryStatistics();
        if (range.getMin() >= (1 - SAME) * range.getMax()) {
            return ImpulseResponse.NONE;
        }
        double[] impulse = new double[fourier.size()];
        impulse[impulse.length / 2] = 1;
        return new ImpulseResponse(filtered(impulse, mean), impulse.length / 2);
    }

    StoredScan.Frame equalised(StoredScan.Frame frame) {
        if (alike) {
            return frame;
        }
        Traces traces = frame.data().pressure();
        double[][] rows = IntStream.range(0, traces.sensors().count())
                .parallel()
                .mapToObj(s -> {
                    double[] own = amplitudes[frame.channels().get(s)];
                    double[] gains = new double[own.length];
                    Arrays.setAll(gains, k -> mean[k] == 0 ? 1 : 1 / Math.max(FLOOR, own[k] / mean[k]));
                    return filtered(traces.trace(s), gains);
                })
                .toArray(double[][]::new);
        return frame.with(Traces.of(
                traces.sensors(),
                traces.time(),
                NdArray.stack(rows, rows.length, traces.time().samples()).values()));
    }

    private double[] filtered(double[] trace, double[] gains) {
        return fourier.filterRows(trace, trace.length, gains);
    }
}
