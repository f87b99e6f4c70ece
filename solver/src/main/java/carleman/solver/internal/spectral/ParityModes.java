package carleman.solver.internal.spectral;

import carleman.numerics.internal.Coupling;
import carleman.numerics.internal.Kernels;
import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.ModeRow;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * The modes of one parity along each axis, and their fraction of the data.
 *
 * <p>The sum of the data on two opposite sides sees only the even modes, and their difference only the odd ones. With
 * constant coefficients the 2^d parities are therefore independent problems, each small enough to stay nearer the cache.
 */
final class ParityModes {
    private static final double HALF_ROOT = Math.sqrt(0.5);

    private final Kernels kernels = Kernels.FASTEST;
    private final Functional functional;
    private final Coupling coupling;
    private final int dimension;
    private final int length;
    private final int[] first;
    private final int[] count;
    private final int[] parity;
    private final ModeRow[] rows;

    /** Where each row starts in an array of all unknowns. */
    private final int[] offset;

    /** For each axis and row: the mode's flux, its lift, and where its row of boundary values starts. */
    private final double[][] flux;

    private final double[][] lift;
    private final int[][] face;

    /** For each axis, the Dirichlet data and what the Neumann data leave for the modes to supply. */
    private final double[][] dirichlet;

    private final double[][] target;

    /**
     * @param index bit a tells whether the modes are odd along axis a
     * @param relaxation of μ, adds its square to the preconditioner, for what variable coefficients add to the operator
     *
     */
    ParityModes(Functional functional, int index, DoubleUnaryOperator relaxation) {
        this.functional = functional;
        SpectralBox box = functional.box();
        coupling = functional.coupling();
        dimension = box.dimension();
        length = coupling.size();
        first = new int[dimension];
        count = new int[dimension];
        parity = new int[dimension];
        for (int a = 0; a < dimension; a++) {
            boolean odd = (index >> a & 1) == 1;
            parity[a] = odd ? -1 : 1;
            first[a] = odd ? box.axis(a).evenModes() : 0;
            count[a] = odd ? box.axis(a).modes() / 2 : box.axis(a).evenModes();
        }
        rows = new ModeRow[Tensors.size(count)];
        offset = new int[rows.length];
        flux = new double[dimension][rows.length];
        lift = new double[dimension][rows.length];
        face = new int[dimension][rows.length];
        layOutRows(box, relaxation);
        dirichlet = faces();
        target = faces();
    }

    private void layOutRows(SpectralBox box, DoubleUnaryOperator relaxation) {
        double[] mu = new double[rows.length];
        double[] fluxSquared = new double[rows.length];
        int inner = rows.length;
        for (int a = 0; a < dimension; a++) {
            double[] eigenvalues = box.axis(a).eigenvalues();
            double[] fluxes = box.axis(a).flux();
            Matrix lifts = box.axis(a).lift();
            int stride = box.stride(a);
            inner /= count[a];
            for (int i = 0; i < rows.length; i++) {
                int mode = first[a] + i / inner % count[a];
                flux[a][i] = fluxes[mode] / HALF_ROOT;
                lift[a][i] = lifts.get(mode, 0) / HALF_ROOT;
                face[a][i] = (i / (inner * count[a]) * inner + i % inner) * length;
                mu[i] += eigenvalues[mode];
                fluxSquared[i] += flux[a][i] * flux[a][i];
                offset[i] += mode * stride;
            }
        }
        for (int i = 0; i < rows.length; i++) {
            double ridge = functional.epsilon() * (1 + mu[i]);
            double relaxed = relaxation.applyAsDouble(mu[i]);
            rows[i] = new ModeRow(
                    coupling, offset[i], mu[i], ridge, functional.rho() * fluxSquared[i] + ridge + relaxed * relaxed);
            rows[i].touch(flux[0][i], face[0][i], flux[1][i], face[1][i]);
        }
    }

    /** Returns zeros for the boundary values on the sides normal to each axis. */
    double[][] faces() {
        double[][] faces = new double[dimension][];
        Arrays.setAll(faces, a -> new double[rows.length / count[a] * length]);
        return faces;
    }

    /** Takes this parity's share of the data. */
    void load(SystemData data) {
        for (int a = 0; a < dimension; a++) {
            int stride = functional.box().stride(a);
            int modes = functional.box().axis(a).modes();
            for (int i : firstPlane(a)) {
                int low = offset[i] / (stride * modes) * 2 * stride + offset[i] % stride;
                fold(data.dirichlet()[a], low, stride, parity[a], dirichlet[a], face[a][i]);
                fold(data.neumann()[a], low, stride, parity[a], target[a], face[a][i]);
            }
            kernels.add(target[a].length, -fluxOfEnds(a), dirichlet[a], 0, target[a], 0);
        }
    }

    private void fold(double[] sides, int low, int stride, int sign, double[] folded, int at) {
        for (int j = 0; j < length; j++) {
            folded[at + j] = HALF_ROOT * (sides[low + j] + sign * sides[low + stride + j]);
        }
    }

    ModeRow[] rows() {
        return rows;
    }

    /** Adds what the Dirichlet data contribute to ΔW in one row. */
    void addLift(int row, double[] values, int at) {
        for (int a = 0; a < dimension; a++) {
            kernels.add(length, lift[a][row], dirichlet[a], face[a][row], values, at);
        }
    }

    /** Returns the squared weak norm of g. */
    double neumannNorm() {
        double[][] neumann = faces();
        for (int a = 0; a < dimension; a++) {
            kernels.add(neumann[a].length, 1, target[a], 0, neumann[a], 0);
            kernels.add(neumann[a].length, fluxOfEnds(a), dirichlet[a], 0, neumann[a], 0);
        }
        return weakNorm(neumann);
    }

    /**
     * Sums squares over 1 + ω² + μ, with μ along the side. This norm is one derivative weaker than L², so noise in the
     * highest modes does not dominate it.
     */
    double weakNorm(double[][] sides) {
        double sum = 0;
        for (int a = 0; a < dimension; a++) {
            double across = functional.box().axis(a).eigenvalues()[first[a]];
            for (int i : firstPlane(a)) {
                for (int j = 0; j < length; j++) {
                    double value = sides[a][face[a][i] + j];
                    sum += value * value / (1 + coupling.diagonal()[j] + rows[i].mu() - across);
                }
            }
        }
        return sum;
    }

    /** Returns the rows of the first mode along an axis: one for each row of the boundary values there. */
    private int[] firstPlane(int axis) {
        int inner = Arrays.stream(count, axis + 1, dimension).reduce(1, (a, b) -> a * b);
        int[] plane = new int[rows.length / count[axis]];
        Arrays.setAll(plane, i -> i / inner * inner * count[axis] + i % inner);
        return plane;
    }

    private double fluxOfEnds(int axis) {
        double[] ends = functional.box().axis(axis).fluxOfEnds();
        return ends[0] + parity[axis] * ends[1];
    }

    /** Returns the number of a row's mode among those of all parities. */
    int mode(int row) {
        return offset[row] / length;
    }

    double flux(int axis, int row) {
        return flux[axis][row];
    }

    int face(int axis, int row) {
        return face[axis][row];
    }

    /** Returns the modes along x. The rows of each form a plane. */
    int planes() {
        return count[0];
    }

    /** Returns the first row of one of this many slabs of planes. */
    int firstRow(int slab, int slabs) {
        return slab * count[0] / slabs * (rows.length / count[0]);
    }

    /** Turns the flux of the modes into ∂νW − g. */
    void subtractTarget(double[][] fluxes) {
        for (int a = 0; a < dimension; a++) {
            Tensors.add(-1, target[a], fluxes[a]);
        }
    }
}
