package carleman.solver.internal;

/**
 * A system in the Dirichlet eigenfunctions of its domain, where the equation of a mode with the eigenvalue μ is
 * (diag(ω²) − l bᵀ − μ) c + source = 0. Arrays are [mode, component].
 */
public interface ModalSystem {
    /** Returns μ for each mode, or infinity for an entry that holds boundary values instead. */
    double[] eigenvalues();

    /**
     * Returns the source of each mode: 𝒢 of an iterate, and what the Dirichlet data add to the Laplacian. An entry for
     * boundary values gets those of the data.
     */
    double[] sources(double[] iterate);

    /**
     * Returns ‖∂νW − g‖ in a norm one derivative weaker than L², relative to the Cauchy data.
     *
     * @see MinimiserOutput#share
     */
    double neumannMisfit(double[] iterate);
}
