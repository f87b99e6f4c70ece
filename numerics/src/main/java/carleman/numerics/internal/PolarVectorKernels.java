package carleman.numerics.internal;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** The polar kernels on the Vector API. They give the same bits as the plain ones. */
final class PolarVectorKernels extends PolarKernels {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();

    @Override
    public void weights(double[] polynomials, int count, double[] positions, double[] weights) {
        for (int i = 0; i < count * TAPS; i += LANES) {
            double position = positions[i / TAPS];
            DoubleVector x = DoubleVector.broadcast(SPECIES, position - (int) position - 0.5);
            DoubleVector sum = DoubleVector.fromArray(SPECIES, polynomials, i % TAPS);
            for (int power = 1; power < TAPS; power++) {
                sum = sum.mul(x).add(DoubleVector.fromArray(SPECIES, polynomials, power * TAPS + i % TAPS));
            }
            sum.intoArray(weights, i);
        }
    }

    @Override
    public void sumRows(int count, double[] weights, double[] table, int[] entries, int stride, double[] sums) {
        for (int i = 0; i < count * TAPS; i += LANES) {
            int at = entries[i / TAPS] + i % TAPS;
            DoubleVector sum = DoubleVector.zero(SPECIES);
            for (int row = 0; row < TAPS; row++) {
                sum = DoubleVector.fromArray(SPECIES, table, at + row * stride)
                        .mul(DoubleVector.broadcast(SPECIES, weights[(i & -TAPS) + row]))
                        .add(sum);
            }
            sum.intoArray(sums, i);
        }
    }

    /**
     * Two vectors of points are advanced in turn, because each step of the recurrence must wait for the one before it.
     */
    @Override
    public void sumSeries(double[] terms, double[] x, double[] start, double[] sums) {
        for (int i = 0; i < x.length; i += 2 * LANES) {
            DoubleVector lowX = DoubleVector.fromArray(SPECIES, x, i);
            DoubleVector highX = DoubleVector.fromArray(SPECIES, x, i + LANES);
            DoubleVector low = DoubleVector.fromArray(SPECIES, start, i);
            DoubleVector high = DoubleVector.fromArray(SPECIES, start, i + LANES);
            DoubleVector lowBefore = DoubleVector.zero(SPECIES);
            DoubleVector highBefore = lowBefore;
            DoubleVector lowFirst = lowBefore;
            DoubleVector highFirst = lowBefore;
            DoubleVector lowSecond = lowBefore;
            DoubleVector highSecond = lowBefore;
            for (int j = 0; j < terms.length; j += TERM) {
                DoubleVector a = DoubleVector.broadcast(SPECIES, terms[j]);
                DoubleVector b = DoubleVector.broadcast(SPECIES, terms[j + 1]);
                DoubleVector c = DoubleVector.broadcast(SPECIES, terms[j + 2]);
                DoubleVector first = DoubleVector.broadcast(SPECIES, terms[j + 3]);
                DoubleVector second = DoubleVector.broadcast(SPECIES, terms[j + 4]);
                lowFirst = low.mul(first).add(lowFirst);
                highFirst = high.mul(first).add(highFirst);
                lowSecond = low.mul(second).add(lowSecond);
                highSecond = high.mul(second).add(highSecond);
                DoubleVector lowNext = lowX.mul(a).add(b).mul(low).add(lowBefore.mul(c));
                DoubleVector highNext = highX.mul(a).add(b).mul(high).add(highBefore.mul(c));
                lowBefore = low;
                highBefore = high;
                low = lowNext;
                high = highNext;
            }
            lowFirst.intoArray(sums, i);
            highFirst.intoArray(sums, i + LANES);
            lowSecond.intoArray(sums, x.length + i);
            highSecond.intoArray(sums, x.length + i + LANES);
        }
    }

    @Override
    void gather(float[] weights, int weightsAt, double[] first, double[] second, int at, int stride, double[] row) {
        for (int i = 0; i < TAPS; i += LANES) {
            DoubleVector low = DoubleVector.zero(SPECIES);
            DoubleVector high = low;
            for (int tap = 0; tap < TAPS; tap++) {
                DoubleVector weight = DoubleVector.broadcast(SPECIES, (double) weights[weightsAt + tap]);
                low = DoubleVector.fromArray(SPECIES, first, at + tap * stride + i)
                        .mul(weight)
                        .add(low);
                high = DoubleVector.fromArray(SPECIES, second, at + tap * stride + i)
                        .mul(weight)
                        .add(high);
            }
            low.intoArray(row, i);
            high.intoArray(row, TAPS + i);
        }
    }

    @Override
    void scatter(float[] weights, int weightsAt, double[] first, double[] second, int at, int stride, double[] row) {
        for (int i = 0; i < TAPS; i += LANES) {
            DoubleVector low = DoubleVector.fromArray(SPECIES, row, i);
            DoubleVector high = DoubleVector.fromArray(SPECIES, row, TAPS + i);
            for (int tap = 0; tap < TAPS; tap++) {
                int to = at + tap * stride + i;
                DoubleVector weight = DoubleVector.broadcast(SPECIES, (double) weights[weightsAt + tap]);
                low.mul(weight).add(DoubleVector.fromArray(SPECIES, first, to)).intoArray(first, to);
                high.mul(weight)
                        .add(DoubleVector.fromArray(SPECIES, second, to))
                        .intoArray(second, to);
            }
        }
    }
}
