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
import carleman.imaging.internal.DataCompletion;
import carleman.imaging.internal.DataMisfit;
import carleman.imaging.internal.ImageCheck;
import carleman.imaging.internal.ReconstructionInfo;
import carleman.imaging.internal.Verdict;
import carleman.numerics.internal.Tensors;
import carleman.reduction.internal.ResolutionPlan;
import carleman.reduction.internal.traces.SourceSupport;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;
import java.util.function.Consumer;

/**
 * Reconstructs frame after frame in constant memory. Each frame gets the resolution that it calls for, and so the very
 * image that it would get alone; like frames share their setup. An instance belongs to one thread.
 */
public final class Series implements Imager {
    /** G sees the data's own units, so a nonlinear wave is not rescaled. Its squares must stay well within a double. */
    private static final double LARGEST_NONLINEAR = 1e130;

    /** The next round of a completion would undo a finer contraction than this, and a misfit would not show it. */
    private static final double ROUND_TOLERANCE = 1e-3;

    private final Medium medium;
    private final Grid pixels;
    private final Settings settings;
    private final Consumer<Progress> listener;
    private final Pipeline pipeline;
    private final LayoutCache layouts = new LayoutCache();
    private final DataCompletion completion;
    private final ImageCheck check;

    Series(Medium medium, Grid pixels, Settings settings, Consumer<Progress> listener) {
        this.medium = medium;
        this.pixels = pixels;
        this.settings = settings;
        this.listener = listener;
        pipeline = new Pipeline(medium, listener);
        check = new ImageCheck(medium, pixels.box());
        completion = new DataCompletion(
                medium,
                pixels.box(),
                new DataCompletion.Choices(settings.request(), settings.support(), settings.completion()),
                (stage, done) -> listener.accept(new Progress(stage, done)));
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
        CompletedCauchyData view = completion.of(frame, layout, this::unchecked);
        List<Attempt> attempts =
                attempts(view, settings, (candidate, used) -> view.agreement(agreement(candidate, view, used), medium));
        Attempt chosen = best(attempts);
        Image image = Image.sampling(view.pressure(chosen.candidate()), pixels);
        settings.support()
                .ifPresent(box ->
                        Tensors.multiply(image.values(), SourceSupport.of(box).mask(layout, pixels.coordinates())));
        ReconstructionInfo claim = new ReconstructionInfo.FromCauchyData(
                view, chosen.candidate(), chosen.agreement(), settings.verdict(), attempts.size(), settings.support());
        Verdict verdict = check.judge(frame, layout, claim, image).and(flattened(chosen));
        Tensors.scale(image.values(), 0, image.values().length, 1 / factor);
        return new Result(image, chosen, attempts, view.plan().spectrum().noiseLevel(), verdict);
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
     * Returns the {@linkplain Attempt#misfit misfit} of a frame alone, for a search over media. That is faster than a
     * run, which would try remedies and look for causes wherever the medium is wrong.
     */
    public double misfit(Measurement recorded) {
        SensorLayout layout = layouts.of(recorded);
        Frames.requireDimension(layout, pixels.box());
        CompletedCauchyData view =
                completion.of(Frames.scaled(normaliser(recorded), recorded), layout, this::unchecked);
        Attempt settled = best(attempts(
                view,
                rough().withRemedies(false),
                (candidate, used) ->
                        DataMisfit.ofMinimiser(candidate, view.plan().spectrum())));
        return view.agreement(agreement(settled.candidate(), view, settled.settings()), medium)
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
     * Solves data that are still being completed. No wave has those, so only the iteration's convergence is asked for.
     */
    private CarlemanSolution unchecked(CauchyData data, ResolutionPlan plan) {
        return best(attempts(
                        CompletedCauchyData.of(data, plan),
                        rough(),
                        (candidate, used) -> DataMisfit.ofMinimiser(candidate, plan.spectrum())))
                .candidate();
    }

    private Settings rough() {
        return settings.withTolerance(Math.max(ROUND_TOLERANCE, settings.tolerance()));
    }

    private static Attempt best(List<Attempt> attempts) {
        return Collections.min(
                attempts,
                Comparator.comparing((Attempt a) -> !a.trusted())
                        .thenComparingDouble(a -> a.agreement().excess()));
    }

    /** Tries the user's settings and then the remedies, until one is trusted. */
    private List<Attempt> attempts(
            CompletedCauchyData view, Settings given, BiFunction<CarlemanSolution, Settings, DataMisfit> judge) {
        ResolutionPlan plan = view.plan();
        List<Attempt> attempts = new ArrayList<>();
        for (Remedy remedy : Remedy.ladder(given.filledIn(plan), plan.horizon())) {
            if (!attempts.isEmpty()) {
                listener.accept(new Progress("Not trusted; trying " + remedy.name(), 0));
            }
            Pipeline.Solution solution =
                    pipeline.solve(view.data(), remedy.settings(), view.known().isPresent());
            DataMisfit agreement = judge.apply(solution.candidate(), remedy.settings());
            attempts.add(new Attempt(remedy.name(), remedy.settings(), solution, agreement));
            if (agreement.trusted()) {
                break;
            }
        }
        return attempts;
    }

    private DataMisfit agreement(CarlemanSolution candidate, CompletedCauchyData view, Settings used) {
        ResolutionPlan plan = view.plan();
        if (medium.isLinear() || !settings.verdict()) {
            return DataMisfit.ofMinimiser(candidate, plan.spectrum());
        }
        listener.accept(new Progress("Simulating from the result, to check it", 0));
        return DataMisfit.bySimulation(
                candidate,
                view.data(),
                medium,
                plan.spectrum(),
                other -> pipeline.solve(other, used, false).candidate().pressure());
    }
}
