package carleman.solver.internal;

/**
 * The output of a minimisation.
 *
 * @param combination the coefficient of each spatial mode in the requested linear combination of the components of W
 * @param steps the number of conjugate-gradient steps
 * @param converged whether they reached their tolerance with finite values
 * @param neumannMisfit ‖∂νW − g‖ / ‖g‖, in a norm one derivative weaker than L²
 */
public record MinimiserOutput(double[] combination, int steps, boolean converged, double neumannMisfit) {
    /** Returns a misfit as a fraction of the data, given the squares of both. It is at most 1. */
    public static double share(double misfit, double norm) {
        return misfit == 0 ? 0 : Math.sqrt(misfit / Math.max(norm, misfit));
    }
}
