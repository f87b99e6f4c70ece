package carleman.imaging.internal;

import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Medium;
import carleman.forward.ScalarField;
import carleman.forward.internal.sensors.SensorLayout;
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

    /** An iterate that Φ still changes by this fraction says nothing about the wave. */
    private static final double FAR_FROM_FIXED = 0.05;

    /** Returns the least relative change of the iteration. */
    double leastChange() {
        return convergence.changes().stream().min(Double::compare).orElse(1.0);
    }

    /** Returns whether the iteration has come near a fixed point, although perhaps not to its tolerance. */
    public boolean isNearFixedPoint() {
        return leastChange() <= FAR_FROM_FIXED;
    }

    /** Returns the L² distance from another solution in a box, relative to that one. */
    public double distanceFrom(CarlemanSolution other, Box box) {
        Grid pixels = SensorLayout.usualPixels(box);
        return Image.sampling(pressure, pixels).relativeError(Image.sampling(other.pressure, pixels));
    }

    /** Returns a grid on which to simulate the wave of this solution. */
    Grid grid(Box box, Medium medium) {
        return Grid.withSpacing(box, Math.PI * medium.backgroundSpeed() / (OVERSAMPLING * band));
    }
}
