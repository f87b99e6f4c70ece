package carleman.numerics.internal;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** The staggered steps on the Vector API. The plain versions document the formulas. */
final class StaggeredVectorKernels extends StaggeredKernels {
    private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();

    @Override
    public int padded(int cells) {
        return SPECIES.loopBound(cells + LANES - 1);
    }

    @Override
    public void accelerate(Fields fields, Damping damping, Run run) {
        int last = fields.strides().length - 1;
        float[] p = fields.pressure();
        for (int axis = 0; axis < last; axis++) {
            int index = run.index(axis, last, 0);
            across(
                    run,
                    damping.keep()[axis][index],
                    damping.gain()[axis][index],
                    p,
                    fields.strides()[axis],
                    0,
                    fields.velocities()[axis]);
        }
        along(run, damping.keep()[last], damping.gain()[last], p, 1, fields.velocities()[last]);
    }

    @Override
    public void compress(Fields fields, Damping damping, Run run) {
        int last = fields.strides().length - 1;
        float[][] parts = fields.parts();
        along(run, damping.keep()[last], damping.gain()[last], fields.velocities()[last], 0, parts[last]);
        for (int axis = 0; axis < last; axis++) {
            int index = run.index(axis, last, 0);
            across(
                    run,
                    damping.keep()[axis][index],
                    damping.gain()[axis][index],
                    fields.velocities()[axis],
                    0,
                    fields.strides()[axis],
                    parts[axis]);
            sum(run, axis == 0 ? parts[last] : fields.pressure(), parts[axis], fields.pressure());
        }
    }

    /** Steps a field by the difference of another, from this many cells behind to this many ahead. */
    private static void across(Run run, float keep, float gain, float[] source, int ahead, int behind, float[] field) {
        FloatVector keeps = FloatVector.broadcast(SPECIES, keep);
        FloatVector gains = FloatVector.broadcast(SPECIES, gain);
        for (int cell = run.line() + run.from(), end = run.line() + run.to(); cell < end; cell += LANES) {
            FloatVector.fromArray(SPECIES, source, cell - behind)
                    .sub(FloatVector.fromArray(SPECIES, source, cell + ahead))
                    .fma(gains, FloatVector.fromArray(SPECIES, field, cell).mul(keeps))
                    .intoArray(field, cell);
        }
    }

    /** Does so along the run, where the factors vary. The difference ends 0 or 1 cells ahead. */
    private static void along(Run run, float[] keep, float[] gain, float[] source, int ahead, float[] field) {
        int line = run.line();
        for (int i = run.from(), end = run.to(); i < end; i += LANES) {
            FloatVector.fromArray(SPECIES, source, line + ahead - 1 + i)
                    .sub(FloatVector.fromArray(SPECIES, source, line + ahead + i))
                    .fma(
                            FloatVector.fromArray(SPECIES, gain, i),
                            FloatVector.fromArray(SPECIES, field, line + i)
                                    .mul(FloatVector.fromArray(SPECIES, keep, i)))
                    .intoArray(field, line + i);
        }
    }

    private static void sum(Run run, float[] x, float[] y, float[] result) {
        for (int cell = run.line() + run.from(), end = run.line() + run.to(); cell < end; cell += LANES) {
            FloatVector.fromArray(SPECIES, x, cell)
                    .add(FloatVector.fromArray(SPECIES, y, cell))
                    .intoArray(result, cell);
        }
    }
}
