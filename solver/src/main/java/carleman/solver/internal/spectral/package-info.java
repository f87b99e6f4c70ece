/** The fast Φ, for systems ΔW + σ(x) (diag(ω²) − a bᵀ) W + 𝒢(W) = 0 on a box. It is not part of the API. */
@NullMarked
package carleman.solver.internal.spectral;

import org.jspecify.annotations.NullMarked;
