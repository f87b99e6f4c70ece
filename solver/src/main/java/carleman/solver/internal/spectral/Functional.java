package carleman.solver.internal.spectral;

import carleman.numerics.internal.Coupling;

/**
 * What Φ minimises, over the W with the given Dirichlet data:
 *
 * <pre>∫ weight |ΔW + σ (diag(ω²) − a bᵀ) W + 𝒢|² + ρ ∫ |∂νW − g|² + ε ‖W‖²_H¹.</pre>
 *
 * @param sigma σ at the nodes, or empty for 1
 * @param weight the weight at the nodes, or empty for 1
 */
public record Functional(
        SpectralBox box, Coupling coupling, double[] sigma, double[] weight, double rho, double epsilon) {
    boolean hasConstantCoefficients() {
        return sigma.length == 0 && weight.length == 0;
    }
}
