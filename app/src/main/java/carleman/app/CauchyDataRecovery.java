package carleman.app;

import carleman.forward.Box;
import carleman.forward.CauchyData;
import carleman.forward.Measurement;
import carleman.forward.Medium;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.Frames;
import carleman.forward.internal.sensors.LayoutCache;
import carleman.forward.internal.sensors.RoundLayout;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.imaging.internal.CarlemanSolution;
import carleman.imaging.internal.CompletedCauchyData;
import carleman.imaging.internal.DataCompletion;
import carleman.imaging.internal.IterativeCompletion;
import carleman.numerics.internal.LruCache;
import carleman.reduction.internal.ObservationTime;
import carleman.reduction.internal.ResolutionPlan;
import carleman.reduction.internal.ResolutionRequest;
import carleman.reduction.internal.sensors.CauchySource;
import carleman.reduction.internal.sensors.Continuation;
import carleman.reduction.internal.sensors.ContinuedPressure;
import carleman.reduction.internal.sensors.PartialData;
import carleman.reduction.internal.sensors.RoundArray;
import carleman.reduction.internal.traces.SourceSupport;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.ObjDoubleConsumer;

/**
 * The first step of the Carleman method: it turns what the sensors measured into Cauchy data on a closed boundary.
 *
 * <p>Pressure traces are first continued through the exterior medium, which gives the missing normal derivative. If the
 * view is partial or sparse, a model of the wave then completes the data; see {@link DataCompletion}. An instance
 * caches the setup of the latest layout. Threads may share it for a linear wave on a disc or a ball.
 */
final class CauchyDataRecovery {
    private final Medium medium;
    private final Box domain;
    private final Settings settings;
    private final LayoutCache layouts;
    private final ObjDoubleConsumer<String> progress;
    private final DataCompletion completion;
    private final BiFunction<Measurement, ResolutionPlan, CarlemanSolution> reconstruction;
    private final LruCache<SensorLayout, Continuation> continuations = new LruCache<>(1);

    /** @param reconstruction solves whole Cauchy data at a resolution, once in each round of an iterative completion */
    CauchyDataRecovery(
            Medium medium,
            Box domain,
            Settings settings,
            LayoutCache layouts,
            Consumer<Progress> listener,
            BiFunction<Measurement, ResolutionPlan, CarlemanSolution> reconstruction) {
        this.medium = medium;
        this.domain = domain;
        this.settings = settings;
        this.layouts = layouts;
        this.reconstruction = reconstruction;
        progress = (stage, done) -> listener.accept(new Progress(stage, done));
        completion = new DataCompletion(medium);
    }

    /** Returns a frame without its normal derivative if no discretisation can use that. The pressure then has to do. */
    Measurement usable(Measurement frame) {
        return frame instanceof CauchyData
                        || !Frames.hasNeumann(frame)
                        || (allowsRound() && RoundArray.suits(medium) && RoundArray.isBoundary(layouts.of(frame)))
                ? frame
                : frame.pressure();
    }

    /** Returns whether the Cauchy data of a frame will lie on a circle or a sphere. */
    boolean isRound(Measurement frame) {
        return allowsRound() && RoundArray.suits(medium) && layouts.of(frame) instanceof RoundLayout;
    }

    private boolean allowsRound() {
        return settings.allowsRound(domain.dimension());
    }

    /** Takes a {@link #usable} frame. Cauchy data on a whole boundary pass unchanged. */
    CompletedCauchyData cauchyData(Measurement frame) {
        ResolutionRequest request = settings.request();
        if (!Frames.hasNeumann(frame)) {
            return fromTraces(frame.pressure(), request);
        }
        ObservationTime observation = ObservationTime.of(frame, layouts.of(frame), medium);
        return frame instanceof CauchyData data && data.measuredSides().length < data.sides()
                ? fromSides(data, ResolutionPlan.of(data, observation, request.withPartialView(settings.completion())))
                : CompletedCauchyData.of(frame, ResolutionPlan.of(frame, observation, request));
    }

    private CompletedCauchyData fromSides(CauchyData data, ResolutionPlan plan) {
        double needed = Math.max(
                ObservationTime.BEYOND_WINDOW * plan.window(),
                plan.observation().span());
        PartialData partial = new PartialData.OfSides(Frames.until(data, needed));
        SourceSupport support =
                SourceSupport.of(settings.support().orElse(data.sensors().box()));
        return settings.completion()
                ? iterate(partial, plan, layouts.of(data), support)
                : CompletedCauchyData.of(partial.blank(), plan);
    }

    private CompletedCauchyData fromTraces(Traces traces, ResolutionRequest request) {
        progress.accept("Finding the Cauchy data of the traces", 0);
        SensorLayout layout = layouts.of(traces);
        Continuation continuation = continuations.get(layout, found -> Continuation.of(found, medium, allowsRound()));
        SourceSupport support = SourceSupport.of(settings.support(), traces, layout, medium, domain);
        DataCompletion.Method method = settings.completion()
                ? completion.choose(traces, layout, continuation, support.box())
                : DataCompletion.Method.NONE;
        boolean iterates = method == DataCompletion.Method.ITERATION;
        Continuation.Transfer transfer =
                continuation.route(traces, support, request.withPartialView(iterates && !layout.isClosed()));
        if (method == DataCompletion.Method.LEAST_SQUARES) {
            return completion.byLeastSquares(
                    traces, transfer, layout, support, done -> progress.accept("Completing the view", done));
        }
        CauchySource source = transfer.cauchyData().apply(transfer.used());
        if (source instanceof ContinuedPressure && medium.isLinear()) {
            return CompletedCauchyData.from(source, transfer.plan().withNoiseInBand());
        }
        Measurement continued = source.data();
        ResolutionPlan plan = transfer.plan().withSpectrumOf(continued, traces);
        return iterates
                ? iterate(new PartialData.OfTraces(layout, transfer, continued), plan, layout, support)
                : CompletedCauchyData.of(continued, plan);
    }

    private CompletedCauchyData iterate(
            PartialData partial, ResolutionPlan plan, SensorLayout layout, SourceSupport support) {
        IterativeCompletion iteration = new IterativeCompletion(partial, plan.observation(), layout, support, progress);
        while (!iteration.isFinished()) {
            iteration.update(reconstruction.apply(iteration.data(), plan));
        }
        return iteration.best(plan);
    }
}
