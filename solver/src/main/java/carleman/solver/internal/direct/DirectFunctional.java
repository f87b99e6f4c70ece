package carleman.solver.internal.direct;

import carleman.numerics.internal.Cholesky;
import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.Quadrature;
import java.util.Arrays;
import java.util.List;

/**
 * The constants of what a {@link DirectMinimiser} minimises, under a weight whose factor in space is exp(2λ|x|²). As in
 * a Carleman estimate, the boundary terms grow with λ: they get the factor ρ (1 + λ).
 *
 * @param epsilon the weight of the regularisation, relative to that of the equation at the centre
 */
public record DirectFunctional(ComponentSpace space, double lambda, double rho, double epsilon) {
    public boolean isFlat() {
        return lambda == 0;
    }

    /**
     * Returns the {@linkplain ModalAxis#covariance covariance} of the modes of one axis.
     *
     * @param modes their values at the nodes of the rule, as [node, mode]
     * @param end the coordinate of the boundary
     */
    public Matrix covariance(Matrix modes, Quadrature rule, double end) {
        double[] weights = new double[rule.size()];
        Arrays.setAll(
                weights, i -> rule.weights()[i] * Math.exp(2 * lambda * (Math.pow(rule.nodes()[i], 2) - end * end)));
        return Cholesky.of(Matrix.of(modes.columns(), modes.rows(), (k, i) -> weights[i] * modes.get(i, k))
                        .times(modes))
                .inverse();
    }

    /** Factors the functional on some axes, whose ends have this sum of squares. */
    public DirectMinimiser minimiser(List<ModalAxis> axes, double squaredReach) {
        return new DirectMinimiser(axes, space, rho * (1 + lambda), epsilon * Math.exp(-2 * lambda * squaredReach));
    }
}
