package carleman.reduction.internal.sensors;

import carleman.forward.Measurement;

/** Cauchy data on a closed boundary, which may not be computed until they are needed. */
@FunctionalInterface
public interface CauchySource {
    /** Returns the data: on a box, or as traces on a circle or a sphere. */
    Measurement data();
}
