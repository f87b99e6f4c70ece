package carleman.reduction.internal;

import carleman.numerics.internal.Units;
/** A {@link SpaceTimeWeight} spans more orders of magnitude than double precision can solve with. */
public final class TooSteepException extends IllegalArgumentException {
    /** @param largest the greatest λ that the same η and window allow */
    public TooSteepException(double largest) {
        super("the weight is too steep for double precision. With this eta and this window, lambda can be at most "
                + Units.text(Math.floor(10 * largest) / 10, 3) + ". Lower one of the three.");
    }
}
