package carleman.reduction.internal.traces;

import carleman.forward.Measurement;
import carleman.forward.internal.sensors.Frames;
import carleman.numerics.internal.Kernels;
import carleman.numerics.internal.Tensors;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.CombinatoricsUtils;

/**
 * Adds noise like that of a frame. A high-order difference of a trace contains its noise but almost none of its signal,
 * and random signs whiten it again. This wild bootstrap keeps the size of the noise in each channel and at each time.
 */
public final class NoiseBootstrap {
    /** At half the Nyquist frequency, a difference of this order has 1/25 of its gain for white noise. */
    private static final int ORDER = 12;

    private NoiseBootstrap() {}

    /** Returns a frame plus such noise. */
    public static Measurement addedTo(Measurement frame, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int samples = frame.time().samples();
        return Frames.map(frame, frame.time(), values -> added(values, samples, random));
    }

    private static double[] added(double[] traces, int samples, SplittableRandom random) {
        int order = Math.min(ORDER, samples - 1);
        double[] weights = IntStream.rangeClosed(0, order)
                .mapToDouble(i -> (1 - i % 2 * 2) * CombinatoricsUtils.binomialCoefficientDouble(order, i))
                .toArray();
        double scale = 1 / Tensors.norm(weights);
        double[] result = traces.clone();
        for (int i = 0; i < result.length; i++) {
            int first = i - i % samples + Math.max(0, Math.min(samples - 1 - order, i % samples - order / 2));
            result[i] +=
                    (random.nextBoolean() ? scale : -scale) * Kernels.FASTEST.dot(order + 1, weights, 0, traces, first);
        }
        return result;
    }
}
