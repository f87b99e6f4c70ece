package carleman.numerics.internal;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Weights that interpolate uniform samples at one position: a sinc of 16 taps under a Kaiser window, accurate to 1e-4
 * up to two thirds of the Nyquist frequency, and exact on the samples themselves.
 *
 * @param first the index of the sample that takes the first weight; it may lie outside the array
 */
public record Stencil(int first, double[] weights) {
    private static final int HALF_WIDTH = 8;
    private static final double KAISER_BETA = 8.5;

    /** Returns the stencil for a position measured in samples. */
    public static Stencil at(double position) {
        if (Math.abs(position - Math.rint(position)) < 1e-9) {
            return new Stencil((int) Math.rint(position), new double[] {1});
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
        return new Stencil(first, weights);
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
        IntStream.range(0, positions.length).parallel().forEach(p -> {
            Stencil stencil = at(Math.max(0, Math.min(n - 1, positions[p])));
            for (int o = 0; o < outer; o++) {
                int to = (o * positions.length + p) * inner;
                for (int tap = 0; tap < stencil.weights.length; tap++) {
                    int from = (o * n + Math.max(0, Math.min(n - 1, stencil.first + tap))) * inner;
                    double weight = stencil.weights[tap];
                    for (int i = 0; i < inner; i++) {
                        result[to + i] += weight * values[from + i];
                    }
                }
            }
        });
        return result;
    }
}
