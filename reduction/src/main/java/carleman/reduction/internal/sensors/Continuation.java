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

/** Turns traces into Cauchy data, in the way that their layout allows. It is prepared once for that layout. */
public interface Continuation {
    /**
     * The way from one frame to Cauchy data.
     *
     * @param used as much of the traces as the data depend on
     * @param cauchyData continues those, or any that are sampled alike. It is linear, and puts zeros in a gap.
     */
    record Transfer(ResolutionPlan plan, Traces used, Function<Traces, CauchyData> cauchyData) {}

    Transfer route(Traces traces, SourceSupport support, ResolutionRequest request);

    /**
     * Tells whether the sensors are all around these waves, and dense enough to interpolate between.
     *
     * @param tolerance the share of the traces' norm that may be aliased
     */
    boolean isWhole(Traces traces, double tolerance);

    /** Tells whether a layout has a continuation. */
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
