package carleman.imaging.internal;

import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Medium;
import carleman.forward.ScalarField;
import carleman.solver.Convergence;

/**
 * An initial pressure that an iteration has found, before it is checked.
 *
 * @param minimised whether the last conjugate-gradient iteration reached its tolerance
 * @param neumannMisfit that of the minimiser's normal derivative to the data, relative
 * @param band the angular frequency that was resolved, in the data's units
 */
public record CarlemanSolution(
        ScalarField pressure, Convergence convergence, boolean minimised, double neumannMisfit, double band) {
    /** The candidate is simulated on a grid that carries this multiple of its band. */
    private static final double OVERSAMPLING = 1.1;

    /** Returns a grid on which to simulate this candidate's wave. */
    Grid grid(Box box, Medium medium) {
        return Grid.withSpacing(box, Math.PI * medium.backgroundSpeed() / (OVERSAMPLING * band));
    }
}
