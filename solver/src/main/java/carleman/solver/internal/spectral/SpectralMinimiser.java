package carleman.solver.internal.spectral;

import carleman.numerics.internal.CancellablePool;
import carleman.numerics.internal.Kernels;
import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.Tensors;
import carleman.solver.internal.MinimiserOutput;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ForkJoinTask;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Minimises a {@link Functional} by conjugate gradients on its normal equations, preconditioned by each spatial mode's
 * own block. With constant coefficients a step is two passes over the unknowns and no transform, and some twenty steps
 * suffice at every size.
 *
 * <p>One instance serves any number of data sets, one after the other.
 */
public final class SpectralMinimiser {
    static final int MOST_STEPS = 4000;

    /**
     * A variable σ moves each mode's resonance by about (σ − 1) μ, and the other terms likewise, so an unmodified block
     * would greatly overestimate the inverse near its resonance. Adding this multiple of that shift to it keeps the
     * step count nearly constant as the contrast grows. The optimum is broad: from 2 to 4.
     */
    private static final double RELAXATION = 2.5;

    private final Functional functional;
    private final List<ParityBlock> blocks;
    private final @Nullable VariableCoefficients variable;
    private final double[] residual;
    private final double[] direction;
    private SystemData data = new SystemData(new double[0][], new double[0][]);
    private double dataNorm;

    private int steps;
    private boolean converged = true;

    public SpectralMinimiser(Functional functional) {
        this.functional = functional;
        // Zeroing a new array costs as much as one step, so the two arrays are allocated on different threads.
        ForkJoinTask<double[]> second =
                ForkJoinTask.adapt(() -> new double[functional.box().size()]).fork();
        residual = new double[functional.box().size()];
        direction = second.join();
        DoubleUnaryOperator shift = functional.terms().shift();
        DoubleUnaryOperator relaxation = mu -> RELAXATION * shift.applyAsDouble(mu);
        blocks = IntStream.range(0, 1 << functional.box().dimension())
                .parallel()
                .mapToObj(index -> new ParityBlock(
                        functional, new ParityModes(functional, index, relaxation), residual, direction))
                .toList();
        variable = functional.hasConstantCoefficients()
                ? null
                : new VariableCoefficients(
                        functional, blocks.stream().map(ParityBlock::modes).toList());
    }

    /** Returns how many arrays of unknowns a minimiser holds, with its solution. */
    public static int arrays(boolean hasTerms, boolean hasWeight) {
        return 3 + VariableCoefficients.arrays(hasTerms, hasWeight);
    }

    public SpectralBox box() {
        return functional.box();
    }

    /** Takes new data, and resets the count of steps. */
    public void load(SystemData data) {
        blocks.parallelStream().forEach(block -> block.modes().load(data));
        dataNorm = data.squaredNorm();
        this.data = data;
        steps = 0;
    }

    /** Returns the array in which {@link #minimise} expects the modes of 𝒢. Minimising overwrites it. */
    double[] forcing() {
        return residual;
    }

    /** Returns the minimiser for 𝒢 = 0. */
    public double[] solveLinear(double tolerance) {
        return solveLinear(tolerance, done -> {});
    }

    /** Returns the minimiser for 𝒢 = 0. With variable coefficients, which take longer, it reports its progress. */
    public double[] solveLinear(double tolerance, DoubleConsumer progress) {
        ForkJoinTask<?> clearing =
                ForkJoinTask.adapt(() -> Arrays.fill(residual, 0)).fork();
        double[] solution = new double[residual.length];
        clearing.join();
        minimise(solution, tolerance, 0, progress);
        return solution;
    }

    /**
     * Improves {@code solution} until the preconditioned residual is below {@code tolerance} times the norm of the
     * data. The right-hand side would be the wrong measure: the lifted Dirichlet data dominate it. If the arithmetic
     * overflows, the solution becomes NaN throughout.
     *
     * @param reduction also stops once the residual has fallen by this factor
     */
    void minimise(double[] solution, double tolerance, double reduction) {
        minimise(solution, tolerance, reduction, done -> {});
    }

    private void minimise(double[] solution, double tolerance, double reduction, DoubleConsumer progress) {
        double goal = tolerance * tolerance * Math.min(1, functional.rho()) * dataNorm;
        List<Descent> descents;
        if (variable == null) {
            descents = blocks.parallelStream()
                    .map(block -> {
                        block.interiorResidual(solution);
                        return iterate(
                                new ParityBlock[] {block}, solution, goal / blocks.size(), reduction, done -> {});
                    })
                    .toList();
        } else {
            variable.interiorResidual(solution, data.dirichlet(), residual);
            descents = List.of(iterate(blocks.toArray(ParityBlock[]::new), solution, goal, reduction, progress));
        }
        int taken = descents.stream().mapToInt(Descent::steps).max().orElseThrow();
        boolean finite = descents.stream().allMatch(Descent::finite);
        if (!finite) {
            Arrays.fill(solution, Double.NaN);
        }
        steps += taken;
        converged = finite && taken < MOST_STEPS;
    }

    /**
     * The outcome of one conjugate-gradient solve. A NaN ends the loop as convergence does, so it is recorded
     * separately.
     */
    private record Descent(int steps, boolean finite) {}

    /** One pass of a step over one block, with the step's α and β. */
    @FunctionalInterface
    private interface Pass {
        double over(ParityBlock block, double alpha, double beta);
    }

    private Descent iterate(
            ParityBlock[] group, double[] solution, double goal, double reduction, DoubleConsumer progress) {
        Pass turn = ParityBlock::turn;
        Pass descend = (block, alpha, beta) -> block.descend(alpha);
        double product = sum(group, (block, alpha, beta) -> block.begin(solution), 0, 0);

        double reachable = Math.max(goal, reduction * reduction * product);
        double initial = product;
        double alpha = 0;
        double beta = 0;
        int step = 0;
        for (; product > reachable && step < MOST_STEPS; step++) {
            CancellablePool.checkpoint();
            double energy = sum(group, turn, alpha, beta);
            if (variable == null) {
                alpha = product / energy;
            } else {
                alpha = product / (energy + variable.energy(direction));
                variable.descend(alpha, direction, residual);
            }
            double previous = product;
            product = sum(group, descend, alpha, beta);
            beta = product / previous;
            // The first digits converge fastest, so the fraction is squared to make the progress more even.
            progress.accept(
                    product < initial
                            ? Math.min(1, Math.pow(Math.log(initial / product) / Math.log(initial / reachable), 2))
                            : 0);
        }
        for (ParityBlock block : group) {
            block.finish(alpha);
        }
        return new Descent(step, Double.isFinite(product + reachable + alpha));
    }

    private static double sum(ParityBlock[] group, Pass pass, double alpha, double beta) {
        if (group.length == 1) {
            return pass.over(group[0], alpha, beta);
        }
        // The terms are collected before they are added, because the order of a parallel sum depends on the number of
        // threads.
        return Arrays.stream(Arrays.stream(group)
                        .parallel()
                        .mapToDouble(block -> pass.over(block, alpha, beta))
                        .toArray())
                .sum();
    }

    /** Returns ‖∂νW − g‖ / ‖g‖, in a weak norm that is like the L² norm of the Dirichlet data. */
    public double neumannMisfit(double[] solution) {
        ParityBlock[] all = blocks.toArray(ParityBlock[]::new);
        double misfit = sum(all, (block, alpha, beta) -> block.neumannMisfit(solution), 0, 0);
        double norm = sum(all, (block, alpha, beta) -> block.modes().neumannNorm(), 0, 0);
        return MinimiserOutput.share(misfit, norm, data.squaredDirichletNorm());
    }

    /** Adds to each mode what the Dirichlet data contribute to the Laplacian. */
    void addLift(double[] values) {
        for (int a = 0; a < box().dimension(); a++) {
            box().axis(a).lift().along(data.dirichlet()[a], box().stride(a), values, true);
        }
    }

    /** Adds the linear terms of the equation at W to the modes of 𝒢, which gives its residual. */
    void addLinearTerms(double[] w, double[] values) {
        if (variable != null) {
            variable.addTerms(w, data.dirichlet(), values);
        }
        addLift(values);
        double[] mu = box().eigenvalues();
        int size = box().components();
        IntStream.range(0, mu.length)
                .parallel()
                .forEach(k -> Kernels.FASTEST.couple(functional.coupling(), mu[k], 1, w, k * size, values, k * size));
    }

    /** Returns ∂νW − g on the sides normal to each axis. */
    double[][] neumannResidual(double[] w) {
        double[][] sides = new double[box().dimension()][];
        for (int a = 0; a < sides.length; a++) {
            SpectralAxis axis = box().axis(a);
            double[] flux = axis.flux();
            double[] ends = axis.fluxOfEnds();
            sides[a] = Tensors.scaled(-1, data.neumann()[a]);
            Matrix.of(2, flux.length, (end, k) -> end == 1 && k >= axis.evenModes() ? -flux[k] : flux[k])
                    .along(w, box().stride(a), sides[a], true);
            Matrix.of(2, 2, (i, j) -> ends[i ^ j]).along(data.dirichlet()[a], box().stride(a), sides[a], true);
        }
        return sides;
    }

    /** Returns the steps taken since the data were loaded. */
    public int steps() {
        return steps;
    }

    /** Returns whether the last minimisation reached its tolerance with finite values. */
    public boolean converged() {
        return converged;
    }

    /** Returns one linear combination of the components of a solution, with the state of the solver. */
    public MinimiserOutput minimum(double[] solution, double[] probe) {
        double[] probed = new double[box().modes()];
        Arrays.parallelSetAll(probed, k -> Kernels.FASTEST.dot(probe.length, solution, k * probe.length, probe, 0));
        return new MinimiserOutput(probed, steps, converged, neumannMisfit(solution));
    }
}
