package carleman.imaging.internal;

import carleman.forward.Box;
import carleman.forward.CauchyData;
import carleman.forward.Measurement;
import carleman.forward.Medium;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.Frames;
import carleman.forward.internal.sensors.RingLayout;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.forward.internal.sensors.WaveOperators;
import carleman.numerics.internal.Recent;
import carleman.reduction.internal.Horizon;
import carleman.reduction.internal.Plan;
import carleman.reduction.internal.ResolutionRequest;
import carleman.reduction.internal.sensors.Continuation;
import carleman.reduction.internal.sensors.Gaps;
import carleman.reduction.internal.traces.ModelGrid;
import carleman.reduction.internal.traces.PowerSpectrum;
import carleman.reduction.internal.traces.Support;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.ObjDoubleConsumer;

/**
 * Makes a {@link WholeView} of frame after frame. Zeros in a gap would halve whatever is seen from one side only, and
 * interpolating between sparse sensors would smear what lies far from the centre. So a model of the wave gives the data
 * everywhere, and the sensors correct it. An instance belongs to one thread.
 */
public final class ViewCompletion {

    /**
     * What the user has chosen.
     *
     * @param completes whether gaps are to be filled at all
     */
    public record Choices(ResolutionRequest request, Optional<Box> support, boolean completes) {}

    /**
     * The share of the traces' norm that a whole view may alias, and that where the rays which would mend it err as
     * much.
     */
    private static final double ALIASED = 1e-3;

    private static final double ALIASED_AT_SIZE = 0.03;

    private final Medium medium;
    private final Box domain;
    private final Choices choices;
    private final ObjDoubleConsumer<String> progress;
    private final Recent<SensorLayout, Continuation> continuations = new Recent<>(1);
    private final Recent<SensorLayout, WaveFit> fits = new Recent<>(1);

    public ViewCompletion(Medium medium, Box domain, Choices choices, ObjDoubleConsumer<String> progress) {
        this.medium = medium;
        this.domain = domain;
        this.choices = choices;
        this.progress = progress;
    }

    /** Completes a frame. {@code method} solves Cauchy data at a resolution, for the rounds that some media need. */
    public WholeView of(Measurement frame, SensorLayout layout, BiFunction<CauchyData, Plan, Candidate> method) {
        return frame instanceof CauchyData data
                ? ofSides(data, layout, method)
                : ofTraces(frame.pressure(), layout, method);
    }

    private WholeView ofSides(CauchyData data, SensorLayout layout, BiFunction<CauchyData, Plan, Candidate> method) {
        if (data.measuredSides().length == data.sides()) {
            return WholeView.of(data, Plan.of(data, medium, choices.request));
        }
        Plan plan = Plan.of(data, medium, choices.request.withPartialView(choices.completes));
        Gaps gaps = new Gaps.OfSides(Frames.until(
                data,
                Math.max(Horizon.BEYOND_WINDOW * plan.window(), plan.horizon().span())));
        return choices.completes
                ? byRounds(
                        gaps,
                        plan,
                        layout,
                        Support.of(choices.support.orElse(data.sensors().box())),
                        method)
                : WholeView.of(gaps.blank(), plan);
    }

    private WholeView ofTraces(Traces traces, SensorLayout layout, BiFunction<CauchyData, Plan, Candidate> method) {
        progress.accept("Finding the Cauchy data of the traces", 0);
        Continuation continuation = continuations.get(layout, found -> Continuation.of(found, medium));
        Support support = Support.of(choices.support, traces, layout, medium, domain);
        boolean large = isLarge(traces, layout, medium, support.box());
        boolean whole = !choices.completes || continuation.isWhole(traces, large ? ALIASED_AT_SIZE : ALIASED);
        boolean byFit = !whole && medium.isLinear() && (medium.isHomogeneous() || large);
        Continuation.Route route = continuation.route(
                traces, support, choices.request.withPartialView(!whole && !byFit && !layout.isClosed()));
        if (byFit) {
            return byFit(traces, route, layout, support);
        }
        CauchyData data = route.cauchyData().apply(route.used());
        Plan plan = route.plan().withSpectrumOf(data, traces);
        return whole
                ? WholeView.of(data, plan)
                : byRounds(new Gaps.OfTraces(layout, route, data), plan, layout, support, method);
    }

    /** Tells whether a view needs completing, and is so large that only rays can do that in a medium which varies. */
    public static boolean needsRays(Traces traces, SensorLayout layout, Medium medium, Box box) {
        return isLarge(traces, layout, medium, box)
                && !Continuation.of(layout, medium).isWhole(traces, ALIASED_AT_SIZE);
    }

    private static boolean isLarge(Traces traces, SensorLayout layout, Medium medium, Box box) {
        return layout instanceof RingLayout
                && medium.isLinear()
                && !medium.isHomogeneous()
                && WaveOperators.needsRays(
                        ModelGrid.forFit(PowerSpectrum.of(traces), traces.time(), medium, box),
                        medium,
                        traces.sensors(),
                        traces.time());
    }

    /**
     * In a homogeneous linear medium, or by rays, least squares find the model at once. Its own Cauchy data would only
     * give it back, so it is enough to solve for those of the residual.
     */
    private WholeView byFit(Traces traces, Continuation.Route route, SensorLayout layout, Support support) {
        WaveFit.Model model = new WaveFit.Model(
                ModelGrid.forFit(PowerSpectrum.of(traces), route.plan().band(), traces.time(), medium, support.box()),
                !medium.isHomogeneous());
        WaveFit.Fitted fitted = fits.get(layout, found -> new WaveFit(found, medium, WaveFit.Options.DEFAULT))
                .fit(traces, support, model, done -> progress.accept("Completing the view", done));
        Traces residual = fitted.residual().get();
        return new WholeView(
                route.cauchyData()
                        .apply(Frames.until(residual, route.used().time().duration())),
                route.plan(),
                Optional.of(fitted.field()),
                Optional.of(new WholeView.Filling(traces, residual)));
    }

    private WholeView byRounds(
            Gaps gaps,
            Plan plan,
            SensorLayout layout,
            Support support,
            BiFunction<CauchyData, Plan, Candidate> method) {
        Gaps.Filled filled = new Rounds(gaps, medium, data -> method.apply(data, plan)).run(layout, support, progress);
        return new WholeView(
                filled.data(),
                plan,
                Optional.empty(),
                Optional.of(new WholeView.Filling(gaps.measured(), filled.residual())));
    }
}
