package carleman.numerics.internal;

import java.util.stream.IntStream;

/** The polar angle of a point, several times faster than {@link Math#atan2}, and accurate to 1e-13. */
public final class Angle {
    private static final int STEPS = 32;
    private static final double[] ARCTANGENTS = IntStream.rangeClosed(0, STEPS)
            .mapToDouble(i -> Math.atan((double) i / STEPS))
            .toArray();

    private Angle() {}

    /** Returns the angle from +x counter-clockwise, between 0 and 2π. It is 0 at the origin. */
    public static double of(double x, double y) {
        boolean isSteep = Math.abs(y) > Math.abs(x);
        double slope = Math.abs(isSteep ? x : y) / (Math.abs(isSteep ? y : x) + Double.MIN_NORMAL);
        // The rest after the nearest tabulated angle is so small that three terms of its series suffice.
        int nearest = (int) (slope * STEPS + 0.5);
        double rest = (slope * STEPS - nearest) / (STEPS + slope * nearest);
        double angle = ARCTANGENTS[nearest] + rest * (1 - rest * rest * (1 / 3.0 - rest * rest * 0.2));
        angle = isSteep ? Math.PI / 2 - angle : angle;
        angle = x < 0 ? Math.PI - angle : angle;
        return y < 0 ? 2 * Math.PI - angle : angle;
    }
}
