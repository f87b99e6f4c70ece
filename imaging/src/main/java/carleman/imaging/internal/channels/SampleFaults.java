package carleman.imaging.internal.channels;

import carleman.forward.Traces;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Detects the faults that show in the samples of a single channel: excess noise and clipping. */
public final class SampleFaults {
    /**
     * A channel is noisy if its noise exceeds both the first multiple of the median noise and the second fraction of
     * the median amplitude. The estimate of a channel varies by about 12 %, so chance never reaches the first, and
     * fainter noise than the second does little harm.
     */
    private static final double NOISY = 3.5;

    private static final double MATTERS = 0.25;

    /** The number of second differences that are sampled. For unit white noise their median magnitude is 0.674 √6. */
    private static final int TRIED = 101;

    private static final double MEDIAN_DIFFERENCE = 1.65;

    /**
     * An unclipped trace has more samples within this fraction of its peak than at the peak itself, even with coarse
     * quantisation.
     */
    private static final double BELOW_PEAK = 0.1;

    /**
     * A clipped trace has at least this many samples at its limit, and this many times more than just below it. A
     * smooth peak can have two equal samples, but not three.
     */
    private static final int LEAST_CLIPPED = 3;

    private static final int LONGER = 3;

    private SampleFaults() {}

    /**
     * Returns the channels with far more noise than the rest. The median of the second differences ignores brief, sharp
     * signals.
     */
    public static int[] noisy(Traces traces) {
        double[] noise = new double[traces.sensors().count()];
        double[] sizes = new double[noise.length];
        IntStream.range(0, noise.length).parallel().forEach(s -> {
            double[] trace = traces.trace(s);
            Tensors.centre(trace, 0, trace.length);
            sizes[s] = Tensors.norm(trace) / Math.sqrt(trace.length);
            noise[s] = trace.length < 3
                    ? 0
                    : Tensors.median(Arrays.stream(ChannelCorrelation.some(trace.length - 2, TRIED))
                                    .mapToDouble(t -> Math.abs(trace[t] - 2 * trace[t + 1] + trace[t + 2]))
                                    .toArray())
                            / MEDIAN_DIFFERENCE;
        });
        double limit = Math.max(NOISY * Tensors.median(noise), MATTERS * Tensors.median(sizes));
        return IntStream.range(0, noise.length).filter(s -> noise[s] > limit).toArray();
    }

    /** Returns how many samples of a trace are held at a limit, from an index on. */
    public static int clipped(double[] trace, int from) {
        double sum = 0;
        double low = Double.POSITIVE_INFINITY;
        double high = Double.NEGATIVE_INFINITY;
        for (int t = from; t < trace.length; t++) {
            sum += trace[t];
            low = Math.min(low, trace[t]);
            high = Math.max(high, trace[t]);
        }
        double mean = sum / (trace.length - from);
        return heldAt(low, mean, trace, from) + heldAt(high, mean, trace, from);
    }

    /**
     * Counts the samples at an extreme value. The value at which a trace starts or ends is its resting level, and does
     * not count.
     */
    private static int heldAt(double limit, double mean, double[] trace, int from) {
        int at = 0;
        int near = 0;

        for (int t = from; t < trace.length; t++) {
            double depth = (limit - trace[t]) / (limit - mean);
            at += depth == 0 ? 1 : 0;
            near += depth > 0 && depth < BELOW_PEAK ? 1 : 0;
        }
        return at >= LEAST_CLIPPED
                        && at > LONGER * near
                        && limit != trace[0]
                        && limit != trace[trace.length - 1]
                        && isResolved(trace, limit - mean)
                ? at
                : 0;
    }

    /** Returns whether the quantisation is too fine to explain a flat peak of this height. */
    private static boolean isResolved(double[] trace, double height) {
        return IntStream.range(1, trace.length)
                .mapToDouble(t -> Math.abs(trace[t] - trace[t - 1]))
                .anyMatch(step -> step > 0 && step < BELOW_PEAK / 4 * Math.abs(height));
    }
}
