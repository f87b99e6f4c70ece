package carleman.reduction.internal.sensors;

import carleman.forward.CauchyData;
import carleman.forward.Medium;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.BoxLayout;
import carleman.forward.internal.sensors.RingLayout;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.forward.internal.sensors.UnsupportedLayoutException;
import carleman.reduction.internal.ResolutionPlan;
import carleman.reduction.internal.ResolutionRequest;
import carleman.reduction.internal.traces.SourceSupport;
import java.util.function.Function;

/**
 * Computes Cauchy data from pressure traces, by continuing the wave through the exterior medium. It is prepared once
 * for a layout.
 */
public interface Continuation {
    /**
     * The linear map from the traces of one frame to Cauchy data.
     *
     * @param used the part of the record on which the Cauchy data depend
     * @param cauchyData applies the map to any traces with the same sampling. It treats a gap in the view as zeros.
     */
    record Transfer(ResolutionPlan plan, Traces used, Function<Traces, CauchyData> cauchyData) {}

    Transfer route(Traces traces, SourceSupport support, ResolutionRequest request);

    /**
     * Returns whether the sensors surround the object and are dense enough for interpolation between them.
     *
     * @param tolerance the fraction of the traces' norm that may be aliased
     */
    boolean isWhole(Traces traces, double tolerance);

    /** Returns whether a layout has a continuation. */
    static boolean takes(SensorLayout layout) {
        return layout instanceof BoxLayout || layout instanceof RingLayout;
    }

    /**
     * Prepares the continuation.
     *
     * @throws UnsupportedLayoutException if the layout has none
     */
    static Continuation of(SensorLayout layout, Medium medium) {
        if (layout instanceof BoxLayout box) {
            return new BoxContinuation(box, medium);
        }
        if (layout instanceof RingLayout ring) {
            return new RingContinuation(ring, medium);
        }
        throw new UnsupportedLayoutException(
                layout,
                "the Carleman method needs a ring, an arc of 80° or more, or a uniform grid over two or more sides"
                        + " of a box. Use method: iterative or method: backprojection, or leave the method out.");
    }
}
