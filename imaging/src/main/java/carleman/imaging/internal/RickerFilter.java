package carleman.imaging.internal;

import carleman.forward.Traces;
import carleman.numerics.internal.Kernels;
import java.util.Arrays;

/**
 * The Ricker filter (ω/ω₀)² exp(−(ω/ω₀)²). It has zero phase, so the filtered traces are those of a filtered source. It
 * removes offsets and the long tails of 2-D waves.
 *
 * @param peak ω₀
 */
record RickerFilter(double peak) {
    /** The kernel is truncated at this many standard deviations. */
    private static final double KERNEL = 5;

    /** Returns the half-length of the kernel in time. */
    double reach() {
        return KERNEL * width();
    }

    /** Returns the band's gain at an angular frequency, which peaks at 1. */
    double gain(double frequency) {
        double square = Math.pow(frequency / peak, 2);
        return square * Math.exp(1 - square);
    }

    /** Returns the standard deviation of the Gaussian whose second derivative is the kernel. */
    private double width() {
        return Math.sqrt(2) / peak;
    }

    /**
     * Returns the filtered value of each chosen trace at one time. The wave is even in time, so the traces are mirrored
     * at t = 0.
     */
    double[] of(Traces traces, int[] chosen, double at) {
        double width = width();
        int samples = traces.time().samples();
        double dt = traces.time().step();
        int from = (int) Math.max(0, Math.ceil((at - KERNEL * width) / dt));
        int to = (int) Math.min(samples, Math.floor((at + KERNEL * width) / dt) + 1);
        double[] weights = new double[Math.max(0, to - from)];
        Arrays.setAll(
                weights,
                i -> dt
                        / width
                        * (kernel(((from + i) * dt - at) / width)
                                + (from + i == 0 ? 0 : kernel(((from + i) * dt + at) / width))));
        double[] values = new double[chosen.length];
        for (int s = 0; s < values.length && weights.length > 0; s++) {
            values[s] = Kernels.FASTEST.dot(weights.length, traces.values(), chosen[s] * samples + from, weights, 0);
        }
        return values;
    }

    private static double kernel(double x) {
        return Math.abs(x) > KERNEL ? 0 : (1 - x * x) * Math.exp(-x * x / 2);
    }
}
