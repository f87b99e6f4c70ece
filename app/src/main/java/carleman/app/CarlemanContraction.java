package carleman.app;

import carleman.forward.Medium;
import carleman.numerics.internal.Matrix;
import carleman.reduction.internal.ReducedSystem;
import carleman.solver.Convergence;
import carleman.solver.internal.Contraction;
import carleman.solver.internal.MinimiserOutput;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;

/** Finds the fixed point W = Φ(W) of a reduced system, whatever the shape of its domain. */
record CarlemanContraction(Medium medium, Consumer<Progress> listener) {
    /**
     * An iteration that has not improved for this many steps rarely recovers, so it is stopped in favour of a steeper weight.
     */
    private static final int PATIENCE = 15;

    /**
     * The result of the iteration.
     *
     * @param output the requested combination of the components of W, and the linear steps of all iterations together
     * @param combinations that combination after each iteration
     * @param values gives W itself. A linear system is solved again for it, since its solver need not hold W.
     */
    record FixedPoint(
            MinimiserOutput output, Convergence convergence, List<double[]> combinations, Supplier<double[]> values) {}

    static Contraction iteration(Settings settings) {
        return new Contraction(settings.tolerance(), 0, settings.maxIterations(), settings.acceleration(), PATIENCE);
    }

    /** Iterates Φ, and returns the combination Σ aₙ wₙ of its fixed point for the given factors aₙ. */
    FixedPoint solve(ReducedSystem system, Contraction iteration, double[] factors) {
        DoubleConsumer solving = done -> listener.accept(new Progress("Solving the reduced system", done));
        solving.accept(0);
        if (medium.isLinear()) {
            MinimiserOutput output = system.solveLinear(factors, solving);
            Convergence.Status status = Double.isFinite(output.combination()[0])
                    ? Convergence.Status.CONVERGED
                    : Convergence.Status.DIVERGED;
            return new FixedPoint(
                    output,
                    new Convergence(status, List.of(0.0), Double.NaN),
                    List.of(output.combination()),
                    () -> system.phi().start());
        }
        List<double[]> combinations = new ArrayList<>();
        Contraction.FixedPoint w = iteration.observe(system.phi(), (iterate, change) -> {
            combinations.add(new Matrix(1, factors.length, factors).along(iterate, 1));
            listener.accept(new Progress(
                    String.format(Locale.ROOT, "Iteration %d: change %.1e", combinations.size(), change),
                    Math.max(0, Math.min(1, Math.log(change) / Math.log(iteration.tolerance())))));
        });
        return new FixedPoint(system.combine(w.values(), factors), w.convergence(), combinations, w::values);
    }
}
