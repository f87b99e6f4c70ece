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
import carleman.numerics.internal.LruCache;
import carleman.reduction.internal.ObservationTime;
import carleman.reduction.internal.ResolutionPlan;
import carleman.reduction.internal.ResolutionRequest;
import carleman.reduction.internal.sensors.Continuation;
import carleman.reduction.internal.sensors.PartialData;
import carleman.reduction.internal.traces.ModelGrid;
import carleman.reduction.internal.traces.PowerSpectrum;
import carleman.reduction.internal.traces.SourceSupport;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.ObjDoubleConsumer;

/**
 * Makes a {@link CompletedCauchyData} of frame after frame. Zeros in a gap would halve whatever is seen from one side only, and
 * interpolating between sparse sensors would smear what lies far from the centre. So a model of the wave gives the data
 * everywhere, and the sensors correct it. An instance belongs to one thread.
 */
public final class DataCompletion {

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
    private final LruCache<SensorLayout, Continuation> continuations = new LruCache<>(1);
    private final LruCache<SensorLayout, LeastSquaresFit> fits = new LruCache<>(1);

    public DataCompletion(Medium medium, Box domain, Choices choices, ObjDoubleConsumer<String> progress) {
        this.medium = medium;
        this.domain = domain;
        this.choices = choices;
        this.progress = progress;
    }

    /** Completes a frame. {@code method} solves Cauchy data at a resolution, for the rounds that some media need. */
    public CompletedCauchyData of(
            Measurement frame, SensorLayout layout, BiFunction<CauchyData, ResolutionPlan, CarlemanSolution> method) {
        return frame instanceof CauchyData data
                ? ofSides(data, layout, method)
                : ofTraces(frame.pressure(), layout, method);
    }

    private CompletedCauchyData ofSides(
            CauchyData data, SensorLayout layout, BiFunction<CauchyData, ResolutionPlan, CarlemanSolution> method) {
        if (data.measuredSides().length == data.sides()) {
            return CompletedCauchyData.of(data, ResolutionPlan.of(data, medium, choices.request));
        }
        ResolutionPlan plan = ResolutionPlan.of(data, medium, choices.request.withPartialView(choices.completes));
        PartialData gaps = new PartialData.OfSides(Frames.until(
                data,
                Math.max(
                        ObservationTime.BEYOND_WINDOW * plan.window(),
                        plan.horizon().span())));
        return choices.completes
                ? byRounds(
                        gaps,
                        plan,
                        layout,
                        SourceSupport.of(choices.support.orElse(data.sensors().box())),
                        method)
                : CompletedCauchyData.of(gaps.blank(), plan);
    }

    private CompletedCauchyData ofTraces(
            Traces traces, SensorLayout layout, BiFunction<CauchyData, ResolutionPlan, CarlemanSolution> method) {
        progress.accept("Finding the Cauchy data of the traces", 0);
        Continuation continuation = continuations.get(layout, found -> Continuation.of(found, medium));
        SourceSupport support = SourceSupport.of(choices.support, traces, layout, medium, domain);
        boolean large = isLarge(traces, layout, medium, support.box());
        boolean whole = !choices.completes || continuation.isWhole(traces, large ? ALIASED_AT_SIZE : ALIASED);
        boolean byFit = !whole && medium.isLinear() && (medium.isHomogeneous() || large);
        Continuation.Transfer route = continuation.route(
                traces, support, choices.request.withPartialView(!whole && !byFit && !layout.isClosed()));
        if (byFit) {
            return byFit(traces, route, layout, support);
        }
        CauchyData data = route.cauchyData().apply(route.used());
        ResolutionPlan plan = route.plan().withSpectrumOf(data, traces);
        return whole
                ? CompletedCauchyData.of(data, plan)
                : byRounds(new PartialData.OfTraces(layout, route, data), plan, layout, support, method);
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
    private CompletedCauchyData byFit(
            Traces traces, Continuation.Transfer route, SensorLayout layout, SourceSupport support) {
        LeastSquaresFit.Model model = new LeastSquaresFit.Model(
                ModelGrid.forFit(PowerSpectrum.of(traces), route.plan().band(), traces.time(), medium, support.box()),
                !medium.isHomogeneous());
        LeastSquaresFit.Fitted fitted = fits.get(
                        layout, found -> new LeastSquaresFit(found, medium, LeastSquaresFit.Options.DEFAULT))
                .fit(traces, support, model, done -> progress.accept("Completing the view", done));
        Traces residual = fitted.residual().get();
        return new CompletedCauchyData(
                route.cauchyData()
                        .apply(Frames.until(residual, route.used().time().duration())),
                route.plan(),
                Optional.of(fitted.field()),
                Optional.of(new CompletedCauchyData.Filling(traces, residual)));
    }

    private CompletedCauchyData byRounds(
            PartialData gaps,
            ResolutionPlan plan,
            SensorLayout layout,
            SourceSupport support,
            BiFunction<CauchyData, ResolutionPlan, CarlemanSolution> method) {
        PartialData.Filled filled =
                new IterativeCompletion(gaps, medium, data -> method.apply(data, plan)).run(layout, support, progress);
        return new CompletedCauchyData(
                filled.data(),
                plan,
                Optional.empty(),
                Optional.of(new CompletedCauchyData.Filling(gaps.measured(), filled.residual())));
    }
}
