package carleman.imaging.internal;

import carleman.forward.Medium;
import carleman.forward.Nonlinearity;
import carleman.forward.Property;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.imaging.check.Finding;
import carleman.numerics.internal.Tensors;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Warnings about properties of the medium that a method ignores, and about shocks. */
final class MediumWarnings {
    /**
     * Reflections and caustics, which rays ignore, matter beyond this relative range of the sound speed or this ratio
     * of densities. Soft tissues lie within both.
     */
    private static final double RAY_SPEEDS = 0.15;

    private static final double RAY_DENSITIES = 1.5;

    /**
     * A shock is suspected if the misfit beyond the noise exceeds the first value and β p/ρc² exceeds the second. Both
     * are empirical.
     */
    private static final double SHOCK_MISFIT = 0.015;

    private static final double SHOCK_CHANGE = 0.05;

    private MediumWarnings() {}

    /** @param invertible whether the Carleman method accepts these sensors */
    static List<Finding> ofLinearMethod(ReconstructionInfo.FromPressure info, Medium medium, boolean invertible) {
        List<Finding> findings = new ArrayList<>();
        if (!medium.isLinear()) {
            findings.add(
                    Finding.of(
                            "not_modelled",
                            info.method() + " is a linear method, and ignores " + nonlinearities(medium) + ". "
                                    + (invertible
                                            ? "Use method: carleman to invert it."
                                            : "Inverting it needs sensors on a ring, an arc, a sphere, a bowl or sides of a box.")));
        }
        Property density = medium.density();
        String lost = both(
                !density.isUniform(),
                "the variation of the density",
                medium.absorption().isPresent(),
                "the absorption");
        if (info.isBackprojection() && !lost.isEmpty()) {
            findings.add(Finding.of(
                    "not_modelled", info.method() + " ignores " + lost + ". Use method: iterative to model it."));
        }
        boolean fits = info.variant().equals(ReconstructionInfo.RAYS);
        if ((fits || info.isBackprojection())
                && (medium.fastestSpeed() - medium.slowestSpeed() > RAY_SPEEDS * medium.backgroundSpeed()
                        || (fits && density.greatest() > RAY_DENSITIES * density.least()))) {
            findings.add(Finding.of(
                    "not_modelled",
                    info.method()
                            + " models the medium by rays, and ignores the reflection and diffraction that so strong a contrast causes."
                            + " Use " + (fits ? "iterative.model: waves" : "method: time-reversal")
                            + " to model them, at a cost in time."));
        }
        return findings;
    }

    /** Warns of a shock if the misfit is large and B/A changes the sound speed enough to cause one. */
    static List<Finding> ofShock(ReconstructionInfo.FromCauchyData info, Medium medium) {
        if (medium.bOverA().isEmpty()
                || (info.dataMisfit().trusted() && info.dataMisfit().excess() <= SHOCK_MISFIT)) {
            return List.of();
        }
        double[][] points =
                SensorLayout.usualPixels(info.view().plan().observation().box()).coordinates();
        double change = Tensors.maxAbs(Tensors.multiply(
                info.candidate().pressure().sample(points), medium.steepening().sample(points)));
        return change <= SHOCK_CHANGE
                ? List.of()
                : List.of(Finding.of(
                        "shock",
                        String.format(
                                Locale.ROOT,
                                "At this pressure B/A changes the sound speed by up to %.0f %%, so the wave probably steepens into a shock, which no degree resolves. Check that the pressure is in Pa, and check medium.b_over_a.",
                                100 * change)));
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
