package carleman.numerics.internal;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** The sum of delayed spectra on the Vector API. */
final class ChordVectorKernels extends ChordKernels {
    private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;

    @Override
    public void addDelayed(float[] spectrum, float[] factors, float[] sums) {
        for (int i = 0; i < BLOCK; i += SPECIES.length()) {
            FloatVector x = FloatVector.fromArray(SPECIES, factors, i);
            FloatVector y = FloatVector.fromArray(SPECIES, factors, BLOCK + i);
            FloatVector cos = FloatVector.fromArray(SPECIES, factors, 2 * BLOCK + i);
            FloatVector sin = FloatVector.fromArray(SPECIES, factors, 3 * BLOCK + i);
            FloatVector minusSin = sin.neg();
            for (int k = 0; k < spectrum.length; k += 2) {
                FloatVector real = FloatVector.broadcast(SPECIES, spectrum[k]);
                FloatVector imaginary = FloatVector.broadcast(SPECIES, spectrum[k + 1]);
                int at = k * BLOCK + i;
                x.fma(real, FloatVector.fromArray(SPECIES, sums, at))
                        .sub(y.mul(imaginary))
                        .intoArray(sums, at);
                y.fma(real, x.fma(imaginary, FloatVector.fromArray(SPECIES, sums, at + BLOCK)))
                        .intoArray(sums, at + BLOCK);
                FloatVector next = x.fma(cos, y.mul(minusSin));
                y = x.fma(sin, y.mul(cos));
                x = next;
            }
        }
    }
}
