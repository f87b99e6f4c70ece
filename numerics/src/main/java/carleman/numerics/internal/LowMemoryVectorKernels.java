package carleman.numerics.internal;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** The low-memory step on the Vector API. The plain version documents the formulas. */
final class LowMemoryVectorKernels extends LowMemoryKernels {
    private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();

    /** These helpers are a separate class, because the launcher prevents inlining of the kernel classes. */
    private static final class Lanes {
        /** Adds the lanes in a fixed order. */
        static double sum(FloatVector v) {
            float sum = (v.lane(0) + v.lane(1)) + (v.lane(2) + v.lane(3));
            if (LANES >= 8) {
                sum += (v.lane(4) + v.lane(5)) + (v.lane(6) + v.lane(7));
            }
            if (LANES == 16) {
                sum += ((v.lane(8) + v.lane(9)) + (v.lane(10) + v.lane(11)))
                        + ((v.lane(12) + v.lane(13)) + (v.lane(14) + v.lane(15)));
            }
            return sum;
        }
    }

    @Override
    int lanes() {
        return LANES;
    }

    @Override
    public void descend(Constants m, LowMemoryRow row, float alpha, float beta, Work work, float[] ySide, int yFace) {
        ModeRow block = row.block;
        float[] omega2 = m.diagonal();
        float[] a = m.left();
        float[] b = m.right();
        float[] r = work.r();
        float[] s = work.s();
        float[] xSide = work.pull()[0];
        int xFace = row.xFace;
        int at = row.offset;

        FloatVector mu = FloatVector.broadcast(SPECIES, (float) block.mu);
        FloatVector gamma = FloatVector.broadcast(SPECIES, (float) block.gamma);
        FloatVector one = FloatVector.broadcast(SPECIES, 1f);
        FloatVector betas = FloatVector.broadcast(SPECIES, beta);
        FloatVector minusAlpha = FloatVector.broadcast(SPECIES, -alpha);
        FloatVector minusAdded = FloatVector.broadcast(SPECIES, (float) -block.added());
        FloatVector sA = FloatVector.broadcast(SPECIES, (float) row.sA);
        FloatVector sB = FloatVector.broadcast(SPECIES, (float) row.sB);
        FloatVector xFlux = FloatVector.broadcast(SPECIES, (float) -block.xFlux);
        FloatVector yFlux = FloatVector.broadcast(SPECIES, (float) -block.yFlux);
        FloatVector ar = FloatVector.zero(SPECIES);
        FloatVector br = FloatVector.zero(SPECIES);
        for (int j = 0; j < a.length; j += LANES) {
            FloatVector d = FloatVector.fromArray(SPECIES, omega2, j).sub(mu);
            FloatVector inverse = one.div(d.fma(d, gamma));
            FloatVector da = d.mul(FloatVector.fromArray(SPECIES, a, j));
            FloatVector right = FloatVector.fromArray(SPECIES, b, j);
            FloatVector old = FloatVector.fromArray(SPECIES, r, at + j);
            FloatVector turned = FloatVector.fromArray(SPECIES, s, at + j).fma(betas, old);
            FloatVector p = da.fma(sA, right.fma(sB, turned)).mul(inverse);
            FloatVector residual = p.fma(minusAdded, turned).fma(minusAlpha, old);
            residual = FloatVector.fromArray(SPECIES, xSide, xFace + j).fma(xFlux, residual);
            residual = FloatVector.fromArray(SPECIES, ySide, yFace + j).fma(yFlux, residual);
            turned.intoArray(s, at + j);
            residual.intoArray(r, at + j);

            FloatVector scaled = residual.mul(inverse);
            ar = da.fma(scaled, ar);
            br = right.fma(scaled, br);
        }
        block.precondition(0, Lanes.sum(ar), Lanes.sum(br));
    }

    @Override
    public void precondition(Constants m, LowMemoryRow row, Work work) {
        ModeRow block = row.block;
        float[] omega2 = m.diagonal();
        float[] a = m.left();
        float[] b = m.right();
        float[] probe = m.probe();
        float[] r = work.r();
        float[] kept = work.scratch();
        float[] xSide = work.sums()[0];
        float[] ySide = work.sums()[1];
        int xFace = row.xFace;
        int yFace = row.yFace;
        int at = row.offset;
        FloatVector mu = FloatVector.broadcast(SPECIES, (float) block.mu);
        FloatVector gamma = FloatVector.broadcast(SPECIES, (float) block.gamma);
        FloatVector zA = FloatVector.broadcast(SPECIES, (float) block.zA);
        FloatVector zB = FloatVector.broadcast(SPECIES, (float) block.zB);
        FloatVector xFlux = FloatVector.broadcast(SPECIES, (float) block.xFlux);
        FloatVector yFlux = FloatVector.broadcast(SPECIES, (float) block.yFlux);
        FloatVector squares = FloatVector.zero(SPECIES);
        FloatVector product = FloatVector.zero(SPECIES);
        FloatVector probed = FloatVector.zero(SPECIES);
        for (int j = 0; j < a.length; j += LANES) {
            FloatVector residual = FloatVector.fromArray(SPECIES, r, at + j);
            FloatVector d = FloatVector.fromArray(SPECIES, omega2, j).sub(mu);
            FloatVector z = d.mul(FloatVector.fromArray(SPECIES, a, j))
                    .fma(zA, FloatVector.fromArray(SPECIES, b, j).fma(zB, residual))
                    .div(d.fma(d, gamma));
            z.fma(xFlux, FloatVector.fromArray(SPECIES, xSide, xFace + j)).intoArray(xSide, xFace + j);
            z.fma(yFlux, FloatVector.fromArray(SPECIES, ySide, yFace + j)).intoArray(ySide, yFace + j);
            if (kept.length > 0) {
                z.intoArray(kept, j);
            }
            squares = z.fma(z, squares);
            product = z.fma(residual, product);
            probed = z.fma(FloatVector.fromArray(SPECIES, probe, j), probed);
        }
        row.excess = block.added() * Lanes.sum(squares);
        row.product = Lanes.sum(product);
        row.probed = Lanes.sum(probed);
    }

    @Override
    public void add(int length, float factor, float[] x, int xAt, float[] y, int yAt, float[] result, int at) {
        FloatVector factors = FloatVector.broadcast(SPECIES, factor);
        for (int i = 0; i < length; i += LANES) {
            FloatVector.fromArray(SPECIES, x, xAt + i)
                    .fma(factors, FloatVector.fromArray(SPECIES, y, yAt + i))
                    .intoArray(result, at + i);
        }
    }
}
