package carleman.numerics.internal;
import java.util.Arrays;

/** The hot loops of functions in polar coordinates, in plain Java. None allocates. */
public class PolarKernels {
    /** The points of a stencil along one axis. */
    public static final int TAPS = 8;

    /** The values in a row that {@link #gather} and {@link #scatter} take at once: two for each tap. */
    public static final int WIDTH = 2 * TAPS;

    /** The fastest kernels that this virtual machine can run. */
    public static final PolarKernels FASTEST = KernelLoader.or(new PolarKernels(), PolarKernels.class);

    /**
     * The Lagrange polynomials of the taps as [power, tap], the highest power first. Their argument is the distance from
     * the middle of the stencil.
     */
    static final double[] LAGRANGE = lagrange();

    PolarKernels() {}

    private static double[] lagrange() {
        double[] coefficients = new double[TAPS * TAPS];
        for (int tap = 0; tap < TAPS; tap++) {
            double[] product = new double[TAPS + 1];
            product[TAPS - 1] = 1;
            for (int other = 0; other < TAPS; other++) {
                for (int i = 0; i < TAPS && other != tap; i++) {
                    product[i] = (product[i + 1] - (other - (TAPS - 1) / 2.0) * product[i]) / (tap - other);
                }
            }
            for (int i = 0; i < TAPS; i++) {
                coefficients[i * TAPS + tap] = product[i];
            }
        }
        return coefficients;
    }

    /** Writes the weights of Lagrange interpolation at a fraction of the way between the two middle taps. */
    public void weights(double fraction, double[] weights) {
        Arrays.fill(weights, 0);
        for (int i = 0; i < LAGRANGE.length; i++) {
            weights[i % TAPS] = weights[i % TAPS] * (fraction - 0.5) + LAGRANGE[i];
        }
    }

    /** Returns the sum of a square of a table, whose rows lie a stride apart, under the weights of its rows and columns. */
    public double interpolate(double[] ofRows, double[] ofColumns, double[] table, int at, int stride) {
        double sum = 0;
        for (int row = 0; row < TAPS; row++) {
            double line = 0;
            for (int column = 0; column < TAPS; column++) {
                line += ofColumns[column] * table[at + row * stride + column];
            }
            sum += ofRows[row] * line;
        }
        return sum;
    }

    /** Sets {@link #WIDTH} values to a weighted sum of {@link #TAPS} rows of a table, which lie a stride apart. */
    public void gather(float[] weights, int weightsAt, double[] table, int at, int stride, double[] row) {
        Arrays.fill(row, 0);
        for (int tap = 0; tap < TAPS; tap++) {
            for (int i = 0; i < WIDTH; i++) {
                row[i] += weights[weightsAt + tap] * table[at + tap * stride + i];
            }
        }
    }

    /** The adjoint of {@link #gather}, which adds to the table. */
    public void scatter(float[] weights, int weightsAt, double[] table, int at, int stride, double[] row) {
        for (int tap = 0; tap < TAPS; tap++) {
            for (int i = 0; i < WIDTH; i++) {
                table[at + tap * stride + i] += weights[weightsAt + tap] * row[i];
            }
        }
    }
}
