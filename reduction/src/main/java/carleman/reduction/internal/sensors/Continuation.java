package carleman.reduction.internal.sensors;

import carleman.forward.Medium;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.BoxLayout;
import carleman.forward.internal.sensors.RingLayout;
import carleman.forward.internal.sensors.RoundLayout;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.forward.internal.sensors.SphereLayout;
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
    record Transfer(ResolutionPlan plan, Traces used, Function<Traces, CauchySource> cauchyData) {}

    Transfer route(Traces traces, SourceSupport support, ResolutionRequest request);

    /**
     * Returns whether the sensors surround the object and are dense enough for interpolation between them.
     *
     * @param tolerance the fraction of the traces' norm that may be aliased
     */
    boolean isWhole(Traces traces, double tolerance);

    /** Returns whether a layout has a continuation in a medium. */
    static boolean takes(SensorLayout layout, Medium medium) {
        return layout instanceof BoxLayout
                || layout instanceof RingLayout
                || (layout instanceof SphereLayout && RoundArray.suits(medium));
    }

    /**
     * Prepares the continuation.
     *
     * @param allowsRound whether the settings of Φ can be used on a disc or a ball
     * @throws UnsupportedLayoutException if the layout has none
     */
    static Continuation of(SensorLayout layout, Medium medium, boolean allowsRound) {
        if (layout instanceof BoxLayout box) {
            return new BoxContinuation(box, medium);
        }
        boolean isRound = allowsRound && RoundArray.suits(medium);
        if (layout instanceof RoundLayout round && (isRound || layout instanceof RingLayout)) {
            return new RoundContinuation(RoundArray.of(round), medium, isRound);
        }
        String needs = !(layout instanceof SphereLayout)
                ? "a ring, a sphere, an arc or a bowl of 80° or more, or a uniform grid over two or more sides of a box."
                : allowsRound
                        ? "a uniform medium without absorption there."
                        : "carleman.weight there, in place of carleman.lambda.";
        throw new UnsupportedLayoutException(
                layout,
                "the Carleman method needs " + needs
                        + " Use method: iterative or method: backprojection, or leave the method out.");
    }
}
