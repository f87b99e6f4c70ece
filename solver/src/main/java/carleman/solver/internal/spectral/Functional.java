package carleman.solver.internal.spectral;

import carleman.numerics.internal.Coupling;

/**
 * What Φ minimises, over the W with the given Dirichlet data:
 *
 * <pre>∫ weight |ΔW + (diag(ω²) − a bᵀ) W + terms + 𝒢|² + ρ ∫ |∂νW − g|² + ε ‖W‖²_H¹.</pre>
 *
 *
 * @param weight the weight at the nodes, or empty for 1
 */
public record Functional(
        SpectralBox box, Coupling coupling, LowerOrderTerms terms, double[] weight, double rho, double epsilon) {
    boolean hasConstantCoefficients() {
        return terms.isEmpty() && weight.length == 0;
    }
}
