package carleman.numerics.internal;

/**
 * Cubic interpolation between the rows of a table, for whole columns of floats at once, and its adjoint. Rows and
 * columns have one length, which is a number of whole vectors.
 */
public class ColumnKernels {
    /** The fastest kernels that this virtual machine can run. */
    public static final ColumnKernels FASTEST = Vectorised.or(new ColumnKernels(), ColumnKernels.class);

    ColumnKernels() {}

    /** Returns the length that holds so many values. */
    public int padded(int values) {
        return values;
    }

    /** Writes Lagrange's four weights for a position among the rows, of at least 1. Returns the row of the first. */
    public static int weigh(float position, float[] weights) {
        int row = (int) position;
        float x = position - row;
        float inner = x * (x - 1) * (1f / 6);
        float outer = (x + 1) * (x - 2) * 0.5f;
        weights[0] = inner * (2 - x);
        weights[1] = outer * (x - 1);
        weights[2] = -outer * x;
        weights[3] = inner * (x + 1);
        return row - 1;
    }

    /** Adds to a column four rows of the table, each times its weight. */
    public void collect(int length, int row, float[] weights, float[] table, float[] columns, int at) {
        for (int tap = 0; tap < weights.length; tap++) {
            float weight = weights[tap];
            for (int i = 0; i < length; i++) {
                columns[at + i] += weight * table[(row + tap) * length + i];
            }
        }
    }

    /** The adjoint of {@link #collect}. */
    public void spread(int length, int row, float[] weights, float[] table, float[] columns, int at) {
        for (int tap = 0; tap < weights.length; tap++) {
            float weight = weights[tap];
            for (int i = 0; i < length; i++) {
                table[(row + tap) * length + i] += weight * columns[at + i];
            }
        }
    }
}
