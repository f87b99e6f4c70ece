package carleman.solver.internal.direct;

import carleman.numerics.internal.Coupling;
import carleman.numerics.internal.Matrix;
import java.util.Optional;

/**
 * What acts on the N components of a system, the same at every point.
 *
 * @param shift m of a term −m W that the operator takes over from 𝒢. Whoever minimises adds m times the iterate to 𝒢.
 * @param probe the vector ψ that gives the amplitude ψᵀc of a spatial mode; see {@link ModeResponse}
 * @param resolved the largest eigenvalue μ of a spatial mode whose amplitude is an unknown. The others have none.
 * @param covariance Γ, the inverse of the matrix that weights the components of every residual, or nothing for 1
 */
public record ComponentSpace(
        Coupling coupling, double shift, double[] probe, double resolved, Optional<Matrix> covariance) {

    public int size() {
        return coupling.size();
    }

    /** Returns Γ times each row of an array: the array itself if Γ = 1. */
    double[] spread(double[] rows) {
        return covariance.map(gamma -> gamma.along(rows, 1)).orElse(rows);
    }

    double covariance(int row, int column) {
        return covariance.isPresent() ? covariance.get().get(row, column) : row == column ? 1 : 0;
    }
}
