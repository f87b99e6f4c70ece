package carleman.numerics.internal;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** The kernels on the Vector API. The plain versions document the formulas. */
final class VectorKernels extends Kernels {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();

    /** These helpers are a separate class, because the launcher prevents inlining of the kernel classes. */
    private static final class Lanes {
        /** Adds the lanes from first to last. {@code reduceLanes} may change its order once it is compiled. */
        static double sum(DoubleVector vector) {
            double sum = vector.lane(0) + vector.lane(1);
            if (LANES >= 4) {
                sum = sum + vector.lane(2) + vector.lane(3);
            }
            if (LANES == 8) {
                sum = sum + vector.lane(4) + vector.lane(5) + vector.lane(6) + vector.lane(7);
            }
            return sum;
        }
    }

    @Override
    public String name() {
        return "Vector API, " + SPECIES.vectorBitSize() + " bits";
    }

    @Override
    int tileColumns() {
        return 3 * LANES;
    }

    /** Twelve sums, three vectors of B and one of A fill the sixteen registers of the smallest instruction set. */
    @Override
    void tile(int depth, double[] a, int aAt, int aStride, double[] b, double[] c, int cAt, int cStride) {
        DoubleVector c00 = DoubleVector.fromArray(SPECIES, c, cAt);
        DoubleVector c01 = DoubleVector.fromArray(SPECIES, c, cAt + LANES);
        DoubleVector c02 = DoubleVector.fromArray(SPECIES, c, cAt + 2 * LANES);
        DoubleVector c10 = DoubleVector.fromArray(SPECIES, c, cAt + cStride);
        DoubleVector c11 = DoubleVector.fromArray(SPECIES, c, cAt + cStride + LANES);
        DoubleVector c12 = DoubleVector.fromArray(SPECIES, c, cAt + cStride + 2 * LANES);
        DoubleVector c20 = DoubleVector.fromArray(SPECIES, c, cAt + 2 * cStride);
        DoubleVector c21 = DoubleVector.fromArray(SPECIES, c, cAt + 2 * cStride + LANES);
        DoubleVector c22 = DoubleVector.fromArray(SPECIES, c, cAt + 2 * cStride + 2 * LANES);
        DoubleVector c30 = DoubleVector.fromArray(SPECIES, c, cAt + 3 * cStride);
        DoubleVector c31 = DoubleVector.fromArray(SPECIES, c, cAt + 3 * cStride + LANES);
        DoubleVector c32 = DoubleVector.fromArray(SPECIES, c, cAt + 3 * cStride + 2 * LANES);
        for (int k = 0; k < depth; k++) {
            DoubleVector b0 = DoubleVector.fromArray(SPECIES, b, 3 * LANES * k);
            DoubleVector b1 = DoubleVector.fromArray(SPECIES, b, 3 * LANES * k + LANES);
            DoubleVector b2 = DoubleVector.fromArray(SPECIES, b, 3 * LANES * k + 2 * LANES);
            DoubleVector a0 = DoubleVector.broadcast(SPECIES, a[aAt + k]);
            c00 = a0.fma(b0, c00);
            c01 = a0.fma(b1, c01);
            c02 = a0.fma(b2, c02);
            DoubleVector a1 = DoubleVector.broadcast(SPECIES, a[aAt + aStride + k]);
            c10 = a1.fma(b0, c10);
            c11 = a1.fma(b1, c11);
            c12 = a1.fma(b2, c12);
            DoubleVector a2 = DoubleVector.broadcast(SPECIES, a[aAt + 2 * aStride + k]);
            c20 = a2.fma(b0, c20);
            c21 = a2.fma(b1, c21);
            c22 = a2.fma(b2, c22);
            DoubleVector a3 = DoubleVector.broadcast(SPECIES, a[aAt + 3 * aStride + k]);
            c30 = a3.fma(b0, c30);
            c31 = a3.fma(b1, c31);
            c32 = a3.fma(b2, c32);
        }
        c00.intoArray(c, cAt);
        c01.intoArray(c, cAt + LANES);
        c02.intoArray(c, cAt + 2 * LANES);
        c10.intoArray(c, cAt + cStride);
        c11.intoArray(c, cAt + cStride + LANES);
        c12.intoArray(c, cAt + cStride + 2 * LANES);
        c20.intoArray(c, cAt + 2 * cStride);
        c21.intoArray(c, cAt + 2 * cStride + LANES);
        c22.intoArray(c, cAt + 2 * cStride + 2 * LANES);
        c30.intoArray(c, cAt + 3 * cStride);
        c31.intoArray(c, cAt + 3 * cStride + LANES);
        c32.intoArray(c, cAt + 3 * cStride + 2 * LANES);
    }

    @Override
    public void add(int length, double factor, double[] x, int xAt, double[] y, int yAt) {
        DoubleVector factors = DoubleVector.broadcast(SPECIES, factor);
        int i = 0;
        for (; i <= length - LANES; i += LANES) {
            DoubleVector.fromArray(SPECIES, x, xAt + i)
                    .fma(factors, DoubleVector.fromArray(SPECIES, y, yAt + i))
                    .intoArray(y, yAt + i);
        }
        for (; i < length; i++) {
            y[yAt + i] += factor * x[xAt + i];
        }
    }

    @Override
    public double dot(int length, double[] x, int xAt, double[] y, int yAt) {
        DoubleVector sums = DoubleVector.zero(SPECIES);
        int i = 0;
        for (; i <= length - LANES; i += LANES) {
            sums = DoubleVector.fromArray(SPECIES, x, xAt + i).fma(DoubleVector.fromArray(SPECIES, y, yAt + i), sums);
        }
        double sum = Lanes.sum(sums);
        for (; i < length; i++) {
            sum += x[xAt + i] * y[yAt + i];
        }
        return sum;
    }

    @Override
    public double turn(
            Coupling m, ModeRow row, double alpha, double beta, double[] x, double[] r, double[] p, double[][] sides) {
        double[] xSide = sides[0];
        double[] ySide = sides[1];
        int xFace = row.xFace;
        int yFace = row.yFace;
        double[] omega2 = m.diagonal();
        double[] a = m.left();
        double[] b = m.right();
        int at = row.offset;
        DoubleVector mu = DoubleVector.broadcast(SPECIES, row.mu);
        DoubleVector gamma = DoubleVector.broadcast(SPECIES, row.gamma);
        DoubleVector zA = DoubleVector.broadcast(SPECIES, row.zA);
        DoubleVector zB = DoubleVector.broadcast(SPECIES, row.zB);
        DoubleVector alphas = DoubleVector.broadcast(SPECIES, alpha);
        DoubleVector betas = DoubleVector.broadcast(SPECIES, beta);
        DoubleVector ridge = DoubleVector.broadcast(SPECIES, row.ridge);
        DoubleVector xFlux = DoubleVector.broadcast(SPECIES, row.xFlux);
        DoubleVector yFlux = DoubleVector.broadcast(SPECIES, row.yFlux);
        DoubleVector bp = DoubleVector.zero(SPECIES);
        DoubleVector adp = DoubleVector.zero(SPECIES);
        DoubleVector squares = DoubleVector.zero(SPECIES);
        for (int j = 0; j < a.length; j += LANES) {
            DoubleVector d = DoubleVector.fromArray(SPECIES, omega2, j).sub(mu);
            DoubleVector da = d.mul(DoubleVector.fromArray(SPECIES, a, j));
            DoubleVector right = DoubleVector.fromArray(SPECIES, b, j);
            DoubleVector old = DoubleVector.fromArray(SPECIES, p, at + j);
            DoubleVector z = da.fma(zA, right.fma(zB, DoubleVector.fromArray(SPECIES, r, at + j)))
                    .div(d.fma(d, gamma));
            DoubleVector turned = old.fma(betas, z);
            old.fma(alphas, DoubleVector.fromArray(SPECIES, x, at + j)).intoArray(x, at + j);
            turned.intoArray(p, at + j);
            turned.fma(xFlux, DoubleVector.fromArray(SPECIES, xSide, xFace + j)).intoArray(xSide, xFace + j);
            turned.fma(yFlux, DoubleVector.fromArray(SPECIES, ySide, yFace + j)).intoArray(ySide, yFace + j);
            bp = right.fma(turned, bp);
            adp = da.fma(turned, adp);
            squares = d.fma(d, ridge).mul(turned).fma(turned, squares);
        }
        return row.energy(Lanes.sum(bp), Lanes.sum(adp), Lanes.sum(squares));
    }

    @Override
    public double descend(Coupling m, ModeRow row, double alpha, double rho, double[] r, double[] p, double[][] sides) {
        double[] xSide = sides[0];
        double[] ySide = sides[1];
        int xFace = row.xFace;
        int yFace = row.yFace;
        double[] omega2 = m.diagonal();
        double[] a = m.left();
        double[] b = m.right();
        int at = row.offset;
        DoubleVector mu = DoubleVector.broadcast(SPECIES, row.mu);
        DoubleVector gamma = DoubleVector.broadcast(SPECIES, row.gamma);
        DoubleVector ridge = DoubleVector.broadcast(SPECIES, row.ridge);
        DoubleVector minusBp = DoubleVector.broadcast(SPECIES, -row.bp);
        DoubleVector minusALp = DoubleVector.broadcast(SPECIES, -row.aLp);
        DoubleVector minusAlpha = DoubleVector.broadcast(SPECIES, -alpha);
        DoubleVector xFlux = DoubleVector.broadcast(SPECIES, rho * row.xFlux);
        DoubleVector yFlux = DoubleVector.broadcast(SPECIES, rho * row.yFlux);
        DoubleVector rr = DoubleVector.zero(SPECIES);
        DoubleVector ar = DoubleVector.zero(SPECIES);
        DoubleVector br = DoubleVector.zero(SPECIES);
        for (int j = 0; j < a.length; j += LANES) {
            DoubleVector d = DoubleVector.fromArray(SPECIES, omega2, j).sub(mu);
            DoubleVector left = DoubleVector.fromArray(SPECIES, a, j);
            DoubleVector right = DoubleVector.fromArray(SPECIES, b, j);
            DoubleVector direction = DoubleVector.fromArray(SPECIES, p, at + j);
            DoubleVector normal = d.fma(d.fma(direction, left.mul(minusBp)), right.fma(minusALp, direction.mul(ridge)));
            normal = xFlux.fma(DoubleVector.fromArray(SPECIES, xSide, xFace + j), normal);
            normal = yFlux.fma(DoubleVector.fromArray(SPECIES, ySide, yFace + j), normal);
            DoubleVector residual = normal.fma(minusAlpha, DoubleVector.fromArray(SPECIES, r, at + j));
            DoubleVector scaled = residual.div(d.fma(d, gamma));
            residual.intoArray(r, at + j);
            rr = residual.fma(scaled, rr);
            ar = d.mul(left).fma(scaled, ar);
            br = right.fma(scaled, br);
        }
        return row.precondition(Lanes.sum(rr), Lanes.sum(ar), Lanes.sum(br));
    }

    @Override
    public void couple(Coupling m, double mu, double factor, double[] x, int xAt, double[] y, int yAt) {
        double[] omega2 = m.diagonal();
        double[] a = m.left();
        double bx = dot(a.length, m.right(), 0, x, xAt);
        DoubleVector minusBx = DoubleVector.broadcast(SPECIES, -bx);
        DoubleVector mus = DoubleVector.broadcast(SPECIES, mu);
        DoubleVector factors = DoubleVector.broadcast(SPECIES, factor);
        for (int j = 0; j < a.length; j += LANES) {
            DoubleVector.fromArray(SPECIES, omega2, j)
                    .sub(mus)
                    .fma(
                            DoubleVector.fromArray(SPECIES, x, xAt + j),
                            DoubleVector.fromArray(SPECIES, a, j).mul(minusBx))
                    .fma(factors, DoubleVector.fromArray(SPECIES, y, yAt + j))
                    .intoArray(y, yAt + j);
        }
    }

    @Override
    void pivots(Coupling m, double mu, double gamma, double[] sums) {
        double[] omega2 = m.diagonal();
        double[] a = m.left();
        double[] b = m.right();
        DoubleVector mus = DoubleVector.broadcast(SPECIES, mu);
        DoubleVector gammas = DoubleVector.broadcast(SPECIES, gamma);
        DoubleVector one = DoubleVector.broadcast(SPECIES, 1.0);
        DoubleVector aa = DoubleVector.zero(SPECIES);
        DoubleVector ab = DoubleVector.zero(SPECIES);
        DoubleVector bb = DoubleVector.zero(SPECIES);
        for (int j = 0; j < a.length; j += LANES) {
            DoubleVector d = DoubleVector.fromArray(SPECIES, omega2, j).sub(mus);
            DoubleVector inverse = one.div(d.fma(d, gammas));
            DoubleVector left = DoubleVector.fromArray(SPECIES, a, j);
            DoubleVector right = DoubleVector.fromArray(SPECIES, b, j);
            aa = left.mul(left).fma(inverse, aa);
            ab = d.mul(left).mul(right).fma(inverse, ab);
            bb = right.mul(right).fma(inverse, bb);
        }
        sums[0] = Lanes.sum(aa);
        sums[1] = Lanes.sum(ab);
        sums[2] = Lanes.sum(bb);
    }

    @Override
    public void guess(Coupling m, ModeRow row, double[] lifted, double[] x, double[][] sides) {
        double[] omega2 = m.diagonal();
        double[] a = m.left();
        double[] b = m.right();
        double[] xSide = sides[0];
        double[] ySide = sides[1];
        int xFace = row.xFace;
        int yFace = row.yFace;
        DoubleVector al = DoubleVector.broadcast(SPECIES, dot(a.length, a, 0, lifted, 0));
        DoubleVector mu = DoubleVector.broadcast(SPECIES, row.mu);
        DoubleVector gamma = DoubleVector.broadcast(SPECIES, row.gamma);
        DoubleVector one = DoubleVector.broadcast(SPECIES, 1.0);
        DoubleVector ar = DoubleVector.zero(SPECIES);
        DoubleVector br = DoubleVector.zero(SPECIES);
        for (int j = 0; j < a.length; j += LANES) {
            DoubleVector d = DoubleVector.fromArray(SPECIES, omega2, j).sub(mu);
            DoubleVector inverse = one.div(d.fma(d, gamma));
            DoubleVector right = DoubleVector.fromArray(SPECIES, b, j);
            DoubleVector scaled = right.mul(al)
                    .sub(d.mul(DoubleVector.fromArray(SPECIES, lifted, j)))
                    .mul(inverse);
            scaled.intoArray(x, j);
            inverse.intoArray(lifted, j);
            ar = d.mul(DoubleVector.fromArray(SPECIES, a, j)).fma(scaled, ar);
            br = right.fma(scaled, br);
        }
        row.precondition(0, Lanes.sum(ar), Lanes.sum(br));
        DoubleVector shift = DoubleVector.broadcast(SPECIES, row.mu);
        DoubleVector zA = DoubleVector.broadcast(SPECIES, row.zA);
        DoubleVector zB = DoubleVector.broadcast(SPECIES, row.zB);
        DoubleVector xFlux = DoubleVector.broadcast(SPECIES, row.xFlux);
        DoubleVector yFlux = DoubleVector.broadcast(SPECIES, row.yFlux);
        for (int j = 0; j < a.length; j += LANES) {
            DoubleVector whole = DoubleVector.fromArray(SPECIES, omega2, j)
                    .sub(shift)
                    .mul(DoubleVector.fromArray(SPECIES, a, j))
                    .fma(zA, DoubleVector.fromArray(SPECIES, b, j).mul(zB))
                    .fma(DoubleVector.fromArray(SPECIES, lifted, j), DoubleVector.fromArray(SPECIES, x, j));
            whole.intoArray(x, j);
            whole.fma(xFlux, DoubleVector.fromArray(SPECIES, xSide, xFace + j)).intoArray(xSide, xFace + j);
            whole.fma(yFlux, DoubleVector.fromArray(SPECIES, ySide, yFace + j)).intoArray(ySide, yFace + j);
        }
    }
}
