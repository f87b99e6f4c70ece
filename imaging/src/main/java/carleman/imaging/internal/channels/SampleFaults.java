package carleman.imaging.internal.channels;

import carleman.forward.Traces;
import carleman.numerics.internal.Tensors;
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
        int[] tried = ChannelCorrelation.some(Math.max(0, traces.time().samples() - 2), TRIED);
        IntStream.range(0, noise.length).parallel().forEach(s -> {
            int samples = traces.time().samples();
            double[] values = traces.values();
            double mean = Tensors.mean(values, s * samples, samples);
            double energy = 0;
            for (int i = s * samples; i < (s + 1) * samples; i++) {
                energy += (values[i] - mean) * (values[i] - mean);
            }
            sizes[s] = Math.sqrt(energy / samples);
            double[] differences = new double[tried.length];
            for (int i = 0; i < tried.length; i++) {
                int t = s * samples + tried[i];
                differences[i] = Math.abs(values[t] - 2 * values[t + 1] + values[t + 2]);
            }
            noise[s] = tried.length == 0 ? 0 : Tensors.median(differences) / MEDIAN_DIFFERENCE;
        });
        double limit = Math.max(NOISY * Tensors.median(noise), MATTERS * Tensors.median(sizes));
        return IntStream.range(0, noise.length).filter(s -> noise[s] > limit).toArray();
    }

    /** Returns how many samples of a trace are held at a limit, from an index on. */
    public static int clipped(double[] trace, int from) {
        double low = Double.POSITIVE_INFINITY;
        double high = Double.NEGATIVE_INFINITY;
        for (int t = from; t < trace.length; t++) {
            if (trace[t] < low) {
                low = trace[t];
            }
            if (trace[t] > high) {
                high = trace[t];
            }
        }
        return heldAt(low, trace, from) + heldAt(high, trace, from);
    }

    /**
     * Counts the samples at an extreme value. The value at which a trace starts or ends is its resting level, and does
     * not count.
     */
    private static int heldAt(double limit, double[] trace, int from) {
        int at = 0;
        for (int t = from; t < trace.length; t++) {
            if (trace[t] == limit) {
                at++;
            }
        }
        if (at < LEAST_CLIPPED) {
            return 0;
        }
        double mean = Tensors.mean(trace, from, trace.length - from);
        int near = 0;
        for (int t = from; t < trace.length; t++) {
            double depth = (limit - trace[t]) / (limit - mean);
            near += depth > 0 && depth < BELOW_PEAK ? 1 : 0;
        }
        return at > LONGER * near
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
