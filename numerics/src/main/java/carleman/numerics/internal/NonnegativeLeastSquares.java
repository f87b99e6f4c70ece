package carleman.numerics.internal;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;

/**
 * Minimises |A x − b| over x ≥ 0, for one small matrix and many b. This is the active-set method of Lawson and Hanson,
 * <i>Solving Least Squares Problems</i>. The pseudo-inverse for each set of free columns is worked out once. Threads
 * may share an instance.
 */
public final class NonnegativeLeastSquares {
    /** A set of columns is the bits of an index. */
    public static final int MOST_COLUMNS = 16;

    /** A gradient below this fraction of |b| is treated as zero. */
    private static final double LEVEL = 1e-13;

    private final double[][] columns;
    private final Map<Integer, double[][]> inverses = new ConcurrentHashMap<>();

    /** Takes the columns of A, each of norm 1. */
    public NonnegativeLeastSquares(double[][] columns) {
        this.columns = columns;
    }

    public double condition() {
        return new SingularValueDecomposition(MatrixUtils.createRealMatrix(columns)).getConditionNumber();
    }

    public double[] solve(double[] b) {
        double[] x = new double[columns.length];
        double level = LEVEL * Tensors.maxAbs(b);
        int free = 0;
        // In exact arithmetic no active set recurs. The bound guards against cycling due to rounding.
        for (int round = 0; round < 10 * columns.length; round++) {
            int steepest = steepest(b, x, free, level);
            if (steepest < 0) {
                break;
            }
            free = descend(b, x, free | 1 << steepest);
        }
        return x;
    }

    /** Returns the bound column along which the misfit falls fastest, or −1 if it falls along none. */
    private int steepest(double[] b, double[] x, int free, double level) {
        double[] residual = b.clone();
        for (int k = 0; k < x.length; k++) {
            for (int i = 0; i < b.length; i++) {
                residual[i] -= x[k] * columns[k][i];
            }
        }
        int best = -1;
        double greatest = level;
        for (int k = 0; k < x.length; k++) {
            double slope = (free >> k & 1) == 0 ? dot(columns[k], residual) : 0;
            if (slope > greatest) {
                best = k;
                greatest = slope;
            }
        }
        return best;
    }

    /** Moves x to the minimum over the free columns, binding each that reaches zero on the way. Returns those left. */
    private int descend(double[] b, double[] x, int start) {
        for (int free = start; free != 0; ) {
            double[] target = Arrays.stream(inverses.computeIfAbsent(free, this::inverse))
                    .mapToDouble(row -> dot(row, b))
                    .toArray();
            int blocking = -1;
            double reach = 1;
            for (int k = 0; k < x.length; k++) {
                if (target[k] < 0 && x[k] / (x[k] - target[k]) <= reach) {
                    blocking = k;
                    reach = x[k] / (x[k] - target[k]);
                }
            }
            for (int k = 0; k < x.length; k++) {
                x[k] = k == blocking ? 0 : Math.max(0, x[k] + reach * (target[k] - x[k]));
            }
            if (blocking < 0) {
                return free;
            }
            free &= ~(1 << blocking);
        }
        return 0;
    }

    /** Returns a row for each column, which for a bound one is zero. */
    private double[][] inverse(int free) {
        int[] chosen = IntStream.range(0, columns.length)
                .filter(k -> (free >> k & 1) != 0)
                .toArray();
        RealMatrix part = MatrixUtils.createRealMatrix(
                        Arrays.stream(chosen).mapToObj(k -> columns[k]).toArray(double[][]::new))
                .transpose();
        RealMatrix inverse = new SingularValueDecomposition(part).getSolver().getInverse();
        double[][] rows = new double[columns.length][columns[0].length];
        for (int i = 0; i < chosen.length; i++) {
            rows[chosen[i]] = inverse.getRow(i);
        }
        return rows;
    }

    private static double dot(double[] a, double[] b) {
        return Kernels.FASTEST.dot(a.length, a, 0, b, 0);
    }
}
