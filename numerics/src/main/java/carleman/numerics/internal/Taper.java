package carleman.numerics.internal;

/** Smooth steps for windows and filters. */
public final class Taper {
    private Taper() {}

    /** Rises from 0 at {@code from} to 1 at {@code to}, with four continuous derivatives. Either may be the larger. */
    public static double step(double x, double from, double to) {
        double s = Math.max(0, Math.min(1, (x - from) / (to - from)));
        return s * s * s * s * s * (126 + s * (-420 + s * (540 + s * (-315 + s * 70))));
    }
}
