package carleman.numerics.internal;

import java.util.Arrays;

/**
 * The interpolating spline of degree 7 through uniform samples at 0, 1, 2, …, with not-a-knot ends, as a linear map of
 * the samples. Fewer than eight samples get the polynomial through them.
 */
public final class Spline {
    private final int samples;
    private final int degree;
    private final double[] knots;

    /** The LU factors of the collocation matrix, [row][column − row + degree]. It is totally positive: no pivoting. */
    private final double[][] band;

    public Spline(int samples) {
        this.samples = samples;
        degree = Math.min(7, samples - 1);
        knots = new double[samples + degree + 1];
        Arrays.setAll(knots, k -> k <= degree ? 0 : k >= samples ? samples - 1 : k - (degree + 1) / 2);
        band = new double[samples][2 * degree + 1];
        double[] values = new double[degree + 1];
        for (int row = 0; row < samples; row++) {
            int first = basis(row, values);
            System.arraycopy(values, 0, band[row], first - row + degree, degree + 1);
        }
        for (int pivot = 0; pivot < samples; pivot++) {
            for (int below = 1; below <= degree && pivot + below < samples; below++) {
                double[] row = band[pivot + below];
                row[degree - below] /= band[pivot][degree];
                for (int right = 1; right <= degree; right++) {
                    row[degree - below + right] -= row[degree - below] * band[pivot][degree + right];
                }
            }
        }
    }

    /** Writes the B-splines that are not zero at x, by de Boor's recurrence. Returns the index of the first. */
    private int basis(double x, double[] values) {
        int span = Math.max(degree, Math.min(samples - 1, (int) Math.floor(x) + (degree + 1) / 2));
        values[0] = 1;
        for (int order = 1; order <= degree; order++) {
            double carried = 0;
            for (int i = 0; i < order; i++) {
                double right = knots[span + i + 1] - x;
                double left = x - knots[span + i + 1 - order];
                double share = values[i] / (left + right);
                values[i] = carried + right * share;
                carried = left * share;
            }
            values[order] = carried;
        }
        return span - degree;
    }

    /** Returns the matrix that takes the samples to the spline's values at the points. */
    public Matrix at(double[] points) {
        double[] ones = new double[points.length];
        Arrays.fill(ones, 1);
        return integrals(Matrix.of(points.length, points.length, (i, j) -> i == j ? 1 : 0), points, ones);
    }

    /**
     * Returns the matrix that takes the samples to the integrals of the spline against several kernels.
     *
     * @param kernels [kernel, point]
     * @param points the quadrature's nodes, measured in samples
     */
    public Matrix integrals(Matrix kernels, double[] points, double[] weights) {
        int count = kernels.rows();
        double[] byPoint = kernels.transposed().values();
        double[] moments = new double[Math.multiplyExact(samples, count)];
        double[] values = new double[degree + 1];
        for (int p = 0; p < points.length; p++) {
            int first = basis(points[p], values);
            for (int i = 0; i <= degree; i++) {
                add(count, weights[p] * values[i], byPoint, p, moments, first + i);
            }
        }
        // Solves with the transposed collocation matrix, Uᵀ and then Lᵀ, for all kernels at once.
        for (int row = 0; row < samples; row++) {
            for (int above = 1; above <= Math.min(degree, row); above++) {
                add(count, -band[row - above][degree + above], moments, row - above, moments, row);
            }
            add(count, 1 / band[row][degree] - 1, moments, row, moments, row);
        }
        for (int row = samples - 2; row >= 0; row--) {
            for (int below = 1; below <= degree && row + below < samples; below++) {
                add(count, -band[row + below][degree - below], moments, row + below, moments, row);
            }
        }
        return new Matrix(samples, count, moments).transposed();
    }

    private static void add(int length, double factor, double[] from, int fromRow, double[] to, int toRow) {
        for (int i = 0; i < length; i++) {
            to[toRow * length + i] += factor * from[fromRow * length + i];
        }
    }
}
