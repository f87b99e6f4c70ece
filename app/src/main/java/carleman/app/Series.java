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
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Reconstructs a sequence of frames in constant memory. The resolution is chosen for each frame, so its image is
 * exactly the one that it would get alone. Frames with the same resolution reuse the setup. An instance is not
 * thread-safe.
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

    private final Medium medium;
    private final Grid pixels;
    private final Settings settings;
    private final Consumer<Progress> listener;
    private final Pipeline pipeline;
    private final LayoutCache layouts = new LayoutCache();
    private final ImageCheck check;

    Series(Medium medium, Grid pixels, Settings settings, Consumer<Progress> listener, boolean checks) {
        this.medium = medium;
        this.pixels = pixels;
        this.settings = settings;
        this.listener = listener;
        check = new ImageCheck(medium, pixels.box(), checks);
        pipeline = new Pipeline(
                medium,
                new CauchyDataRecovery(medium, pixels.box(), settings, layouts, listener, this::solveRound),
                listener);
    }

    @Override
    public Series withoutCheck() {
        return new Series(medium, pixels, settings.withVerdict(false), listener, false);
    }

    /** Reconstructs one frame of pressure on a ring, an arc or a box. */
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
        Frames.requireDimension(layout, pixels.box());
        double factor = normaliser(recorded);
        Measurement frame = Frames.scaled(factor, recorded);
        Pipeline.Solution first = pipeline.solve(frame, settings);
        CompletedCauchyData boundary = first.boundary();
        List<Attempt> attempts =
                withRemedies(first, solution -> boundary.dataMisfit(dataMisfit(solution, boundary.plan()), medium));
        Attempt chosen = best(attempts);
        Image image = Image.sampling(boundary.pressure(chosen.candidate()), pixels);
        settings.support()
                .ifPresent(box ->
                        Tensors.multiply(image.values(), SourceSupport.of(box).mask(layout, pixels.coordinates())));
        ReconstructionInfo info = new ReconstructionInfo.FromCauchyData(
                boundary,
                chosen.candidate(),
                chosen.dataMisfit(),
                settings.verdict(),
                attempts.size(),
                settings.support());
        Verdict verdict = check.judge(frame, layout, info, image).and(flattened(chosen));
        Tensors.scale(image.values(), 0, image.values().length, 1 / factor);
        return new Result(image, chosen, attempts, boundary.plan().spectrum().noiseLevel(), verdict);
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
     * run, which would try remedies and diagnose the misfit for every wrong medium.
     */
    public double misfit(Measurement recorded) {
        SensorLayout layout = layouts.of(recorded);
        Frames.requireDimension(layout, pixels.box());
        Pipeline.Solution solution = pipeline.solve(Frames.scaled(normaliser(recorded), recorded), rough());
        CompletedCauchyData boundary = solution.boundary();
        return boundary.dataMisfit(dataMisfit(solution, boundary.plan()), medium)
                .misfit();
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
    private CarlemanSolution solveRound(CauchyData data, ResolutionPlan plan) {
        Pipeline.Solution first = pipeline.solve(data, rough().filledIn(plan));
        return best(withRemedies(first, solution -> DataMisfit.ofMinimiser(solution.candidate(), plan.spectrum())))
                .candidate();
    }

    private Settings rough() {
        return settings.withTolerance(Math.max(ROUND_TOLERANCE, settings.tolerance()));
    }

    private static Attempt best(List<Attempt> attempts) {
        return Collections.min(
                attempts,
                Comparator.comparing((Attempt a) -> !a.trusted())
                        .thenComparingDouble(a -> a.dataMisfit().excess()));
    }

    /** Assesses the first solution, and then tries one remedy after another until a solution is trusted. */
    private List<Attempt> withRemedies(Pipeline.Solution first, Function<Pipeline.Solution, DataMisfit> assess) {
        List<Attempt> attempts = new ArrayList<>(List.of(new Attempt("", first, assess.apply(first))));
        for (Remedy remedy : Remedy.of(first.settings(), first.boundary().plan().observation())) {
            if (attempts.get(attempts.size() - 1).trusted()) {
                break;
            }
            listener.accept(new Progress("Not trusted; trying " + remedy.name(), 0));
            Pipeline.Solution solution = pipeline.solve(first.boundary().data(), remedy.settings());
            attempts.add(new Attempt(remedy.name(), solution, assess.apply(solution)));
        }
        return attempts;
    }

    private DataMisfit dataMisfit(Pipeline.Solution solution, ResolutionPlan plan) {
        if (medium.isLinear() || !settings.verdict()) {
            return DataMisfit.ofMinimiser(solution.candidate(), plan.spectrum());
        }
        listener.accept(new Progress("Simulating from the result, to check it", 0));
        SimulationCheck simulated =
                SimulationCheck.of(solution.candidate(), solution.boundary().data(), medium, plan.spectrum());
        return simulated
                .resampledData()
                .map(data -> simulated.misfit(
                        pipeline.solve(data, solution.settings()).candidate().pressure()))
                .orElseGet(simulated::misfit);
    }
}
