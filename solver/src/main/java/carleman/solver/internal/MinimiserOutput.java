package carleman.solver.internal;

/**
 * What is kept of a minimiser W.
 *
 * @param combination for each spatial mode, the product of its components with a fixed row, the probe
 * @param steps those of the conjugate gradients
 * @param converged whether they reached their tolerance with finite values
 * @param neumannMisfit ‖∂νW − g‖ / ‖g‖, in a weak norm that is like the L² norm of the Dirichlet data
 */
public record MinimiserOutput(double[] combination, int steps, boolean converged, double neumannMisfit) {
    /** Returns a misfit as a share of the data, given the squares of both. It is at most 1. */
    public static double share(double misfit, double norm) {
        return misfit == 0 ? 0 : Math.sqrt(misfit / Math.max(norm, misfit));
    }
}
