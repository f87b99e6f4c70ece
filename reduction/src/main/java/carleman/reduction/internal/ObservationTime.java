package carleman.reduction.internal;

import carleman.forward.Box;
import carleman.forward.CauchyData;
import carleman.forward.Measurement;
import carleman.forward.Medium;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.RoundLayout;
import carleman.forward.internal.sensors.SensorLayout;

/**
 * The durations for which a wave in a domain must be observed, in the data's unit of time.
 *
 * @param isRound whether the domain is the disc or the ball inscribed in the box, and not the box itself
 */
public record ObservationTime(Box box, boolean isRound, Medium medium) {
    /**
     * A record counts as long enough from this fraction of the minimum observation time. The remainder affects only the
     * very centre.
     */
    private static final double SUFFICIENT = 0.94;

    /**
     * The default window, as a multiple of the minimum observation time. A longer one adds unknowns but no accuracy.
     */
    private static final double WINDOW = 1.2;

    /**
     * The default window for a partial view, in which waves must cross the whole object. It misses only the corners.
     */
    private static final double PARTIAL_WINDOW = 1.8;

    /**
     * The default window of a disc or a ball, in the same unit. After it a ray has left at both its ends, unless it started
     * near the boundary, which halves the variance of the noise. G may slow a wave, and then gets the whole diameter.
     */
    private static final double ROUND_WINDOW = 1.7;

    private static final double DIAMETER = 2;

    /** Cauchy data are kept for this multiple of the window, because their spline is inaccurate at its end. */
    public static final double BEYOND_WINDOW = 1.1;

    /**
     * The multiple of the minimum observation time from which spectra are estimated. It exceeds the window because
     * their last third is faded out.
     */
    private static final double SPAN = 1.6;

    /** That span on a disc or a ball, whose window is longer. */
    private static final double ROUND_SPAN = 2.25;

    /** Returns the times for the domain that Cauchy data enclose. */
    public static ObservationTime of(Measurement data, SensorLayout layout, Medium medium) {
        return data instanceof Traces && layout instanceof RoundLayout round
                ? new ObservationTime(round.square(round.radius()), true, medium)
                : new ObservationTime(((CauchyData) data).sensors().box(), false, medium);
    }

    /** Returns whether a record leaves part of p undetermined, where {@code needed} would determine all of it. */
    public static boolean isTooShort(double duration, double needed) {
        return duration < SUFFICIENT * needed;
    }

    /** Returns the minimum observation time, after which every ray has left the domain at one of its ends. */
    public double shortest() {
        return reach() / medium.backgroundSpeed();
    }

    private double reach() {
        return isRound ? box.halfWidth() : box.halfDiagonal();
    }

    /** Returns the greatest |x| on the boundary, in scaled coordinates. */
    public double scaledReach() {
        return reach() / box.halfWidth();
    }

    /** Returns the default window for a partial or a complete view. */
    public double window(boolean partial) {
        if (isRound) {
            return (partial || !medium.isLinear() ? DIAMETER : ROUND_WINDOW) * shortest();
        }
        double slowing = (1 + medium.backgroundSpeed() / medium.slowestSpeed()) / 2;
        return (partial ? PARTIAL_WINDOW : WINDOW) * slowing * shortest();
    }

    /** Returns how much of a record is used to estimate its spectrum and to check a result. */
    public double span() {
        return (isRound ? ROUND_SPAN : SPAN) * shortest();
    }
}
