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
    /**
     * Returns a misfit as a fraction of the Neumann data, given the squared norms of it and of the data. It is at most 1.
     * For a wave that leaves the domain the two norms of the data are alike. At a hard wall the Neumann data vanish, so
     * half of the norm of the Dirichlet data is used if that is more.
     */
    public static double share(double misfit, double neumann, double dirichlet) {
        return misfit == 0 ? 0 : Math.sqrt(misfit / Math.max(Math.max(neumann, dirichlet / 4), misfit));
    }
}
