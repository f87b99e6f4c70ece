package carleman.app;

import carleman.forward.CauchyData;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Measurement;
import carleman.forward.Medium;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.Frames;
import carleman.forward.internal.sensors.Layouts;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.imaging.Imager;
import carleman.imaging.check.Finding;
import carleman.imaging.internal.Agreement;
import carleman.imaging.internal.Candidate;
import carleman.imaging.internal.Check;
import carleman.imaging.internal.Claim;
import carleman.imaging.internal.Verdict;
import carleman.imaging.internal.ViewCompletion;
import carleman.imaging.internal.WholeView;
import carleman.numerics.internal.Tensors;
import carleman.reduction.internal.Plan;
import carleman.reduction.internal.traces.Support;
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
    private final Layouts layouts = new Layouts();
    private final ViewCompletion completion;
    private final Check check;

    Series(Medium medium, Grid pixels, Settings settings, Consumer<Progress> listener) {
        this.medium = medium;
        this.pixels = pixels;
        this.settings = settings;
        this.listener = listener;
        pipeline = new Pipeline(medium, listener);
        check = new Check(medium, pixels.box());
        completion = new ViewCompletion(
                medium,
                pixels.box(),
                new ViewCompletion.Choices(settings.request(), settings.support(), settings.completion()),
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
        WholeView view = completion.of(frame, layout, this::unchecked);
        List<Attempt> attempts =
                attempts(view, settings, (candidate, used) -> view.agreement(agreement(candidate, view, used), medium));
        Attempt chosen = best(attempts);
        Image image = Image.sampling(view.pressure(chosen.candidate()), pixels);
        settings.support()
                .ifPresent(
                        box -> Tensors.multiply(image.values(), Support.of(box).mask(layout, pixels.coordinates())));
        Claim claim = new Claim.FromCauchyData(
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
        WholeView view = completion.of(Frames.scaled(normaliser(recorded), recorded), layout, this::unchecked);
        Attempt settled = best(attempts(
                view,
                rough().withRemedies(false),
                (candidate, used) ->
                        Agreement.ofMinimiser(candidate, view.plan().spectrum())));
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
    private Candidate unchecked(CauchyData data, Plan plan) {
        return best(attempts(
                        WholeView.of(data, plan),
                        rough(),
                        (candidate, used) -> Agreement.ofMinimiser(candidate, plan.spectrum())))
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
    private List<Attempt> attempts(WholeView view, Settings given, BiFunction<Candidate, Settings, Agreement> judge) {
        Plan plan = view.plan();
        List<Attempt> attempts = new ArrayList<>();
        for (Remedy remedy : Remedy.ladder(given.filledIn(plan), plan.horizon())) {
            if (!attempts.isEmpty()) {
                listener.accept(new Progress("Not trusted; trying " + remedy.name(), 0));
            }
            Pipeline.Solution solution =
                    pipeline.solve(view.data(), remedy.settings(), view.known().isPresent());
            Agreement agreement = judge.apply(solution.candidate(), remedy.settings());
            attempts.add(new Attempt(remedy.name(), remedy.settings(), solution, agreement));
            if (agreement.trusted()) {
                break;
            }
        }
        return attempts;
    }

    private Agreement agreement(Candidate candidate, WholeView view, Settings used) {
        Plan plan = view.plan();
        if (medium.isLinear() || !settings.verdict()) {
            return Agreement.ofMinimiser(candidate, plan.spectrum());
        }
        listener.accept(new Progress("Simulating from the result, to check it", 0));
        return Agreement.bySimulation(
                candidate,
                view.data(),
                medium,
                plan.spectrum(),
                other -> pipeline.solve(other, used, false).candidate().pressure());
    }
}
