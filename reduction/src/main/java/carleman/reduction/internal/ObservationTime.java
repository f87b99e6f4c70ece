package carleman.reduction.internal;

import carleman.forward.Box;
import carleman.forward.Medium;

/** How long a wave in a box must be watched, in the data's unit of time. */
public record ObservationTime(Box box, Medium medium) {
    /** The last few per cent of the shortest time concern the very centre alone. */
    private static final double SUFFICIENT = 0.94;

    /** A longer window than this many shortest times adds unknowns and no accuracy. */
    private static final double WINDOW = 1.2;

    /** From one side, waves must cross the whole object. This many shortest times spare only the corners. */
    private static final double PARTIAL_WINDOW = 1.8;

    /** Cauchy data outlast the window by this factor, since their spline is poor at its end. */
    public static final double BEYOND_WINDOW = 1.1;

    /** The span is longer than the window, because the spectrum fades out the last third of what it is given. */
    private static final double SPAN = 1.6;

    /** Tells whether a record leaves part of p undetermined, where {@code needed} would determine all of it. */
    public static boolean isTooShort(double duration, double needed) {
        return duration < SUFFICIENT * needed;
    }

    /** Returns the time by which every ray has left the box at one end or the other. */
    public double shortest() {
        return box.halfDiagonal() / medium.backgroundSpeed();
    }

    /** Returns how much of a long record is worth solving for, in a view that is whole or partial. */
    public double window(boolean partial) {
        double slowing = (1 + medium.backgroundSpeed() / medium.slowestSpeed()) / 2;
        return (partial ? PARTIAL_WINDOW : WINDOW) * slowing * shortest();
    }

    /** Returns how much of a record is used to estimate its spectrum and to check a result. */
    public double span() {
        return SPAN * shortest();
    }
}
