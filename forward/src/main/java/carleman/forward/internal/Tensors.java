package carleman.forward.internal;

import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;

/** Index arithmetic and norms for flat arrays whose last axis is the fastest. */
public final class Tensors {
    private Tensors() {}

    public static int size(int[] shape) {
        int size = 1;
        for (int extent : shape) {
            size = Math.multiplyExact(size, extent);
        }
        return size;
    }

    /** Returns the index along each axis of a flat index. */
    public static int[] indices(int flat, int[] shape) {
        int[] indices = new int[shape.length];
        int rest = flat;
        for (int axis = shape.length - 1; axis >= 0; axis--) {
            indices[axis] = rest % shape[axis];
            rest /= shape[axis];
        }
        return indices;
    }

    /** Returns the flat index of an index along each axis. */
    public static int flat(int[] indices, int[] shape) {
        int flat = 0;
        for (int axis = 0; axis < shape.length; axis++) {
            flat = flat * shape[axis] + indices[axis];
        }
        return flat;
    }

    /** Returns the array whose entry (i, j, ...) combines {@code factors[0][i]}, {@code factors[1][j]}, and so on. */
    public static double[] outer(double[][] factors, DoubleBinaryOperator combine) {
        double[] result = factors[0].clone();
        for (int axis = 1; axis < factors.length; axis++) {
            double[] factor = factors[axis];
            double[] wider = new double[Math.multiplyExact(result.length, factor.length)];
            for (int i = 0; i < result.length; i++) {
                for (int j = 0; j < factor.length; j++) {
                    wider[i * factor.length + j] = combine.applyAsDouble(result[i], factor[j]);
                }
            }
            result = wider;
        }
        return result;
    }

    /** Returns the largest magnitude, or NaN if there is a NaN. */
    public static double maxAbs(double[] values) {
        double largest = 0;
        for (double value : values) {
            largest = Math.max(largest, Math.abs(value));
        }
        return largest;
    }

    public static double sumOfSquares(double[] values) {
        double sum = 0;
        for (double value : values) {
            sum += value * value;
        }
        return sum;
    }

    public static double median(double[] values) {
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
    }

    /** Throws unless {@code values} has the expected length and is finite throughout. */
    public static void require(String name, double[] values, long length) {
        if (values.length != length) {
            throw new IllegalArgumentException(name + " has " + values.length + " values, but needs " + length);
        }
        for (int i = 0; i < values.length; i++) {
            if (!Double.isFinite(values[i])) {
                throw new IllegalArgumentException(name + " holds " + values[i] + " at index " + i);
            }
        }
    }
}
