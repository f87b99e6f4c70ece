package carleman.solver.internal.spectral;

import carleman.numerics.internal.Coupling;
import carleman.numerics.internal.Kernels;
import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.ModeRow;
import java.util.Arrays;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * The modes of one parity along each axis, and their share of a conjugate-gradient step.
 *
 * <p>The sum of the data on two opposite sides sees only the even modes, and their difference only the odd ones. With
 * constant coefficients the 2^d blocks are therefore independent problems, each small enough to stay nearer the cache.
 *
 * <p>A block is cut along x into slabs for machines with more cores than blocks. The cut does not depend on the number
 * of threads, so neither do the results.
 */
final class ParityBlock {
    private static final int PLANES_PER_SLAB = 20;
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

    /** For each axis and row: the mode's flux, its lift, and where its row of boundary values starts. */
    private final double[][] flux;

    private final double[][] lift;
    private final int[][] face;

    /** For each axis, the Dirichlet data and what the Neumann data leave for the modes to supply. */
    private final double[][] dirichlet;

    private final double[][] target;

    /** For each slab and axis, the flux of an array. The slabs share all but the array for x, where they overlap. */
    private final double[][][] sums;

    private final double[] slabTotals;
    private final double[][] scratch;

    /** The two passes of a step, made once so that the loop allocates nothing. */
    private final IntConsumer turnSlab = this::turnSlab;

    private final IntConsumer descendSlab = this::descendSlab;
    private double[] x = new double[0];
    private final double[] r;
    private final double[] p;
    private double alpha;
    private double beta;

    /**
     * Sets up a block.
     *
     * @param index bit a tells whether the modes are odd along axis a
     * @param relaxation of μ, adds its square to the preconditioner, for what variable coefficients add to the
     *     operator
     */
    ParityBlock(Functional functional, int index, DoubleUnaryOperator relaxation, double[] r, double[] p) {
        this.functional = functional;
        this.r = r;
        this.p = p;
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
        rows = new ModeRow[Arrays.stream(count).reduce(1, (a, b) -> a * b)];
        flux = new double[dimension][rows.length];
        lift = new double[dimension][rows.length];
        face = new int[dimension][rows.length];
        layOutRows(box, relaxation);
        dirichlet = faces();
        target = faces();
        sums = new double[Math.max(1, count[0] / PLANES_PER_SLAB)][][];
        sums[0] = faces();
        for (int slab = 1; slab < sums.length; slab++) {
            sums[slab] = sums[0].clone();
            sums[slab][0] = new double[sums[0][0].length];
        }
        slabTotals = new double[sums.length];
        scratch = new double[sums.length][length];
    }

    private void layOutRows(SpectralBox box, DoubleUnaryOperator relaxation) {
        double[] mu = new double[rows.length];
        double[] fluxSquared = new double[rows.length];
        int[] offset = new int[rows.length];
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

    private double[][] faces() {
        double[][] faces = new double[dimension][];
        Arrays.setAll(faces, a -> new double[rows.length / count[a] * length]);
        return faces;
    }

    /** Takes this block's share of the data. */
    void load(SystemData data) {
        for (int a = 0; a < dimension; a++) {
            int stride = functional.box().stride(a);
            int modes = functional.box().axis(a).modes();
            for (int i : firstPlane(a)) {
                int low = rows[i].offset() / (stride * modes) * 2 * stride + rows[i].offset() % stride;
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

    /** Replaces r, which holds 𝒢, by −Lᵀ(L x + lift + 𝒢): the interior's share of the residual. */
    void interiorResidual(double[] solution) {
        Coupling transposed = coupling.transposed();
        forSlabs(slab -> {
            double[] equation = scratch[slab];
            for (int i = firstRow(slab); i < firstRow(slab + 1); i++) {
                int at = rows[i].offset();
                System.arraycopy(r, at, equation, 0, length);
                addLift(i, equation, 0);
                kernels.couple(coupling, rows[i].mu(), 1, solution, at, equation, 0);
                Arrays.fill(r, at, at + length, 0);
                kernels.couple(transposed, rows[i].mu(), -1, equation, 0, r, at);
            }
        });
    }

    /** Completes the residual with the boundary and the regularisation. Returns its squared preconditioned norm. */
    double begin(double[] solution) {
        x = solution;
        subtractData(solution);
        for (ModeRow row : rows) {
            kernels.add(length, -row.ridge(), x, row.offset(), r, row.offset());
            Arrays.fill(p, row.offset(), row.offset() + length, 0);
            row.restart();
        }
        // With p = 0, a descent of length 1 subtracts ρ Bᵀ(B x − g) alone.
        return descend(1);
    }

    /** Leaves ∂νW − g in the sums. */
    private void subtractData(double[] solution) {
        clearSums();
        for (int i = 0; i < rows.length; i++) {
            for (int a = 0; a < dimension; a++) {
                kernels.add(length, flux[a][i], solution, rows[i].offset(), sums[0][a], face[a][i]);
            }
        }
        for (int a = 0; a < dimension; a++) {
            kernels.add(target[a].length, -1, target[a], 0, sums[0][a], 0);
        }
    }

    /** Returns the squared weak norm of ∂νW − g. */
    double neumannMisfit(double[] solution) {
        subtractData(solution);
        return weakNorm(sums[0]);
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
     * Sums squares over 1 + ω² + μ, with μ along the side. That undoes one derivative, so that a normal derivative is
     * measured as its function would be, and is not swamped by the noise in the highest modes.
     */
    private double weakNorm(double[][] sides) {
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

    /** x += α p, then p = M⁻¹r + β p. Returns pᵀHp. */
    double turn(double stepLength, double momentum) {
        alpha = stepLength;
        beta = momentum;
        clearSums();
        double energy = forSlabs(turnSlab);
        for (int slab = 1; slab < sums.length; slab++) {
            kernels.add(sums[0][0].length, 1, sums[slab][0], 0, sums[0][0], 0);
        }
        for (double[] sum : sums[0]) {
            energy += functional.rho() * kernels.dot(sum.length, sum, 0, sum, 0);
        }
        return energy;
    }

    private void turnSlab(int slab) {
        double energy = 0;
        for (int i = firstRow(slab), end = firstRow(slab + 1); i < end; i++) {
            energy += kernels.turn(coupling, rows[i], alpha, beta, x, r, p, sums[slab]);
            if (dimension == 3) {
                kernels.add(length, flux[2][i], p, rows[i].offset(), sums[slab][2], face[2][i]);
            }
        }
        slabTotals[slab] = energy;
    }

    /** r −= α H p. Returns rᵀM⁻¹r. */
    double descend(double stepLength) {
        alpha = stepLength;
        return forSlabs(descendSlab);
    }

    private void descendSlab(int slab) {
        double rho = functional.rho();
        double product = 0;
        for (int i = firstRow(slab), end = firstRow(slab + 1); i < end; i++) {
            if (dimension == 3) {
                kernels.add(length, -alpha * rho * flux[2][i], sums[0][2], face[2][i], r, rows[i].offset());
            }
            product += kernels.descend(coupling, rows[i], alpha, rho, r, p, sums[0]);
        }
        slabTotals[slab] = product;
    }

    /** x += α p, for the last step. */
    void finish(double stepLength) {
        for (ModeRow row : rows) {
            kernels.add(length, stepLength, p, row.offset(), x, row.offset());
        }
    }

    private void clearSums() {
        for (int slab = 0; slab < sums.length; slab++) {
            for (int a = 0; a < (slab == 0 ? dimension : 1); a++) {
                Arrays.fill(sums[slab][a], 0);
            }
        }
    }

    private int firstRow(int slab) {
        return slab * count[0] / sums.length * (rows.length / count[0]);
    }

    private double forSlabs(IntConsumer pass) {
        ForkJoinPool pool = ForkJoinTask.getPool();
        int threads = pool == null ? ForkJoinPool.getCommonPoolParallelism() : pool.getParallelism();
        if (threads > 1 << dimension) {
            IntStream.range(0, sums.length).parallel().forEach(pass);
        } else {
            for (int slab = 0; slab < sums.length; slab++) {
                pass.accept(slab);
            }
        }
        double total = 0;
        for (double part : slabTotals) {
            total += part;
        }
        return total;
    }
}
