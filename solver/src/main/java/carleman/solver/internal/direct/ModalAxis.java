package carleman.solver.internal.direct;

import carleman.numerics.internal.Matrix;
import java.util.Optional;

/**
 * Orthonormal Dirichlet eigenfunctions along one coordinate, which ends at one boundary. The coordinate is the radius
 * for one angular order of a ball, or an axis of a box for one parity.
 *
 * @param flux each mode's outward derivative at the boundary
 * @param lift what a boundary value of 1 adds to each mode of the Laplacian
 * @param ownFlux what a boundary value of 1 adds to the outward derivative
 * @param covariance the inverse of the Gram matrix of the modes under the weight, which is 1 at the boundary, or nothing
 *     for a flat weight
 * @param stiffness how many times more a misfit of the Dirichlet data counts than an equal one of the Neumann data
 */
public record ModalAxis(
        double[] eigenvalues,
        double[] flux,
        double[] lift,
        double ownFlux,
        Optional<Matrix> covariance,
        double stiffness) {

    int modes() {
        return eigenvalues.length;
    }

    double covariance(int row, int column) {
        return covariance.isPresent() ? covariance.get().get(row, column) : row == column ? 1 : 0;
    }
}
