package carleman.forward;

/**
 * Absorption by a power law, with the dispersion that causality gives it. It needs lengths in metres and times in
 * seconds.
 *
 * @param coefficient in dB/(MHz^power cm)
 * @param power above 0 and at most 2
 * @param referenceFrequency the frequency in Hz at which waves have the medium's sound speed. With 0 they have that
 *     speed in the limit where the absorption per wavelength vanishes, as in k-Wave; a power of 1 has no such limit.
 */
public record Absorption(Property coefficient, double power, double referenceFrequency) {
    /** A lossless medium. */
    public static final Absorption NONE = of(Property.uniform(0), 2);

    /** For a power this close to 1, that limiting speed is far from the speed at any real frequency. */
    private static final double NEAR_LINEAR = 0.049;

    private static final double USUAL_REFERENCE = 1e6;

    /** Checks the ranges. */
    public Absorption {
        coefficient.require("the absorption coefficient", true);
        if (!(power > 0 && power <= 2)) {
            throw new IllegalArgumentException("the power of the absorption must be above 0 and at most 2, but is "
                    + power + ". Tissue has 1 to 1.5, and water 2.");
        }
        if (!(referenceFrequency >= 0)
                || !Double.isFinite(referenceFrequency)
                || (referenceFrequency == 0 && power == 1)) {
            throw new IllegalArgumentException(
                    "the reference frequency of the absorption must be positive, such as 1 MHz, but is "
                            + referenceFrequency + ".");
        }
    }

    /** Returns absorption without a reference frequency or, for a power between 0.95 and 1.05, with that of 1 MHz. */
    public static Absorption of(Property coefficient, double power) {
        return new Absorption(coefficient, power, Math.abs(power - 1) < NEAR_LINEAR ? USUAL_REFERENCE : 0);
    }

    /** Returns whether anything is absorbed anywhere. */
    public boolean isPresent() {
        return coefficient.greatest() > 0;
    }
}
