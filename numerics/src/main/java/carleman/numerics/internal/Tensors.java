package carleman.numerics.internal;

import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Index arithmetic and norms for flat arrays whose last axis is the fastest. */
public final class Tensors {
    /** The binary exponent up to which sums of fourth powers stay well within the range of a double. */
    private static final int SAFE_EXPONENT = 100;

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

    /** Returns a function's values at every combination of the coordinates, on all threads or on the caller's alone. */
    public static double[] sample(double[][] coordinates, ToDoubleFunction<double[]> function, boolean parallel) {
        int[] shape = Arrays.stream(coordinates).mapToInt(axis -> axis.length).toArray();
        double[] values = new double[size(shape)];
        int last = shape.length - 1;
        IntStream lines = IntStream.range(0, values.length / shape[last]);
        (parallel ? lines.parallel() : lines).forEach(line -> {
            int[] indices = indices(line * shape[last], shape);
            double[] point = new double[shape.length];
            Arrays.setAll(point, axis -> coordinates[axis][indices[axis]]);
            for (int i = 0; i < shape[last]; i++) {
                point[last] = coordinates[last][i];
                values[line * shape[last] + i] = function.applyAsDouble(point);
            }
        });
        return values;
    }

    /** Returns the largest magnitude, or NaN if there is a NaN. */
    public static double maxAbs(double[] values) {
        // The bits of magnitudes are ordered as they are, with NaN on top, and whole numbers compare faster.
        long largest = 0;
        for (double value : values) {
            long bits = Double.doubleToRawLongBits(value) & Long.MAX_VALUE;
            largest = bits > largest ? bits : largest;
        }
        return Double.longBitsToDouble(largest);
    }

    public static double sumOfSquares(double[] values) {
        return Kernels.FASTEST.dot(values.length, values, 0, values, 0);
    }

    public static double median(double[] values) {
        double[] copy = values.clone();
        double upper = select(copy, copy.length, copy.length / 2);
        return copy.length % 2 == 1 ? upper : (select(copy, copy.length / 2, copy.length / 2 - 1) + upper) / 2;
    }

    /**
     * Returns the value that would stand at an index if the first values were sorted, by Hoare's selection. It moves
     * the smaller ones before that index.
     */
    public static double select(double[] values, int count, int index) {
        for (int low = 0, high = count - 1; low < high; ) {
            double pivot = values[index];
            int i = low;
            int j = high;
            while (i <= j) {
                while (Double.compare(values[i], pivot) < 0) {
                    i++;
                }
                while (Double.compare(pivot, values[j]) < 0) {
                    j--;
                }
                if (i <= j) {
                    double moved = values[i];
                    values[i++] = values[j];
                    values[j--] = moved;
                }
            }
            low = j < index ? i : low;
            high = index < i ? j : high;
        }
        return values[index];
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

    /** Multiplies a run of values in place. */
    public static void scale(double[] values, int from, int count, double factor) {
        for (int i = from; i < from + count; i++) {
            values[i] *= factor;
        }
    }

    /** Returns the mean of a run of values. That of a constant run is exact. */
    public static double mean(double[] values, int from, int count) {
        // Two sums halve the time, since each addition must wait for the one before it.
        double first = values[from];
        double even = 0;
        double odd = 0;
        for (int i = from + count % 2; i < from + count; i += 2) {
            even += values[i] - first;
            odd += values[i + 1] - first;
        }
        return first + (even + odd) / count;
    }

    /** Subtracts from a run of values their mean. */
    public static void centre(double[] values, int from, int count) {
        double mean = mean(values, from, count);
        for (int i = from; i < from + count; i++) {
            values[i] -= mean;
        }
    }

    /** Returns the first {@code kept} values of each row of an array. */
    public static double[] leading(double[] rows, int length, int kept) {
        return columns(rows, length, 0, kept);
    }

    /** Returns {@code kept} values of each row of an array, from the index {@code first} on. */
    public static double[] columns(double[] rows, int length, int first, int kept) {
        double[] result = new double[rows.length / length * kept];
        for (int row = 0; row < rows.length / length; row++) {
            System.arraycopy(rows, row * length + first, result, row * kept, kept);
        }
        return result;
    }

    /** Returns x + factor y, in a new array. */
    public static double[] sum(double[] x, double factor, double[] y) {
        double[] result = x.clone();
        add(factor, y, result);
        return result;
    }

    /** Returns the values times a factor, in a new array. */
    public static double[] scaled(double factor, double[] values) {
        double[] result = values.clone();
        if (factor != 1) {
            scale(result, 0, result.length, factor);
        }
        return result;
    }

    /**
     * Returns the power of two that brings a magnitude near 1, or 1 if even its fourth power is far from overflow and
     * underflow. Multiplying by it is exact.
     */
    public static double normaliser(double magnitude) {
        int exponent = Math.getExponent(magnitude);
        return magnitude == 0 || !Double.isFinite(magnitude) || Math.abs(exponent) <= SAFE_EXPONENT
                ? 1
                : Math.scalb(1.0, -exponent);
    }

    /** Returns the Euclidean norm, also where its square would overflow or underflow. */
    public static double norm(double[] values) {
        double plain = Math.sqrt(Kernels.FASTEST.dot(values.length, values, 0, values, 0));
        if (Math.abs(Math.getExponent(plain)) <= SAFE_EXPONENT) {
            return plain;
        }
        double factor = normaliser(maxAbs(values));
        return Math.sqrt(sumOfSquares(scaled(factor, values))) / factor;
    }

    /** Multiplies each value in place by its own factor, and returns the values. */
    public static double[] multiply(double[] values, double[] factors) {
        for (int i = 0; i < values.length; i++) {
            values[i] *= factors[i];
        }
        return values;
    }

    /** y += factor x. */
    public static void add(double factor, double[] x, double[] y) {
        Kernels.FASTEST.add(x.length, factor, x, 0, y, 0);
    }

    /** Returns the values in single precision. */
    public static float[] floats(double[] values) {
        float[] result = new float[values.length];
        for (int i = 0; i < values.length; i++) {
            result[i] = (float) values[i];
        }
        return result;
    }

    /** Returns the index of the first of the greatest values. */
    public static int greatest(double[] values) {
        int best = 0;
        for (int i = 1; i < values.length; i++) {
            best = values[i] > values[best] ? i : best;
        }
        return best;
    }
}
