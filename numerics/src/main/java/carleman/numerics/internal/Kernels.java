package carleman.numerics.internal;

import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * The hot loops, in plain Java. {@code VectorKernels} overrides each with vector instructions. None allocates.
 *
 * <p>The row kernels work on the N components of one spatial mode, whose operator is L = diag(d) − a bᵀ with d = ω² −
 * μ. Their rows are as long as the {@link Coupling}, which is a multiple of {@link #ROW_MULTIPLE}.
 */
public class Kernels {
    /** Rows of this many doubles are whole vectors on every processor. */
    public static final int ROW_MULTIPLE = 8;

    /** The rows of C that {@link #tile} updates. */
    static final int TILE_ROWS = 4;

    /** The fastest kernels that this virtual machine can run. */
    public static final Kernels FASTEST = KernelLoader.or(new Kernels(), Kernels.class);

    Kernels() {}

    /** Gets the kernels of matrix products and sums compiled; see {@link KernelWarmUp}. */
    public void warmUp() {
        int length = 2 * ROW_MULTIPLE + 1;
        double[] x = new double[TILE_ROWS * tileColumns() + length];
        KernelWarmUp.repeat(() -> {
            tile(2, x, 0, 2, x, x, 0, tileColumns());
            add(length, dot(length, x, 0, x, 0), x, 0, x, 0);
        });
    }

    /** Likewise for the kernels of the conjugate gradients on a box. */
    void warmUpGradients() {
        int length = 2 * ROW_MULTIPLE;
        double[] x = new double[length];
        double[] ones = DoubleStream.generate(() -> 1).limit(length).toArray();
        Coupling coupling = Coupling.of(ones, ones, ones);
        ModeRow row = new ModeRow(coupling, 0, 1, 1, 1);
        KernelWarmUp.repeat(() -> {
            pivots(coupling, 0, 1, new double[3]);
            guess(coupling, row, new double[length], x, new double[][] {x, x});
            turn(coupling, row, 0, 0, x, x, x, new double[][] {x, x});
            descend(coupling, row, 0, 0, x, x, new double[][] {x, x});
            couple(coupling, 0, 0, x, 0, x, 0);
        });
    }

    public String name() {
        return "plain Java";
    }

    /** Returns the columns of C that {@link #tile} updates. */
    int tileColumns() {
        return 2;
    }

    /** C += A B for one tile of C, with B packed as [depth][tileColumns]. */
    void tile(int depth, double[] a, int aAt, int aStride, double[] b, double[] c, int cAt, int cStride) {
        double c00 = 0;
        double c01 = 0;
        double c10 = 0;
        double c11 = 0;
        double c20 = 0;
        double c21 = 0;
        double c30 = 0;
        double c31 = 0;
        for (int k = 0; k < depth; k++) {
            double b0 = b[2 * k];
            double b1 = b[2 * k + 1];
            double a0 = a[aAt + k];
            double a1 = a[aAt + aStride + k];
            double a2 = a[aAt + 2 * aStride + k];
            double a3 = a[aAt + 3 * aStride + k];
            c00 += a0 * b0;
            c01 += a0 * b1;
            c10 += a1 * b0;
            c11 += a1 * b1;
            c20 += a2 * b0;
            c21 += a2 * b1;
            c30 += a3 * b0;
            c31 += a3 * b1;
        }
        c[cAt] += c00;
        c[cAt + 1] += c01;
        c[cAt + cStride] += c10;
        c[cAt + cStride + 1] += c11;
        c[cAt + 2 * cStride] += c20;
        c[cAt + 2 * cStride + 1] += c21;
        c[cAt + 3 * cStride] += c30;
        c[cAt + 3 * cStride + 1] += c31;
    }

    /** y += factor x. */
    public void add(int length, double factor, double[] x, int xAt, double[] y, int yAt) {
        for (int i = 0; i < length; i++) {
            y[yAt + i] += factor * x[xAt + i];
        }
    }

    /** Returns x · y. */
    public double dot(int length, double[] x, int xAt, double[] y, int yAt) {
        double sum = 0;
        for (int i = 0; i < length; i++) {
            sum += x[xAt + i] * y[yAt + i];
        }
        return sum;
    }

    /**
     * Advances one row of the solution along the old direction, and updates the direction:
     *
     * <pre>x += α p,   p = (r + zA d∘a + zB b) / (d² + γ) + β p.</pre>
     *
     * <p>Adds the flux of p to the sides normal to x and y, and returns |Lp|² + ridge |p|² through
     * {@link ModeRow#energy}.
     */
    public double turn(
            Coupling m, ModeRow row, double alpha, double beta, double[] x, double[] r, double[] p, double[][] sides) {
        double[] omega2 = m.diagonal();
        double[] a = m.left();
        double[] b = m.right();
        int at = row.offset;
        double bp = 0;
        double adp = 0;
        double squares = 0;
        for (int j = 0; j < a.length; j++) {
            double d = omega2[j] - row.mu;
            double old = p[at + j];
            double turned = (r[at + j] + row.zA * d * a[j] + row.zB * b[j]) / (d * d + row.gamma) + beta * old;
            x[at + j] += alpha * old;
            p[at + j] = turned;
            sides[0][row.xFace + j] += row.xFlux * turned;
            sides[1][row.yFace + j] += row.yFlux * turned;
            bp += b[j] * turned;
            adp += a[j] * d * turned;
            squares += (d * d + row.ridge) * turned * turned;
        }
        return row.energy(bp, adp, squares);
    }

    /**
     * Updates one row of the residual, r −= α ((LᵀL + ridge) p + ρ flux × sides), with the sides normal to x and y, and
     * preconditions it through {@link ModeRow#precondition}. Returns the product of the residual with its
     * preconditioned self.
     */
    public double descend(Coupling m, ModeRow row, double alpha, double rho, double[] r, double[] p, double[][] sides) {
        double[] omega2 = m.diagonal();
        double[] a = m.left();
        double[] b = m.right();
        int at = row.offset;
        double rr = 0;
        double ar = 0;
        double br = 0;
        for (int j = 0; j < a.length; j++) {
            double d = omega2[j] - row.mu;
            double normal = d * (d * p[at + j] - row.bp * a[j]) - row.aLp * b[j] + row.ridge * p[at + j];
            double boundary = row.xFlux * sides[0][row.xFace + j] + row.yFlux * sides[1][row.yFace + j];
            double residual = r[at + j] - alpha * (normal + rho * boundary);
            double scaled = residual / (d * d + row.gamma);
            r[at + j] = residual;
            rr += residual * scaled;
            ar += d * a[j] * scaled;
            br += b[j] * scaled;
        }
        return row.precondition(rr, ar, br);
    }

    /** y += factor (diag(ω² − μ) − a bᵀ) x, for one row. */
    public void couple(Coupling m, double mu, double factor, double[] x, int xAt, double[] y, int yAt) {
        double[] omega2 = m.diagonal();
        double[] a = m.left();
        double bx = dot(a.length, m.right(), 0, x, xAt);
        for (int j = 0; j < a.length; j++) {
            y[yAt + j] += factor * ((omega2[j] - mu) * x[xAt + j] - bx * a[j]);
        }
    }

    /** Writes a·D⁻¹a, (d∘a)·D⁻¹b and b·D⁻¹b, for D = diag(d² + γ). */
    void pivots(Coupling m, double mu, double gamma, double[] sums) {
        double[] a = m.left();
        double[] b = m.right();
        Arrays.fill(sums, 0);
        for (int j = 0; j < a.length; j++) {
            double d = m.diagonal()[j] - mu;
            double inverse = 1 / (d * d + gamma);
            sums[0] += a[j] * a[j] * inverse;
            sums[1] += d * a[j] * b[j] * inverse;
            sums[2] += b[j] * b[j] * inverse;
        }
    }

    /**
     * Writes x = −M⁻¹Lᵀℓ for one row, and adds its flux to the sides normal to x and y.
     *
     * @param lifted ℓ, which is overwritten
     */
    public void guess(Coupling m, ModeRow row, double[] lifted, double[] x, double[][] sides) {
        double[] a = m.left();
        double[] b = m.right();
        double al = dot(a.length, a, 0, lifted, 0);
        double ar = 0;
        double br = 0;
        for (int j = 0; j < a.length; j++) {
            double d = m.diagonal()[j] - row.mu;
            double inverse = 1 / (d * d + row.gamma);
            x[j] = (al * b[j] - d * lifted[j]) * inverse;
            lifted[j] = inverse;
            ar += d * a[j] * x[j];
            br += b[j] * x[j];
        }
        row.precondition(0, ar, br);
        for (int j = 0; j < a.length; j++) {
            x[j] += (row.zA * (m.diagonal()[j] - row.mu) * a[j] + row.zB * b[j]) * lifted[j];
            sides[0][row.xFace + j] += row.xFlux * x[j];
            sides[1][row.yFace + j] += row.yFlux * x[j];
        }
    }
}
