package carleman.numerics.internal;
import jdk.incubator.vector.VectorSpecies;
import jdk.incubator.vector.DoubleVector;

/** The polar kernels on the Vector API. */
final class PolarVectorKernels extends PolarKernels {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();

    @Override
    public void weights(double fraction, double[] weights) {
        DoubleVector x = DoubleVector.broadcast(SPECIES, fraction - 0.5);
        for (int i = 0; i < TAPS; i += LANES) {
            DoubleVector sum = DoubleVector.fromArray(SPECIES, LAGRANGE, i);
            for (int power = 1; power < TAPS; power++) {
                sum = sum.fma(x, DoubleVector.fromArray(SPECIES, LAGRANGE, power * TAPS + i));
            }
            sum.intoArray(weights, i);
        }
    }

    @Override
    public double interpolate(double[] ofRows, double[] ofColumns, double[] table, int at, int stride) {
        double total = 0;
        for (int i = 0; i < TAPS; i += LANES) {
            DoubleVector sum = DoubleVector.zero(SPECIES);
            for (int row = 0; row < TAPS; row++) {
                sum = DoubleVector.fromArray(SPECIES, table, at + row * stride + i)
                        .fma(DoubleVector.broadcast(SPECIES, ofRows[row]), sum);
            }
            total += VectorKernels.Lanes.sum(sum.mul(DoubleVector.fromArray(SPECIES, ofColumns, i)));
        }
        return total;
    }

    @Override
    public void gather(float[] weights, int weightsAt, double[] table, int at, int stride, double[] row) {
        for (int i = 0; i < TAPS; i += LANES) {
            DoubleVector low = DoubleVector.zero(SPECIES);
            DoubleVector high = low;
            for (int tap = 0; tap < TAPS; tap++) {
                DoubleVector weight = DoubleVector.broadcast(SPECIES, (double) weights[weightsAt + tap]);
                low = DoubleVector.fromArray(SPECIES, table, at + tap * stride + i).fma(weight, low);
                high = DoubleVector.fromArray(SPECIES, table, at + tap * stride + TAPS + i).fma(weight, high);
            }
            low.intoArray(row, i);
            high.intoArray(row, TAPS + i);
        }
    }

    @Override
    public void scatter(float[] weights, int weightsAt, double[] table, int at, int stride, double[] row) {
        for (int i = 0; i < TAPS; i += LANES) {
            DoubleVector low = DoubleVector.fromArray(SPECIES, row, i);
            DoubleVector high = DoubleVector.fromArray(SPECIES, row, TAPS + i);
            for (int tap = 0; tap < TAPS; tap++) {
                int to = at + tap * stride + i;
                DoubleVector weight = DoubleVector.broadcast(SPECIES, (double) weights[weightsAt + tap]);
                low.fma(weight, DoubleVector.fromArray(SPECIES, table, to)).intoArray(table, to);
                high.fma(weight, DoubleVector.fromArray(SPECIES, table, to + TAPS)).intoArray(table, to + TAPS);
            }
        }
    }
}
