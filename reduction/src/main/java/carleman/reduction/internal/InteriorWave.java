package carleman.reduction.internal;

import carleman.solver.internal.Contraction;
import carleman.solver.internal.ModalSystem;
import carleman.solver.internal.direct.AmplitudeProblem;

/**
 * Tests a solution against the wave equation inside the domain alone, whatever lies outside it. It finds the wave that
 * starts from the solution's p and has the measured pressure on the boundary, and compares its normal derivative with the
 * Neumann data.
 */
public final class InteriorWave {
    /** The problem is of Volterra type, so its iteration converges for any G, although slowly at first for a strong one. */
    private static final Contraction ITERATION = new Contraction(1e-3, 0, 60, true, 30);

    private InteriorWave() {}

    /** Returns the relative misfit to the Neumann data, or NaN if that wave was not found. */
    public static double misfit(ModalSystem system, TimeModes modes, double[] w) {
        Contraction.FixedPoint wave =
                ITERATION.solve(new AmplitudeProblem(system, SpaceTimeWeight.FLAT.space(modes, 0, 0), w), change -> {});
        return wave.convergence().settled() ? system.neumannMisfit(wave.values()) : Double.NaN;
    }
}
