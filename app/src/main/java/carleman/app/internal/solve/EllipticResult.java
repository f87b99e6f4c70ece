package carleman.app.internal.solve;

import static carleman.app.internal.experiment.Sections.with;

import carleman.app.Progress;
import carleman.app.internal.config.ConfigValue;
import carleman.app.internal.config.Configuration;
import carleman.app.internal.config.Documents;
import carleman.app.internal.config.Quantity;
import carleman.app.internal.experiment.Sections;
import carleman.app.internal.job.MethodDetails;
import carleman.app.internal.job.ResultSummary;
import carleman.app.internal.report.Axis;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.imaging.Metrics;
import carleman.imaging.check.Finding;
import carleman.numerics.internal.Units;
import carleman.solver.CarlemanWeight;
import carleman.solver.Convergence;
import carleman.solver.elliptic.EllipticProblem;
import carleman.solver.elliptic.EllipticSolution;
import carleman.solver.elliptic.EllipticSolver;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * The solution of a configuration's elliptic problem, and what is known of it.
 *
 * @param truth each unknown's, or nothing
 */
record EllipticResult(
        List<String> unknowns,
        List<Image> components,
        List<Image> truth,
        Convergence convergence,
        ResultSummary facts) {
    /** The misfit beyond the noise above which the data are reported as inconsistent with the solution. */
    private static final double LARGE_MISFIT = 0.05;

    /** The misfit above which the solution is not trusted. */
    private static final double RUINOUS_MISFIT = 0.5;

    /** Noise that smoothing left in the data explains a misfit of up to this many times what it removed. */
    private static final double NOISE_GAIN = 3;

    /** The iteration ends at a relative change of ten to the minus this. */
    private static final double DIGITS = 9;

    static EllipticResult of(Configuration config, Equation equation, Consumer<Progress> progress) {
        MeshedEquation meshed = new MeshedEquation(config, equation);
        Grid grid = meshed.grid();
        double[] low = {grid.box().axis(0).low(), grid.box().axis(1).low()};
        double[] high = {grid.box().axis(0).high(), grid.box().axis(1).high()};
        CarlemanWeight weight = Sections.weight(config, low, high);
        EllipticSolver solver = solver(meshed, config.get("carleman"), weight);
        EllipticProblem problem = meshed.problem();
        List<Image> truth = meshed.truth();
        progress.accept(new Progress("Factoring on " + grid.counts() + " points", 0));
        long start = System.nanoTime();
        AtomicInteger count = new AtomicInteger();
        EllipticSolution solution = config.get("carleman.lambda")
                .blame(() -> solver.solve(
                        problem,
                        change -> progress.accept(new Progress(
                                "Iteration " + count.incrementAndGet() + ": change " + Units.text(change, 2),
                                Math.max(0, Math.min(1, -Math.log10(change) / DIGITS))))));
        double seconds = (System.nanoTime() - start) / 1e9;
        List<Image> components = IntStream.range(0, equation.unknowns().size())
                .mapToObj(c -> Image.of(
                        grid,
                        Arrays.stream(solution.values(c))
                                .map(v -> Double.isFinite(v) ? v : 0)
                                .toArray()))
                .toList();
        Convergence convergence = solution.convergence();
        boolean smoothing = config.get("carleman.smoothing").flag(true);

        Map<String, Object> settings = Documents.of(
                "points",
                grid.counts(),
                "lambda",
                weight.lambda(),
                "beta",
                weight.beta(),
                "center",
                weight.center(),
                "weight_ratio",
                Math.exp(weight.logRatio(low, high)),
                "smoothing",
                smoothing,
                "acceleration",
                config.get("carleman.acceleration").flag(true));
        ResultSummary facts = new ResultSummary(
                convergence.iterations(),
                solution.misfit(),
                convergence.changes(),
                truth.isEmpty() ? Optional.empty() : Optional.of(Metrics.of(sideBySide(components), sideBySide(truth))),
                Double.NaN,
                findings(config, solution, smoothing),
                settings,
                Map.of(),
                new MethodDetails.Elliptic(convergence, solution.noiseLevel()),
                seconds);
        return new EllipticResult(equation.unknowns(), components, truth, convergence, facts);
    }

    Grid grid() {
        return components.get(0).grid();
    }

    List<Axis> axes() {
        return Axis.of(grid().box(), "xy", false);
    }

    private static EllipticSolver solver(MeshedEquation equation, ConfigValue section, CarlemanWeight weight) {
        EllipticSolver s = EllipticSolver.DEFAULT.withWeight(weight);
        s = with(s, section.get("rho"), (t, v) -> t.withRho(v.number(Quantity.NUMBER)));
        s = with(s, section.get("epsilon"), (t, v) -> t.withEpsilon(v.number(Quantity.NUMBER)));
        s = with(s, section.get("threshold"), (t, v) -> t.withThreshold(v.number(Quantity.NUMBER)));
        s = with(s, section.get("max_iterations"), (t, v) -> t.withMaxIterations(v.integer(1)));
        s = with(s, section.get("cutoff"), (t, v) -> t.withCutoff(v.number(Quantity.NUMBER)));
        s = with(
                s,
                section.get("initial_guess"),
                (t, v) -> t.withInitialGuess(
                        equation.fields(v).stream().map(Image::values).toArray(double[][]::new)));
        return s.withAcceleration(section.get("acceleration").flag(true))
                .withSmoothing(section.get("smoothing").flag(true));
    }

    private static List<Finding> findings(Configuration config, EllipticSolution solution, boolean smoothing) {
        String distrust = "Do not trust this solution: ";
        Convergence.Status status = solution.convergence().status();
        if (!solution.convergence().settled()) {
            return List.of(new Finding(
                    "not_converged",
                    distrust + "the iteration "
                            + (status == Convergence.Status.DIVERGED ? "diverged" : "did not converge")
                            + ". Try a stronger weight (carleman: {lambda: 20, beta: 1}, with a center about 1.5 outside the domain), "
                            + (config.get("carleman.acceleration").flag(true) ? "" : "carleman.acceleration: true, ")
                            + "a carleman.cutoff above the solution's size, a better carleman.initial_guess, or more carleman.max_iterations.",
                    Map.of(),
                    true));
        }
        double excess = solution.misfit() - NOISE_GAIN * solution.noiseLevel();
        if (excess <= LARGE_MISFIT) {
            return List.of();
        }
        // Without smoothing, noise can cause a large misfit even though the solution is usable.
        boolean ruins = !Double.isFinite(excess)
                || (smoothing
                        && (status != Convergence.Status.CONVERGED
                                || excess > RUINOUS_MISFIT
                                || solution.misfit() >= 1));
        return List.of(new Finding(
                "unexplained",
                (ruins ? distrust + "the" : "The") + " misfit is large (" + Units.text(solution.misfit(), 2)
                        + "): the result does not satisfy the equation and"
                        + " both kinds of data at once. Likely causes are noise that was not smoothed, Neumann data that are not A∇u·ν with"
                        + " the outward normal, a wrong fixed point, too few points, or too large a lambda.",
                Map.of("misfit", solution.misfit()),
                ruins));
    }

    /** Joins the components along x, so that one error covers them all. */
    private static Image sideBySide(List<Image> images) {
        Grid grid = images.get(0).grid();
        return Image.of(
                Grid.of(grid.box(), images.size() * grid.points(0), grid.points(1)),
                images.stream()
                        .flatMapToDouble(image -> Arrays.stream(image.values()))
                        .toArray());
    }
}
