package carleman.numerics.internal;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** The sum of delayed spectra on the Vector API. It gives the same bits as the plain one. */
final class ChordVectorKernels extends ChordKernels {
    private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;

    @Override
    public void addDelayed(float[] spectrum, float[] factors, float[] sums) {
        for (int i = 0; i < BLOCK; i += SPECIES.length()) {
            FloatVector x = FloatVector.fromArray(SPECIES, factors, i);
            FloatVector y = FloatVector.fromArray(SPECIES, factors, BLOCK + i);
            FloatVector cos = FloatVector.fromArray(SPECIES, factors, 2 * BLOCK + i);
            FloatVector sin = FloatVector.fromArray(SPECIES, factors, 3 * BLOCK + i);
            for (int k = 0; k < spectrum.length; k += 2) {
                FloatVector real = FloatVector.broadcast(SPECIES, spectrum[k]);
                FloatVector imaginary = FloatVector.broadcast(SPECIES, spectrum[k + 1]);
                int at = k * BLOCK + i;
                FloatVector.fromArray(SPECIES, sums, at)
                        .add(x.mul(real).sub(y.mul(imaginary)))
                        .intoArray(sums, at);
                FloatVector.fromArray(SPECIES, sums, at + BLOCK)
                        .add(y.mul(real).add(x.mul(imaginary)))
                        .intoArray(sums, at + BLOCK);
                FloatVector next = x.mul(cos).sub(y.mul(sin));
                y = x.mul(sin).add(y.mul(cos));
                x = next;
            }
        }
    }
}
