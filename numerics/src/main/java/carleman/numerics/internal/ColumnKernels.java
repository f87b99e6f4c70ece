package carleman.numerics.internal;

/**
 * Interpolation between the rows of a table of floats, for whole rows at once. Their length is a number of whole vectors.
 */
public class ColumnKernels {
    /** The fastest kernels that this virtual machine can run. */
    public static final ColumnKernels FASTEST = KernelLoader.or(new ColumnKernels(), ColumnKernels.class);

    /** The frames that are summed at once. */
    public static final int FRAMES = 8;

    ColumnKernels() {}

    /** Returns the length that holds this many values. */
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

    /**
     * For each node and each of {@link #FRAMES} tables, totals += weight × the table at entry + share. The tables are
     * interleaved, and so are the totals.
     *
     * @param entries whose bits, less {@code zero}, are whole numbers
     */
    public void sumFrames(float[] entries, int zero, float[] shares, float[] weights, float[] tables, float[] totals) {
        for (int i = 0; i < entries.length; i++) {
            int at = (Float.floatToRawIntBits(entries[i]) - zero) * FRAMES;
            for (int frame = 0; frame < FRAMES; frame++) {
                float low = tables[at + frame];
                totals[i * FRAMES + frame] += weights[i] * (low + shares[i] * (tables[at + FRAMES + frame] - low));
            }
        }
    }
}
