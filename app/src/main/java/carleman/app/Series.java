package carleman.app;

import carleman.forward.CauchyData;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Measurement;
import carleman.forward.Medium;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.Frames;
import carleman.forward.internal.sensors.LayoutCache;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.imaging.Imager;
import carleman.imaging.check.Finding;
import carleman.imaging.internal.CarlemanSolution;
import carleman.imaging.internal.CompletedCauchyData;
import carleman.imaging.internal.DataMisfit;
import carleman.imaging.internal.ImageCheck;
import carleman.imaging.internal.ReconstructionInfo;
import carleman.imaging.internal.SimulationCheck;
import carleman.imaging.internal.Verdict;
import carleman.numerics.internal.Tensors;
import carleman.reduction.internal.ResolutionPlan;
import carleman.reduction.internal.traces.SourceSupport;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;

/**
 * Reconstructs a sequence of frames in constant memory. The resolution is chosen for each frame, so its image is
 * exactly the one that it would get alone. Frames with the same resolution reuse the setup. An instance is not
 * thread-safe, except as {@link #isConcurrent} allows.
 */
public final class Series implements Imager {
    /**
     * A nonlinear wave is not rescaled, because G is defined in the units of the data. This bound keeps its squares
     * within the range of a double.
     */
    private static final double LARGEST_NONLINEAR = 1e130;

    /**
     * The tolerance of the contraction in data completion and in fits. Greater accuracy would not change their misfits
     * noticeably.
     */
    private static final double ROUND_TOLERANCE = 1e-3;

    /** The Cauchy data of a frame, and the attempts to solve them. */
    private record Solved(CompletedCauchyData boundary, List<Attempt> attempts) {
        Attempt best() {
            return WeightSearch.best(attempts);
        }
    }

    private final Medium medium;
    private final Grid pixels;
    private final Settings settings;
    private final Consumer<Progress> listener;
    private final CauchyDataRecovery recovery;
    private final Pipeline pipeline;
    private final WeightSearch search;
    private final LayoutCache layouts = new LayoutCache();
    private final ImageCheck check;

    /** The λ that the latest round of a completion needed. Later rounds on the same frame start from it. */
    private double roundLambda;

    Series(Medium medium, Grid pixels, Settings settings, Consumer<Progress> listener, boolean checks) {
        this.medium = medium;
        this.pixels = pixels;
        this.settings = settings;
        this.listener = listener;
        check = new ImageCheck(medium, pixels.box(), checks);
        recovery = new CauchyDataRecovery(medium, pixels.box(), settings, layouts, listener, this::solveRound);
        pipeline = new Pipeline(medium, listener);
        search = new WeightSearch(medium, pipeline, listener);
    }

    @Override
    public Series withoutCheck() {
        return new Series(medium, pixels, settings.withVerdict(false), listener, false);
    }

    /** That holds for a linear wave in a uniform, lossless medium, on a disc or a ball. */
    @Override
    public boolean isConcurrent(Measurement frame) {
        return medium.isLinear() && recovery.isRound(frame);
    }

    /** Reconstructs one frame of traces on a ring, an arc, a sphere, a bowl or a box. */
    public Result run(Traces traces) {
        return run((Measurement) traces);
    }

    /** Reconstructs one frame of Cauchy data. */
    public Result run(CauchyData data) {
        return run((Measurement) data);
    }

    @Override
    public Result run(Measurement recorded) {
        SensorLayout layout = layouts.of(recorded);
        double factor = normaliser(recorded);
        Measurement frame = prepared(recorded, factor);
        Solved solved = solve(frame, settings);
        CompletedCauchyData boundary = solved.boundary;
        List<Attempt> attempts = solved.attempts;
        Attempt chosen = solved.best();
        Image image = Image.sampling(boundary.pressure(chosen.candidate()), pixels);
        settings.support()
                .ifPresent(box ->
                        Tensors.multiply(image.values(), SourceSupport.of(box).mask(layout, pixels.coordinates())));
        ReconstructionInfo info = new ReconstructionInfo.FromCauchyData(
                boundary,
                chosen.candidate(),
                chosen.dataMisfit(),
                settings.verdict(),
                search.searches(settings, pixels.dimension()),
                settings.support());
        Verdict verdict =
                check.judge(frame, layout, info, image).and(flattened(chosen)).and(withoutNeumann(recorded, frame));
        Tensors.scale(image.values(), 0, image.values().length, 1 / factor);
        return new Result(image, chosen, attempts, boundary.plan().spectrum().noiseLevel(), verdict);
    }

    /** Returns the part of a frame that the method can use, times a factor. */
    private Measurement prepared(Measurement recorded, double factor) {
        Frames.requireDimension(layouts.of(recorded), pixels.box());
        if (settings.weightLambda().orElse(0) > 0 && !settings.isFlatInSpace(pixels.dimension())) {
            throw new IllegalArgumentException(
                    "the weight in space and time cannot be combined with the paper's weight. Set only one.");
        }
        return Frames.scaled(factor, recovery.usable(recorded));
    }

    private Solved solve(Measurement frame, Settings given) {
        Solved first = solve(frame, given, 0);
        // The rounds of a completion are not checked, so under a flat weight they can all follow a wrong fixed point.
        if (first.best().trusted()
                || first.boundary.filling().isEmpty()
                || roundLambda > 0
                || !search.searches(given, pixels.dimension())) {
            return first;
        }
        Solved second = solve(frame, given, Double.MIN_NORMAL);
        return WeightSearch.best(List.of(first.best(), second.best())).equals(first.best()) ? first : second;
    }

    /** Recovers the Cauchy data of a frame, and searches for a weight from some λ on. */
    private Solved solve(Measurement frame, Settings given, double leastLambda) {
        roundLambda = leastLambda;
        CompletedCauchyData boundary = recovery.cauchyData(frame);
        boolean isMeasured = Frames.hasNeumann(frame) && boundary.filling().isEmpty();
        return new Solved(
                boundary,
                search.run(
                        boundary,
                        given,
                        roundLambda,
                        solution -> boundary.dataMisfit(dataMisfit(solution, isMeasured), medium)));
    }

    private static List<Finding> withoutNeumann(Measurement recorded, Measurement used) {
        return Frames.hasNeumann(recorded) == Frames.hasNeumann(used)
                ? List.of()
                : List.of(
                        Finding.of(
                                "not_modelled",
                                "The Neumann data were not used, so the image comes from the pressure alone. On a circle or a sphere they need sensors exactly on all of it,"
                                        + " a uniform medium without absorption, and neither carleman.lambda nor carleman.disc: false."));
    }

    private static List<Finding> flattened(Attempt attempt) {
        return attempt.isFlattened()
                ? List.of(Finding.of(
                        "settings",
                        String.format(
                                Locale.ROOT,
                                "The Carleman weight is too steep to solve with, and was flattened to a ratio of %.0f. Lower lambda.",
                                attempt.weightRatio())))
                : List.of();
    }

    /**
     * Returns only the {@linkplain Attempt#misfit misfit} of a frame, for a search over media. This is faster than a
     * run, which would try steeper weights and diagnose the misfit for every wrong medium.
     */
    public double misfit(Measurement recorded) {
        return solve(prepared(recorded, normaliser(recorded)), rough().withRemedies(false))
                .best()
                .misfit();
    }

    /** Reconstructs a frame as {@link #run} does, and returns the intermediate results of the method. */
    public Internals internals(Measurement recorded) {
        double factor = normaliser(recorded);
        Solved solved = solve(prepared(recorded, factor), settings);
        return new Internals(pipeline.solve(solved.boundary, solved.best().settings()), pixels).scaledBy(1 / factor);
    }

    private double normaliser(Measurement frame) {
        double peak = Frames.peak(frame);
        if (!medium.isLinear() && peak > 0 && Math.max(peak, 1 / peak) > LARGEST_NONLINEAR) {
            throw new IllegalArgumentException(String.format(
                    Locale.ROOT,
                    "the pressure peaks at %.3g, too far from 1 for the arithmetic of a nonlinear wave."
                            + " Check that the file was read with the right type, or state the data and G in another unit.",
                    peak));
        }
        return medium.isLinear() ? Tensors.normaliser(peak) : 1;
    }

    /**
     * Solves one round of an iterative completion. Those data belong to no real wave, so only convergence is required.
     */
    private CarlemanSolution solveRound(Measurement data, ResolutionPlan plan) {
        Attempt best = WeightSearch.best(search.run(
                CompletedCauchyData.of(data, plan),
                rough().withVerdict(false),
                roundLambda,
                solution -> DataMisfit.ofMinimiser(solution.candidate(), plan.spectrum())));
        roundLambda = best.settings().weightLambda().orElseThrow();
        return best.candidate();
    }

    private Settings rough() {
        return settings.withTolerance(Math.max(ROUND_TOLERANCE, settings.tolerance()));
    }

    /** @param isMeasured whether the Cauchy data were measured as such, so that a wall may lie behind the sensors */
    private DataMisfit dataMisfit(Pipeline.Solution solution, boolean isMeasured) {
        CompletedCauchyData boundary = solution.boundary();
        ResolutionPlan plan = boundary.plan();
        if (medium.isLinear() && solution.settings().weightLambda().orElseThrow() > 0) {
            // A steep weight hides any misfit where it is faint, so the data are tested under a flat one.
            Pipeline.Solution flat =
                    pipeline.solve(boundary, solution.settings().withWeightLambda(0));
            double change = solution.candidate()
                    .distanceFrom(flat.candidate(), plan.observation().box());
            // What completion leaves is mostly noise, and a small part of the image.
            return dataMisfit(flat, isMeasured).withSpread(boundary.known().isPresent() ? 0 : change);
        }
        if (medium.isLinear() || !settings.verdict()) {
            return DataMisfit.ofMinimiser(solution.candidate(), plan.spectrum());
        }
        listener.accept(new Progress("Simulating from the result, to check it", 0));
        SimulationCheck simulated = SimulationCheck.of(
                solution.candidate(),
                boundary.data(),
                plan,
                () -> isMeasured
                        ? solution.system()
                                .interiorMisfit(solution.fixedPoint().values().get())
                        : Double.NaN);
        return simulated
                .resampledData()
                .map(data -> simulated.misfit(pipeline.solve(CompletedCauchyData.of(data, plan), solution.settings())
                        .candidate()
                        .pressure()))
                .orElseGet(simulated::misfit);
    }
}
