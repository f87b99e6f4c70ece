package carleman.reduction.internal;

import carleman.forward.Medium;
import carleman.solver.internal.spectral.Forcing;
import carleman.solver.internal.spectral.Functional;
import carleman.solver.internal.spectral.SpectralBox;
import carleman.solver.internal.spectral.SystemData;
import java.util.Arrays;

/**
 * The elliptic system for the coefficients W = (w_1, …, w_N) of a wave in the Klibanov basis, in scaled coordinates:
 *
 * <pre>ΔW − S̃W/c² + 𝒢(W)/c² = 0,   W = f and ∂νW = g on the boundary.</pre>
 *
 * S̃W belongs to the linear part. Its norm is so large that lagging it with 𝒢 makes the iteration diverge at once.
 *
 * @param data f and g, in modes
 */
public record ReducedSystem(Medium medium, Scaling scaling, SpectralBox box, TimeModes modes, SystemData data) {
    /** Returns the functional of Φ, given the weight at the nodes or none. */
    public Functional functional(double[] weight, double rho, double epsilon) {
        return new Functional(box, modes.coupling(), inverseSpeedSquared(), weight, rho, epsilon);
    }

    /** Returns 𝒢/c², with G cut off where the scaled wave and its gradient exceed {@code bound}. */
    public Forcing forcing(double bound) {
        return new WaveForcing(medium.nonlinearity(), bound, scaling, box, modes, inverseSpeedSquared());
    }

    /** Returns the scaled 1/c² at the nodes, or nothing where that is 1 throughout. */
    private double[] inverseSpeedSquared() {
        return medium.isUniform()
                ? new double[0]
                : Arrays.stream(medium.soundSpeed().sample(scaling.toPhysical(box.nodes())))
                        .map(c -> Math.pow(scaling.speed() / c, 2))
                        .toArray();
    }
}
