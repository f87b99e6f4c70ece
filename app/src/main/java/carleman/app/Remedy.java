package carleman.app;

import carleman.reduction.internal.ObservationTime;
import carleman.solver.CarlemanWeight;
import java.util.List;

/**
 * Alternative settings that are tried after a nonlinear reconstruction has failed its check.
 *
 * @param name a description of how they differ from the user's settings
 */
record Remedy(String name, Settings settings) {
    /**
     * The retry window, as a multiple of the minimum observation time. It is just above the 0.94 at which a record
     * counts as too short.
     */
    private static final double CUT = 0.95;

    /** The window is shortened only if it exceeds this multiple of the minimum observation time. */
    private static final double WORTH_CUTTING = 1.05;

    /** N is reduced in proportion to the window, and then raised by this number to keep its safety margin. */
    private static final int SPARE_MODES = 2;

    /** A weight whose ratio over the square is about 20, for which the conjugate gradients still converge quickly. */
    private static final CarlemanWeight STRONGER = CarlemanWeight.of(4, 1, 0, -2.5);

    /** Returns the remedies for a failed contraction, starting with the cheapest and most often successful one. */
    static List<Remedy> of(Settings given, ObservationTime observation) {
        if (observation.medium().isLinear() || !given.remedies()) {
            return List.of();
        }
        // A larger ρ enforces the Neumann data more strongly, and a shorter window gives G less time to act.
        double window = given.window().orElseThrow();
        Settings shorter = given;
        String andShorter = "";
        if (window > WORTH_CUTTING * observation.shortest()) {
            double cut = CUT * observation.shortest();
            shorter = given.withWindow(cut)
                    .withModes((int) Math.ceil(given.modes().orElseThrow() * cut / window) + SPARE_MODES);
            andShorter = " and a shorter window";
        }
        return List.of(
                new Remedy("ρ × 10", given.withRho(10 * given.rho())),
                new Remedy("ρ × 30" + andShorter, shorter.withRho(30 * given.rho())),
                new Remedy(
                        "ρ × 100, a stronger weight" + andShorter,
                        shorter.withRho(100 * given.rho()).withWeight(STRONGER)));
    }
}
