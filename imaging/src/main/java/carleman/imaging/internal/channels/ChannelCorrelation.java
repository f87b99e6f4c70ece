package carleman.imaging.internal.channels;

import carleman.forward.Traces;
import carleman.numerics.internal.Kernels;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;

/**
 * The correlations between the traces of a frame. The traces are smoothed and decimated until most correlate well, so
 * that noise and sparse sensors do not hide their similarity.
 */
final class ChannelCorrelation {
    /** Traces are not decimated below this length, because shorter ones correlate by chance. */
    private static final int FEWEST_SAMPLES = 16;

    /** The number of channels that are sampled to choose the smoothing. */
    static final int TRIED = 48;

    private final double[][] traces;
    private final double[] norms;

    private ChannelCorrelation(double[][] traces) {
        this.traces = traces;
        Arrays.stream(traces).forEach(trace -> Tensors.centre(trace, 0, trace.length));
        norms = Arrays.stream(traces).mapToDouble(Tensors::norm).toArray();
    }

    /** Returns the traces without any smoothing. */
    static ChannelCorrelation of(Traces frame) {
        return new ChannelCorrelation(IntStream.range(0, frame.sensors().count())
                .mapToObj(frame::trace)
                .toArray(double[][]::new));
    }

    /**
     * Returns the correlations under the least smoothing for which the median of a measure reaches a level, if any
     * does.
     */
    static Optional<ChannelCorrelation> reaching(
            double level, Traces frame, ToDoubleBiFunction<ChannelCorrelation, Integer> measure) {
        int count = frame.sensors().count();
        ChannelCorrelation correlations = of(frame);
        while (correlations.traces[0].length >= 2 * FEWEST_SAMPLES) {
            ChannelCorrelation halved = new ChannelCorrelation(Arrays.stream(correlations.traces)
                    .map(ChannelCorrelation::halved)
                    .toArray(double[][]::new));
            if (Tensors.median(Arrays.stream(some(count, TRIED))
                            .mapToDouble(s -> measure.applyAsDouble(halved, s))
                            .toArray())
                    >= level) {
                return Optional.of(halved);
            }
            correlations = halved;
        }
        return Optional.empty();
    }

    /**
     * Returns about {@code most} evenly spread indices. The stride is odd, so that both even and odd channels are
     * sampled.
     */
    static int[] some(int count, int most) {
        return IntStream.iterate(0, i -> i < count, i -> i + (count / most | 1)).toArray();
    }

    private static double[] halved(double[] trace) {
        double[] half = new double[trace.length / 2 - 1];
        for (int i = 0; i < half.length; i++) {
            half[i] = (trace[2 * i] + 3 * (trace[2 * i + 1] + trace[2 * i + 2]) + trace[2 * i + 3]) / 8;
        }
        return half;
    }

    int count() {
        return traces.length;
    }

    /** Returns a smoothed trace itself, not a copy. */
    double[] trace(int channel) {
        return traces[channel];
    }

    double norm(int channel) {
        return norms[channel];
    }

    double correlation(int a, int b) {
        return Kernels.FASTEST.dot(traces[a].length, traces[a], 0, traces[b], 0)
                / (norms[a] * norms[b] + Double.MIN_NORMAL);
    }

    /** Returns the largest absolute correlation of a channel with any of the given channels. */
    double best(int channel, IntStream others) {
        return others.filter(other -> other != channel)
                .mapToDouble(other -> Math.abs(correlation(channel, other)))
                .max()
                .orElse(0);
    }

    /** Returns the largest absolute correlation of a channel with any other. */
    double best(int channel) {
        return best(channel, IntStream.range(0, count()));
    }
}
