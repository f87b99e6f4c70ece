package carleman.forward.internal.sensors;

import carleman.numerics.internal.ColumnKernels;

/**
 * The delays from one sensor to the nodes of a block, in samples of a table, with the operations that read and write
 * that table. The loops are simple enough for the JIT compiler to vectorise. An instance is not thread-safe.
 */
public final class DelayTable {
    /** This is added to a squared distance, so that its inverse is finite at a sensor. It is negligible elsewhere. */
    private static final float SOFTENING = 1e-4f;

    /** A float this large has no fraction, so adding it rounds, and leaves the whole number in the lowest bits. */
    private static final float ROUNDER = 1.5f * (1 << 23);

    private static final int ROUNDER_BITS = Float.floatToRawIntBits(ROUNDER);

    private final GridBlocks blocks;
    private final float[] source = new float[3];
    private final float[] distances;
    private boolean straight;

    /**
     * For each node, the index of the table entry before it plus {@link #ROUNDER}, and its fractional position after
     * that entry.
     */
    private final float[] entries;

    private final float[] shares;

    public DelayTable(GridBlocks blocks) {
        this.blocks = blocks;
        distances = new float[blocks.size()];
        entries = new float[blocks.size()];
        shares = new float[blocks.size()];
    }

    /** Computes the straight distances from a sensor. */
    public void from(double[] sensor, GridBlocks.Block block) {
        for (int axis = 0; axis < source.length; axis++) {
            source[axis] = block.relative(sensor, axis);
        }
        distances(source[0], source[1], source[2], blocks.offsets(0), blocks.offsets(1), blocks.offsets(2), distances);
        straight = true;
    }

    /** Returns whether the sensor is more than this many diagonals from the whole block. */
    public boolean isBeyond(double diagonals) {
        return distances[0] > (diagonals + 1) * blocks.diagonal();
    }

    /** Writes the inverses of the distances. */
    public void inverses(float[] result) {
        for (int i = 0; i < result.length; i++) {
            result[i] = 1 / distances[i];
        }
    }

    /** Adds the excess paths of a sensor's rays to the distances. */
    public void bend(int sensor, RayTable.Reader detours) {
        detours.addTo(sensor, blocks.perLength(), distances);
        straight = detours.isEmpty();
    }

    private static void distances(float sx, float sy, float sz, float[] x, float[] y, float[] z, float[] result) {
        for (int i = 0; i < result.length; i++) {
            float dx = sx - x[i];
            float dy = sy - y[i];
            float dz = sz - z[i];
            result[i] = (float) Math.sqrt(dx * dx + dy * dy + (dz * dz + SOFTENING));
        }
    }

    /** Writes one component of the direction from each node to the sensor, given the inverses of their distances. */
    public void direction(int axis, float[] inverses, float[] result) {
        float to = source[axis];
        float[] from = blocks.offsets(axis);
        for (int i = 0; i < result.length; i++) {
            result[i] = (to - from[i]) * inverses[i];
        }
    }

    /**
     * Converts the distances to positions in a table whose entry 0 is at {@code start}. Positions outside are clamped
     * to its ends.
     */
    public void locate(float start, int length) {
        confine(start, length);
        split(distances, start, shares, entries);
    }

    private void confine(float start, int length) {
        float end = length - 1.5f;
        // For straight rays, the distances to a block differ by no more than its diagonal.
        if (!straight || Math.abs(distances[0] - start - end / 2) > end / 2 - blocks.diagonal() - 1) {
            clamp(distances, start, start + end);
        }
    }

    private static void clamp(float[] values, float low, float high) {
        for (int i = 0; i < values.length; i++) {
            values[i] = Math.min(high, Math.max(low, values[i]));
        }
    }

    private static void split(float[] distances, float start, float[] shares, float[] entries) {
        for (int i = 0; i < shares.length; i++) {
            float position = distances[i] - start;
            float entry = (position - 0.49999f) + ROUNDER;
            entries[i] = entry;
            shares[i] = position - (entry - ROUNDER);
        }
    }

    private int entry(int node) {
        return Float.floatToRawIntBits(entries[node]) - ROUNDER_BITS;
    }

    /** Writes a table's values at the nodes, interpolated linearly. */
    public void read(float[] table, float[] result) {
        for (int i = 0; i < result.length; i++) {
            int at = entry(i);
            result[i] = table[at] + shares[i] * (table[at + 1] - table[at]);
        }
    }

    /**
     * Writes the nearest values of a table whose entry 0 stands at a whole {@code start}, without {@link #locate}. That
     * is twice as fast, and needs a finer table.
     */
    public void readNearest(float[] table, int start, float[] result) {
        confine(start, table.length);
        round(distances, ROUNDER - start, entries);
        for (int i = 0; i < result.length; i++) {
            result[i] = table[entry(i)];
        }
    }

    private static void round(float[] distances, float offset, float[] entries) {
        for (int i = 0; i < entries.length; i++) {
            entries[i] = distances[i] + offset;
        }
    }

    /**
     * Adds the interpolated values times their weights, for the interleaved tables and totals of
     * {@link ColumnKernels#FRAMES} frames.
     */
    public void sumFrames(float[] tables, float[] weights, float[] totals) {
        ColumnKernels.FASTEST.sumFrames(entries, ROUNDER_BITS, shares, weights, tables, totals);
    }

    /** Adds the interpolated values of a table in double precision to {@code sums}. */
    void gather(double[] table, double[] sums) {
        for (int i = 0; i < sums.length; i++) {
            sums[i] += read(table, 0, i);
        }
    }

    /** The adjoint of {@link #gather}. */
    void scatter(double[] values, double[] table) {
        for (int i = 0; i < values.length; i++) {
            add(values[i], table, 0, i);
        }
    }

    /** Writes a multiple of a table's values into an array, from an index on. */
    void gather(double factor, double[] table, float[] values, int from) {
        for (int i = 0; i < shares.length; i++) {
            values[from + i] = (float) (factor * read(table, 0, i));
        }
    }

    /** The adjoint of the method above. */
    void scatter(double factor, float[] values, int from, double[] table) {
        for (int i = 0; i < shares.length; i++) {
            add(factor * values[from + i], table, 0, i);
        }
    }

    /** Returns the value at one node, of the table that starts at an index. */
    double read(double[] table, int first, int node) {
        int at = first + entry(node);
        return table[at] + shares[node] * (table[at + 1] - table[at]);
    }

    /** The adjoint of the method above. */
    void add(double value, double[] table, int first, int node) {
        int at = first + entry(node);
        double outer = shares[node] * value;
        table[at] += value - outer;
        table[at + 1] += outer;
    }
}
