package carleman.app.internal.job;

import static carleman.app.internal.scan.CommonSettings.with;

import carleman.app.Progress;
import carleman.app.internal.config.Configuration;
import carleman.app.internal.config.Documents;
import carleman.app.internal.config.Quantity;
import carleman.app.internal.config.Setting;
import carleman.app.internal.report.Axis;
import carleman.app.internal.report.Fonts;
import carleman.app.internal.report.LinePlot;
import carleman.app.internal.report.Page;
import carleman.app.internal.scan.CommonSettings;
import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.io.internal.NdArray;
import carleman.io.internal.Npy;
import carleman.solver.CarlemanWeight;
import carleman.solver.Convergence;
import carleman.solver.elliptic.EllipticProblem;
import carleman.solver.elliptic.EllipticSolution;
import carleman.solver.elliptic.EllipticSolver;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** {@code carleman solve}: a quasilinear elliptic problem with Cauchy data. */
public final class SolveJob {
    /** The misfit, beyond what noise explains, at which the data are taken not to belong to the solution. */
    private static final double LARGE_MISFIT = 0.05;

    private final Equation equation;
    private final List<Image> components;
    private final List<Image> truth;
    private final Outcome outcome;

    private SolveJob(Configuration config, Consumer<Progress> progress) {
        equation = new Equation(config);
        Box box = equation.grid().box();
        double[] low = {box.axis(0).low(), box.axis(1).low()};
        double[] high = {box.axis(0).high(), box.axis(1).high()};
        CarlemanWeight weight = CommonSettings.weight(config, low, high);
        EllipticSolver solver = solver(config.get("carleman"), weight);
        EllipticProblem problem = equation.problem();
        truth = equation.truth();
        progress.accept(new Progress("Factoring on " + equation.grid().counts() + " points", 0));
        long start = System.nanoTime();
        AtomicInteger count = new AtomicInteger();
        EllipticSolution solution = config.get("carleman.lambda")
                .blame(() -> solver.solve(
                        problem,
                        change -> progress.accept(new Progress(
                                "Iteration " + count.incrementAndGet() + ": change " + Axis.text(change, 2),
                                Math.max(0, Math.min(1, -Math.log10(change) / 9))))));
        components = IntStream.range(0, equation.unknowns().size())
                .mapToObj(c -> Image.of(
                        equation.grid(),
                        Arrays.stream(solution.values(c))
                                .map(v -> Double.isFinite(v) ? v : 0)
                                .toArray()))
                .toList();
        Convergence convergence = solution.convergence();
        boolean smoothing = config.get("carleman.smoothing").flag(true);
        boolean fits = solution.misfit() <= LARGE_MISFIT + 3 * solution.noiseLevel();
        boolean trusted =
                convergence.settled() && (fits || !smoothing || convergence.status() == Convergence.Status.CONVERGED);
        outcome = Outcome.of(
                components.get(0),
                trusted,
                convergence.iterations(),
                solution.misfit(),
                warnings(config, solution, fits),
                "iteration",
                convergence.status().name().toLowerCase(Locale.ROOT),
                "contraction_factor",
                convergence.contractionFactor(),
                "noise_level",
                solution.noiseLevel(),
                "history",
                convergence.changes(),
                "settings",
                Documents.of(
                        "points",
                        equation.grid().counts(),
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
                        config.get("carleman.acceleration").flag(true)),
                "seconds",
                (System.nanoTime() - start) / 1e9);
        if (!truth.isEmpty()) {
            outcome.facts().putAll(Metrics.of(sideBySide(components), sideBySide(truth)));
        }
    }

    private EllipticSolver solver(Setting section, CarlemanWeight weight) {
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

    private static List<String> warnings(Configuration config, EllipticSolution solution, boolean fits) {
        if (!solution.convergence().settled()) {
            return List.of(
                    "Do not trust this solution: the iteration "
                            + (solution.convergence().status() == Convergence.Status.DIVERGED
                                    ? "diverged"
                                    : "did not converge")
                            + ". Try a stronger weight (carleman: {lambda: 20, beta: 1}, with a center about 1.5 outside the domain), "
                            + (config.get("carleman.acceleration").flag(true) ? "" : "carleman.acceleration: true, ")
                            + "a carleman.cutoff above the solution's size, a better carleman.initial_guess, or more carleman.max_iterations.");
        }
        return fits
                ? List.of()
                : List.of("The misfit is large (" + Axis.text(solution.misfit(), 2)
                        + "): the result does not satisfy the equation and"
                        + " both kinds of data at once. Likely causes are noise that was not smoothed, Neumann data that are not A∇u·ν with"
                        + " the outward normal, a wrong fixed point, too few points, or too large a lambda.");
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

    /** Solves a configuration, and writes nothing. The image is the first unknown. */
    public static Outcome evaluate(Configuration config, Consumer<Progress> progress) {
        return new SolveJob(config, progress).outcome;
    }

    public static Completion run(Request request) throws IOException {
        try (OutputFolder folder = new OutputFolder(request)) {
            long started = System.nanoTime();
            return new SolveJob(request.config(), request.progress()).write(request, folder, started);
        }
    }

    private Completion write(Request request, OutputFolder folder, long started) throws IOException {
        Outcome whole = outcome.warned(Fonts.warnings());
        String yaml = request.config()
                .with(Map.of("points", equation.grid().counts()))
                .toYaml();
        folder.write("config.yaml", yaml);
        Npy.write(folder.file("solution.npy"), stacked(components));
        Page page = new Page("Solution of " + request.name());
        String verdict = whole.trusted() ? "Solved" : "NOT TO BE TRUSTED";
        String factor = "contraction factor " + Axis.text(whole.number("contraction_factor"), 2);
        page.verdict(whole.trusted(), verdict + " (" + whole.figures() + ").", whole.warnings());
        List<Comparison> comparisons = new ArrayList<>();
        for (int c = 0; c < components.size(); c++) {
            String name = equation.unknowns().get(c);
            Comparison comparison = new Comparison(
                    name,
                    components.get(c),
                    truth.isEmpty() ? Optional.empty() : Optional.of(truth.get(c)),
                    Axis.of(equation.grid().box(), "xy", false));
            comparisons.add(comparison);
            byte[] picture = comparison.picture("Solution " + name + (whole.trusted() ? "" : " (NOT TRUSTED)"));
            page.picture(picture, "The computed " + name + ".");
            folder.write(c == 0 ? "image.png" : "image-" + (c + 1) + ".png", picture);
            if (!truth.isEmpty()) {
                folder.write(c == 0 ? "error.png" : "error-" + (c + 1) + ".png", comparison.error());
            }
        }
        if (!truth.isEmpty()) {
            Npy.write(
                    folder.file("error.npy"),
                    stacked(IntStream.range(0, truth.size())
                            .mapToObj(c -> Metrics.difference(components.get(c), truth.get(c)))
                            .toList()));
        }
        comparisons.forEach(comparison -> comparison.addTo(page));
        page.heading("Data");
        page.plot(boundaryPlot(), "The Dirichlet data as they were imposed, after any smoothing.");
        page.heading("Convergence");
        byte[] history = LinePlot.history("Observed " + factor, "relative change", whole.history())
                .png();
        folder.write("convergence.png", history);
        folder.write(
                "convergence.csv",
                IntStream.range(0, whole.history().size())
                        .mapToObj(i -> (i + 1) + "," + whole.history().get(i) + "\n")
                        .collect(Collectors.joining("", "iteration,relative_change\n", "")));
        page.picture(history, "The change that Φ makes to each iterate.");
        page.heading("Settings");
        page.records(List.of(Documents.map(whole.facts().get("settings"))));
        page.code(yaml);
        folder.write("report.html", page.html());
        whole.facts()
                .put(
                        "timings",
                        Documents.of(
                                "solution",
                                Documents.number(whole.facts().remove("seconds")),
                                "total",
                                (System.nanoTime() - started) / 1e9));
        folder.commit(whole.facts());
        return new Completion(
                whole.trusted(),
                verdict + ": " + whole.figures() + ", " + factor + "\nPicture: "
                        + request.out().resolve("image.png") + "\nReport:  "
                        + request.out().resolve("report.html"),
                whole.warnings());
    }

    private LinePlot boundaryPlot() {
        Image u = components.get(0);
        List<LinePlot.Curve> curves = new ArrayList<>();
        for (int side = 0; side < 4; side++) {
            double[][] points = u.grid().side(side);
            curves.add(new LinePlot.Curve(
                    List.of("x−", "x+", "y−", "y+").get(side), points[1 - side / 2], u.sample(points)));
        }
        return new LinePlot(
                "On the four sides",
                "position along the side",
                equation.unknowns().get(0),
                false,
                curves,
                List.of());
    }

    /** Returns [y, x], or [unknown, y, x] for a system. */
    private static NdArray stacked(List<Image> images) {
        Grid grid = images.get(0).grid();
        return NdArray.stack(
                        images.stream().map(image -> NdArray.of(image).values()).toArray(double[][]::new),
                        images.size(),
                        grid.points(1),
                        grid.points(0))
                .squeezed();
    }
}
