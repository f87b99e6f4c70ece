package carleman.imaging.internal;

import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Medium;
import carleman.forward.ScalarField;
import carleman.solver.Convergence;

/**
 * An initial pressure that the Carleman method has found, before it is checked.
 *
 * @param minimised whether the last conjugate-gradient solve reached its tolerance
 * @param neumannMisfit the relative misfit of the normal derivative to the Neumann data
 * @param band the highest angular frequency that was resolved, in the units of the data
 */
public record CarlemanSolution(
        ScalarField pressure, Convergence convergence, boolean minimised, double neumannMisfit, double band) {
    /** The wave is simulated on a grid that resolves this multiple of the band. */
    private static final double OVERSAMPLING = 1.1;

    /** Returns a grid on which to simulate the wave of this solution. */
    Grid grid(Box box, Medium medium) {
        return Grid.withSpacing(box, Math.PI * medium.backgroundSpeed() / (OVERSAMPLING * band));
    }
}
