package carleman.solver.internal.spectral;

import carleman.numerics.internal.Coupling;
import carleman.numerics.internal.Kernels;
import carleman.numerics.internal.ModeRow;
import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * The part of a conjugate-gradient step that belongs to one set of {@link ParityModes}.
 *
 * <p>A block is cut along x into slabs for machines with more cores than blocks. The cut does not depend on the number
 * of threads, so neither do the results.
 */
final class ParityBlock {
    private static final int PLANES_PER_SLAB = 20;

    private final Kernels kernels = Kernels.FASTEST;
    private final Functional functional;
    private final ParityModes modes;
    private final Coupling coupling;
    private final int dimension;
    private final int length;
    private final ModeRow[] rows;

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

    ParityBlock(Functional functional, ParityModes modes, double[] r, double[] p) {
        this.functional = functional;
        this.modes = modes;
        this.r = r;
        this.p = p;
        coupling = functional.coupling();
        dimension = functional.box().dimension();
        length = coupling.size();
        rows = modes.rows();
        sums = new double[Math.max(1, modes.planes() / PLANES_PER_SLAB)][][];
        sums[0] = modes.faces();
        for (int slab = 1; slab < sums.length; slab++) {
            sums[slab] = sums[0].clone();
            sums[slab][0] = new double[sums[0][0].length];
        }
        slabTotals = new double[sums.length];
        scratch = new double[sums.length][length];
    }

    ParityModes modes() {
        return modes;
    }

    /** Replaces r, which holds 𝒢, by −Lᵀ(L x + lift + 𝒢): the interior's share of the residual. */
    void interiorResidual(double[] solution) {
        Coupling transposed = coupling.transposed();
        forSlabs(slab -> {
            double[] equation = scratch[slab];
            for (int i = firstRow(slab); i < firstRow(slab + 1); i++) {
                int at = rows[i].offset();
                System.arraycopy(r, at, equation, 0, length);
                modes.addLift(i, equation, 0);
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
                kernels.add(length, modes.flux(a, i), solution, rows[i].offset(), sums[0][a], modes.face(a, i));
            }
        }
        modes.subtractTarget(sums[0]);
    }

    /** Returns the squared weak norm of ∂νW − g. */
    double neumannMisfit(double[] solution) {
        subtractData(solution);
        return modes.weakNorm(sums[0]);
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
                kernels.add(length, modes.flux(2, i), p, rows[i].offset(), sums[slab][2], modes.face(2, i));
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
                kernels.add(length, -alpha * rho * modes.flux(2, i), sums[0][2], modes.face(2, i), r, rows[i].offset());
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
        return modes.firstRow(slab, sums.length);
    }

    private double forSlabs(IntConsumer pass) {
        if (Threads.available() > 1 << dimension) {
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
