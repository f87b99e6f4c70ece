package carleman.imaging.internal;

import carleman.forward.Medium;
import carleman.forward.Nonlinearity;
import carleman.forward.Property;
import java.util.ArrayList;
import java.util.List;

/** Puts into words what a method has left out of the medium. */
final class MediumDoubts {
    /** Beyond this spread of the sound speed, or ratio of densities, echoes and caustics matter. */
    private static final double RAY_SPEEDS = 0.15;

    private static final double RAY_DENSITIES = 1.5;

    private MediumDoubts() {}

    /** @param invertible whether the Carleman method takes these sensors */
    static List<String> ofLinearMethod(Claim.FromPressure claim, Medium medium, boolean invertible) {
        List<String> warnings = new ArrayList<>();
        if (!medium.isLinear()) {
            warnings.add(claim.method() + " is a linear method, and ignores " + nonlinearities(medium) + ". "
                    + (invertible
                            ? "Use method: carleman to invert it."
                            : "Inverting it needs sensors on a ring, an arc or sides of a box."));
        }
        Property density = medium.density();
        String lost = both(
                !density.isUniform(),
                "the variation of the density",
                medium.absorption().isPresent(),
                "the absorption");
        if (claim.isBackprojection() && !lost.isEmpty()) {
            warnings.add(claim.method() + " ignores " + lost + ". Use method: iterative to model it.");
        }
        boolean fits = claim.variant().equals(Claim.RAYS);
        if ((fits || claim.isBackprojection())
                && (medium.fastestSpeed() - medium.slowestSpeed() > RAY_SPEEDS * medium.backgroundSpeed()
                        || (fits && density.greatest() > RAY_DENSITIES * density.least()))) {
            warnings.add(claim.method()
                    + " crosses the medium by rays, and ignores the echoes and the diffraction that so strong a contrast makes."
                    + " Use " + (fits ? "iterative.model: waves" : "method: time-reversal")
                    + " to model them, at a cost in time.");
        }
        return warnings;
    }

    private static String nonlinearities(Medium medium) {
        return both(
                !medium.nonlinearity().equals(Nonlinearity.NONE),
                "the nonlinearity G",
                medium.bOverA().isPresent(),
                "the nonlinearity B/A (b_over_a)");
    }

    private static String both(boolean hasFirst, String first, boolean hasSecond, String second) {
        return (hasFirst ? first : "") + (hasFirst && hasSecond ? " and " : "") + (hasSecond ? second : "");
    }
}
