package carleman.app;

import carleman.solver.CarlemanWeight;
import java.util.ArrayList;
import java.util.List;

/**
 * Settings to try.
 *
 * @param name what differs from the user's settings, in words
 */
record Remedy(String name, Settings settings) {
    /** Returns the user's settings and then the remedies for a failed contraction, the cheapest and likeliest first. */
    static List<Remedy> ladder(Plan plan) {
        Settings given = plan.settings();
        List<Remedy> ladder = new ArrayList<>(List.of(new Remedy("", given)));
        if (plan.medium().isLinear() || !given.remedies()) {
            return ladder;
        }
        // A larger ρ ties W closer to the data, and a shorter window leaves G less time to act.
        double window = given.window().orElseThrow();
        Settings shorter = given;
        String andShorter = "";
        if (window > 1.05 * plan.shortest()) {
            double cut = 0.95 * plan.shortest();
            shorter = given.withWindow(cut)
                    .withModes((int) Math.ceil(given.modes().orElseThrow() * cut / window) + 2);
            andShorter = " and a shorter window";
        }
        ladder.add(new Remedy("ρ × 10", given.withRho(10 * given.rho())));
        ladder.add(new Remedy("ρ × 30" + andShorter, shorter.withRho(30 * given.rho())));
        CarlemanWeight stronger = CarlemanWeight.of(4, 1, 0, -2.5);
        ladder.add(new Remedy(
                "ρ × 100, a stronger weight" + andShorter,
                shorter.withRho(100 * given.rho()).withWeight(stronger)));
        return ladder;
    }
}
