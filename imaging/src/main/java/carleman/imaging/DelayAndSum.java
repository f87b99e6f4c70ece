package carleman.imaging;

/**
 * How delay-and-sum weighs the sensors at a pixel.
 *
 * @param fNumber the least ratio of a pixel's depth to the aperture that sees it, or 0 for all sensors. A sensor is
 *     left out where the pixel lies more than atan(1 / (2 fNumber)) off its normal.
 * @param apodisation the window over that aperture, or over all angles without an f-number
 * @param coherence whether to multiply by the coherence factor (Σ w p)² / (Σ w Σ w p²), which darkens clutter
 */
public record DelayAndSum(double fNumber, Apodisation apodisation, boolean coherence) {
    /** The mean over all sensors. */
    public static final DelayAndSum PLAIN = new DelayAndSum(0, Apodisation.NONE, false);

    /** A window, from 1 on a sensor's normal to its value at the edge of the aperture. */
    public enum Apodisation {
        /** 1 throughout. */
        NONE(1),
        /** A raised cosine that falls to 0. */
        HANN(0),
        /** A raised cosine that falls to 0.08. */
        HAMMING(0.08);

        private final double edge;

        Apodisation(double edge) {
            this.edge = edge;
        }
    }

    /** Checks that the f-number is not negative. */
    public DelayAndSum {
        if (!(fNumber >= 0) || !Double.isFinite(fNumber)) {
            throw new IllegalArgumentException("the f-number must not be negative, but is " + fNumber + ".");
        }
    }

    boolean needsNormals() {
        return fNumber > 0 || apodisation != Apodisation.NONE;
    }

    /** Returns the weight of a sensor for a pixel at an angle of this cosine from its normal. */
    double weight(double cosine) {
        double sine = Math.sqrt(Math.max(0, 1 - cosine * cosine));
        double outward = fNumber > 0 ? 2 * fNumber * sine / cosine : sine;
        return outward <= 1 ? apodisation.edge + (1 - apodisation.edge) * (1 + Math.cos(Math.PI * outward)) / 2 : 0;
    }
}
