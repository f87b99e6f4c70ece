package carleman.numerics.internal;

import java.util.Arrays;

/**
 * The constant matrix diag(ω²) − a bᵀ that couples the components of a system. Its size is a multiple of {@link
 * Kernels#ROW_MULTIPLE}; components added to reach it have a = b = 0 and no data, and so stay zero.
 */
public record Coupling(double[] diagonal, double[] left, double[] right) {
    /** Returns the coupling, padded. */
    public static Coupling of(double[] diagonal, double[] left, double[] right) {
        int size = padded(diagonal.length);
        return new Coupling(Arrays.copyOf(diagonal, size), Arrays.copyOf(left, size), Arrays.copyOf(right, size));
    }

    /** Returns the length of the rows that hold this many components. */
    public static int padded(int components) {
        return (components + Kernels.ROW_MULTIPLE - 1) / Kernels.ROW_MULTIPLE * Kernels.ROW_MULTIPLE;
    }

    public int size() {
        return diagonal.length;
    }

    public Coupling transposed() {
        return new Coupling(diagonal, right, left);
    }
}
