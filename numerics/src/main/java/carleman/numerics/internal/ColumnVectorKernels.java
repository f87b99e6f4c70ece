package carleman.numerics.internal;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** The interpolation of columns on the Vector API. */
final class ColumnVectorKernels extends ColumnKernels {
    private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();
    private static final VectorSpecies<Float> OF_FRAMES = LANES > FRAMES ? FloatVector.SPECIES_256 : SPECIES;

    @Override
    public int padded(int values) {
        return SPECIES.loopBound(values + LANES - 1);
    }

    @Override
    public void collect(int length, int row, float[] weights, float[] table, float[] columns, int at) {
        int first = row * length;
        FloatVector w0 = FloatVector.broadcast(SPECIES, weights[0]);
        FloatVector w1 = FloatVector.broadcast(SPECIES, weights[1]);
        FloatVector w2 = FloatVector.broadcast(SPECIES, weights[2]);
        FloatVector w3 = FloatVector.broadcast(SPECIES, weights[3]);
        for (int i = 0; i < length; i += LANES) {
            FloatVector sum = FloatVector.fromArray(SPECIES, columns, at + i);
            sum = FloatVector.fromArray(SPECIES, table, first + i).fma(w0, sum);
            sum = FloatVector.fromArray(SPECIES, table, first + length + i).fma(w1, sum);
            sum = FloatVector.fromArray(SPECIES, table, first + 2 * length + i).fma(w2, sum);
            FloatVector.fromArray(SPECIES, table, first + 3 * length + i)
                    .fma(w3, sum)
                    .intoArray(columns, at + i);
        }
    }

    @Override
    public void spread(int length, int row, float[] weights, float[] table, float[] columns, int at) {
        int first = row * length;
        FloatVector w0 = FloatVector.broadcast(SPECIES, weights[0]);
        FloatVector w1 = FloatVector.broadcast(SPECIES, weights[1]);
        FloatVector w2 = FloatVector.broadcast(SPECIES, weights[2]);
        FloatVector w3 = FloatVector.broadcast(SPECIES, weights[3]);
        for (int i = 0; i < length; i += LANES) {
            FloatVector column = FloatVector.fromArray(SPECIES, columns, at + i);
            int to = first + i;
            column.fma(w0, FloatVector.fromArray(SPECIES, table, to)).intoArray(table, to);
            column.fma(w1, FloatVector.fromArray(SPECIES, table, to + length)).intoArray(table, to + length);
            column.fma(w2, FloatVector.fromArray(SPECIES, table, to + 2 * length))
                    .intoArray(table, to + 2 * length);
            column.fma(w3, FloatVector.fromArray(SPECIES, table, to + 3 * length))
                    .intoArray(table, to + 3 * length);
        }
    }

    /** This uses no fused operations, so that each frame is rounded exactly as it would be alone. */
    @Override
    public void sumFrames(float[] entries, int zero, float[] shares, float[] weights, float[] tables, float[] totals) {
        for (int first = 0; first < FRAMES; first += OF_FRAMES.length()) {
            for (int i = 0; i < entries.length; i++) {
                int at = (Float.floatToRawIntBits(entries[i]) - zero) * FRAMES + first;
                FloatVector low = FloatVector.fromArray(OF_FRAMES, tables, at);
                FloatVector.fromArray(OF_FRAMES, tables, at + FRAMES)
                        .sub(low)
                        .mul(FloatVector.broadcast(OF_FRAMES, shares[i]))
                        .add(low)
                        .mul(FloatVector.broadcast(OF_FRAMES, weights[i]))
                        .add(FloatVector.fromArray(OF_FRAMES, totals, i * FRAMES + first))
                        .intoArray(totals, i * FRAMES + first);
            }
        }
    }
}
