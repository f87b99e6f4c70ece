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

    /** Returns Lagrange's weight of the row −1, 0, 1 or 2, for a position between the rows 0 and 1. */
    static float weight(int row, float x) {
        return switch (row) {
            case -1 -> x * (x - 1) * (x - 2) * (-1f / 6);
            case 0 -> (x + 1) * (x - 1) * (x - 2) * 0.5f;
            case 1 -> (x + 1) * x * (x - 2) * -0.5f;
            default -> (x + 1) * x * (x - 1) * (1f / 6);
        };
    }

    /** Adds to a column the table's row at a position, which must be at least 1. */
    public void collect(int length, float position, float[] table, float[] columns, int at) {
        int row = (int) position;
        for (int tap = -1; tap <= 2; tap++) {
            float weight = weight(tap, position - row);
            for (int i = 0; i < length; i++) {
                columns[at + i] += weight * table[(row + tap) * length + i];
            }
        }
    }

    /** The adjoint of {@link #collect}. */
    public void spread(int length, float position, float[] table, float[] columns, int at) {
        int row = (int) position;
        for (int tap = -1; tap <= 2; tap++) {
            float weight = weight(tap, position - row);
            for (int i = 0; i < length; i++) {
                table[(row + tap) * length + i] += weight * columns[at + i];
            }
        }
    }
}
