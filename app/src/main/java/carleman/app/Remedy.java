package carleman.app;

import carleman.reduction.internal.ObservationTime;
import carleman.solver.CarlemanWeight;
import java.util.List;

/**
 * Settings to try.
 *
 * @param name what differs from the user's settings, in words
 */
record Remedy(String name, Settings settings) {
    /** The shorter window, in times that determine p: just above where a record counts as too short. */
    private static final double CUT = 0.95;

    /** A window that is no longer than this would hardly change. */
    private static final double WORTH_CUTTING = 1.05;

    /** N shrinks with the window, but its spare functions must not. */
    private static final int SPARE_MODES = 2;

    /** A weight whose ratio over the square is about 20, which the conjugate gradients still take in their stride. */
    private static final CarlemanWeight STRONGER = CarlemanWeight.of(4, 1, 0, -2.5);

    /** Returns the remedies for a failed contraction, starting with the cheapest and most often successful one. */
    static List<Remedy> of(Settings given, ObservationTime horizon) {
        if (horizon.medium().isLinear() || !given.remedies()) {
            return List.of();
        }
        // A larger ρ ties W closer to the data, and a shorter window leaves G less time to act.
        double window = given.window().orElseThrow();
        Settings shorter = given;
        String andShorter = "";
        if (window > WORTH_CUTTING * horizon.shortest()) {
            double cut = CUT * horizon.shortest();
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
