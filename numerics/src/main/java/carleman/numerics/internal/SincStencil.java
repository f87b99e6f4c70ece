package carleman.numerics.internal;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Weights that interpolate uniform samples at one position: a sinc of 16 taps under a Kaiser window, accurate to 1e-4
 * up to two thirds of the Nyquist frequency, and exact on the samples themselves.
 *
 * @param first the index of the sample that takes the first weight; it may lie outside the array
 */
public record SincStencil(int first, double[] weights) {
    private static final int HALF_WIDTH = 8;
    private static final double KAISER_BETA = 8.5;

    /** Returns the stencil for a position measured in samples. */
    public static SincStencil at(double position) {
        if (Math.abs(position - Math.rint(position)) < 1e-9) {
            return new SincStencil((int) Math.rint(position), new double[] {1});
        }
        int first = (int) Math.floor(position) - HALF_WIDTH + 1;
        double[] weights = new double[2 * HALF_WIDTH];
        double sum = 0;
        for (int i = 0; i < weights.length; i++) {
            double d = position - first - i;
            double window = Bessel.i0(KAISER_BETA * Math.sqrt(1 - d * d / (HALF_WIDTH * HALF_WIDTH)));
            weights[i] = window * Math.sin(Math.PI * d) / d;
            sum += weights[i];
        }
        for (int i = 0; i < weights.length; i++) {
            weights[i] /= sum;
        }
        return new SincStencil(first, weights);
    }

    /**
     * Resamples one axis of an array at positions measured in samples. The array is continued by its end values.
     *
     * @param shape the extents of {@code values}, the last axis fastest
     */
    public static double[] resample(double[] values, int[] shape, int axis, double[] positions) {
        int n = shape[axis];
        int inner = Arrays.stream(shape, axis + 1, shape.length).reduce(1, (a, b) -> a * b);
        int outer = values.length / (n * inner);
        double[] result = new double[Math.multiplyExact(outer * inner, positions.length)];
        SincStencil[] stencils = new SincStencil[positions.length];
        Arrays.parallelSetAll(stencils, p -> at(Math.max(0, Math.min(n - 1, positions[p]))));
        IntStream.range(0, inner == 1 ? outer : outer * positions.length)
                .parallel()
                .forEach(task -> {
                    if (inner == 1) {
                        for (int p = 0; p < stencils.length; p++) {
                            result[task * stencils.length + p] = stencils[p].read(values, task * n, n);
                        }
                        return;
                    }
                    SincStencil stencil = stencils[task % stencils.length];
                    for (int tap = 0; tap < stencil.weights.length; tap++) {
                        int from = task / stencils.length * n + Math.max(0, Math.min(n - 1, stencil.first + tap));
                        Kernels.FASTEST.add(inner, stencil.weights[tap], values, from * inner, result, task * inner);
                    }
                });
        return result;
    }

    /** Interpolates a run of samples, which is continued by its end values. */
    public double read(double[] values, int start, int count) {
        double sum = 0;
        for (int tap = 0; tap < weights.length; tap++) {
            sum += weights[tap] * values[start + Math.max(0, Math.min(count - 1, first + tap))];
        }
        return sum;
    }

    /**
     * Adds to each sample i of a result, between two indices, what this stencil reads from a run of samples when it is
     * moved by i.
     */
    public void shift(double[] values, int start, int count, double[] result, int at, int from, int to) {
        int inside = Math.min(to, Math.max(from, -first));
        int end = Math.max(inside, Math.min(to, count - first - weights.length + 1));
        for (int tap = 0; tap < weights.length; tap++) {
            Kernels.FASTEST.add(end - inside, weights[tap], values, start + first + inside + tap, result, at + inside);
        }
        for (int i = from; i < inside; i++) {
            result[at + i] += movedBy(i).read(values, start, count);
        }
        for (int i = end; i < to; i++) {
            result[at + i] += movedBy(i).read(values, start, count);
        }
    }

    /** Returns this stencil shifted by a whole number of samples. */
    public SincStencil movedBy(int samples) {
        return new SincStencil(first + samples, weights);
    }
}
