package carleman.reduction.internal;

import carleman.forward.Box;
import carleman.forward.Medium;

/** The durations for which a wave in a box must be observed, in the data's unit of time. */
public record ObservationTime(Box box, Medium medium) {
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

    /** Cauchy data are kept for this multiple of the window, because their spline is inaccurate at its end. */
    public static final double BEYOND_WINDOW = 1.1;

    /**
     * The multiple of the minimum observation time from which spectra are estimated. It exceeds the window because
     * their last third is faded out.
     */
    private static final double SPAN = 1.6;

    /** Returns whether a record leaves part of p undetermined, where {@code needed} would determine all of it. */
    public static boolean isTooShort(double duration, double needed) {
        return duration < SUFFICIENT * needed;
    }

    /** Returns the minimum observation time, after which every ray has left the box at one of its ends. */
    public double shortest() {
        return box.halfDiagonal() / medium.backgroundSpeed();
    }

    /** Returns the default window for a partial or a complete view. */
    public double window(boolean partial) {
        double slowing = (1 + medium.backgroundSpeed() / medium.slowestSpeed()) / 2;
        return (partial ? PARTIAL_WINDOW : WINDOW) * slowing * shortest();
    }

    /** Returns how much of a record is used to estimate its spectrum and to check a result. */
    public double span() {
        return SPAN * shortest();
    }
}
