package carleman.numerics.internal;

import java.util.Arrays;

/** The hot loops of functions in polar coordinates, in plain Java. */
public class PolarKernels {
    /** The points of a stencil along one axis. */
    public static final int TAPS = 8;

    /** The values of two stencils, which make two whole vectors on every processor. */
    public static final int WIDTH = 2 * TAPS;

    /** The numbers for each polynomial of {@link #sumSeries}. */
    public static final int TERM = 5;

    public static final KernelSwitch<PolarKernels> FASTEST =
            new KernelSwitch<>(new PolarKernels(), PolarKernels.class, PolarKernels::runEach);

    PolarKernels() {}

    private void runEach() {
        double[] x = new double[WIDTH * TAPS];
        double[] sums = new double[2 * x.length];
        float[] weights = new float[TAPS];
        double[] row = new double[WIDTH];
        weights(x, TAPS, x, sums);
        sumRows(TAPS, x, x, new int[TAPS], TAPS, sums);
        sumSeries(new double[TAPS * TERM], row, row, sums);
        for (int i = 0; i < 2; i++) {
            gather(weights, 0, x, sums, i, TAPS, row);
            scatter(weights, 0, x, sums, i, TAPS, row);
        }
    }

    /**
     * Writes [point, tap]: the weights of a stencil whose middle taps enclose each position.
     *
     * @param polynomials those of {@link StencilPolynomials}
     */
    public void weights(double[] polynomials, int count, double[] positions, double[] weights) {
        for (int point = 0; point < count; point++) {
            double x = positions[point] - (int) positions[point] - 0.5;
            for (int tap = 0; tap < TAPS; tap++) {
                double sum = 0;
                for (int power = 0; power < TAPS; power++) {
                    sum = sum * x + polynomials[power * TAPS + tap];
                }
                weights[point * TAPS + tap] = sum;
            }
        }
    }

    /**
     * For each point, sums {@link #TAPS} rows of a table from its own entry on, under its weights. Writes [point,
     * column].
     */
    public void sumRows(int count, double[] weights, double[] table, int[] entries, int stride, double[] sums) {
        for (int i = 0; i < count * TAPS; i++) {
            double sum = 0;
            for (int row = 0, point = i / TAPS; row < TAPS; row++) {
                sum += weights[point * TAPS + row] * table[entries[point] + row * stride + i % TAPS];
            }
            sums[i] = sum;
        }
    }

    /**
     * Sums two series of the polynomials P_(j+1) = (a_j x + b_j) P_j + c_j P_(j−1) at some points, whose number is a
     * multiple of {@link #WIDTH}.
     *
     * @param terms a_j, b_j, c_j and the two coefficients of P_j, for each j
     * @param start P_0 at the points
     * @param sums receives [series, point]
     */
    public void sumSeries(double[] terms, double[] x, double[] start, double[] sums) {
        Arrays.fill(sums, 0);
        double[] now = start.clone();
        double[] before = new double[x.length];
        for (int j = 0; j < terms.length; j += TERM) {
            for (int i = 0; i < x.length; i++) {
                sums[i] += terms[j + 3] * now[i];
                sums[x.length + i] += terms[j + 4] * now[i];
                double next = (terms[j] * x[i] + terms[j + 1]) * now[i] + terms[j + 2] * before[i];
                before[i] = now[i];
                now[i] = next;
            }
        }
    }

    /**
     * Sets {@link #WIDTH} values to weighted sums of {@link #TAPS} rows of two tables, from the same index on. The rows
     * lie a stride apart.
     */
    void gather(float[] weights, int weightsAt, double[] first, double[] second, int at, int stride, double[] row) {
        Arrays.fill(row, 0);
        for (int tap = 0; tap < TAPS; tap++) {
            for (int i = 0; i < TAPS; i++) {
                row[i] += weights[weightsAt + tap] * first[at + tap * stride + i];
                row[TAPS + i] += weights[weightsAt + tap] * second[at + tap * stride + i];
            }
        }
    }

    /** The adjoint of {@link #gather}, which adds to the tables. */
    void scatter(float[] weights, int weightsAt, double[] first, double[] second, int at, int stride, double[] row) {
        for (int tap = 0; tap < TAPS; tap++) {
            for (int i = 0; i < TAPS; i++) {
                first[at + tap * stride + i] += weights[weightsAt + tap] * row[i];
                second[at + tap * stride + i] += weights[weightsAt + tap] * row[TAPS + i];
            }
        }
    }
}
