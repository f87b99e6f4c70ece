package carleman.reduction.internal.sensors;

import carleman.forward.Box;
import carleman.forward.CauchyData;
import carleman.forward.Medium;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.BoxLayout;
import carleman.forward.internal.sensors.RingLayout;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.reduction.internal.Plan;
import carleman.reduction.internal.ResolutionRequest;

/** Turns frames into Cauchy data, in the way that their layout allows. It is prepared once for that layout. */
public interface Continuation {
    /** Cauchy data, and the resolution that they call for. */
    record Completed(CauchyData data, Plan plan) {}

    /** Returns the Cauchy data of traces from this layout. */
    Completed complete(Traces traces);

    /**
     * Prepares the continuation.
     *
     * @param domain the box that holds the object
     * @throws IllegalArgumentException if the sensors do not surround the domain
     */
    static Continuation of(SensorLayout layout, Medium medium, Box domain, ResolutionRequest request) {
        if (layout instanceof BoxLayout box) {
            return new BoxContinuation(box, medium, request);
        }
        if (layout instanceof RingLayout ring) {
            return new RingContinuation(ring, medium, domain, request);
        }
        throw new IllegalArgumentException(
                "the Carleman method needs sensors around the object: on a ring, on an arc of 80° or more, or on a"
                        + " uniform grid over the sides of a box. For these sensors, use method: backprojection,"
                        + " iterative or time-reversal.");
    }
}
