package carleman.reduction.internal;

import carleman.forward.Medium;
import carleman.solver.CarlemanWeight;
import carleman.solver.internal.Contraction;
import carleman.solver.internal.direct.ComponentSpace;
import carleman.solver.internal.direct.DirectFunctional;

/**
 * The parameters of the map Φ, in scaled coordinates.
 *
 * @param weight the paper's weight, in space
 * @param steepWeight the weight in space and time. At most one of the two may differ from a constant.
 * @param rho the weight of the Neumann data relative to the equation
 * @param epsilon the weight of the H¹ regularisation
 * @param cutoff the bound M of the cut-off χ_M, or infinity for none
 * @param clip the bound at which w is clipped inside G, or infinity for none
 * @param iteration the fixed-point iteration that will call Φ. It determines how accurate Φ must be.
 * @param isCorrection whether the data are a residual, whose solution is added to a known part of p and may therefore
 *     be less accurate
 */
public record PhiSettings(
        CarlemanWeight weight,
        SpaceTimeWeight steepWeight,
        double rho,
        double epsilon,
        double cutoff,
        double clip,
        Contraction iteration,
        boolean isCorrection) {

    /** Returns the functional that a direct minimiser takes, at some resolution. */
    public DirectFunctional functional(Medium medium, Scaling scaling, TimeModes modes, int degree) {
        return new DirectFunctional(space(medium, scaling, modes, degree), steepWeight.lambda(), rho, epsilon);
    }

    /** Returns what acts on the components of W. Under a flat weight all of G is evaluated at the previous iterate. */
    public ComponentSpace space(Medium medium, Scaling scaling, TimeModes modes, int degree) {
        return steepWeight.space(
                modes, degree, steepWeight.isFlat() ? 0 : NonlinearTerms.shift(medium.nonlinearity(), scaling));
    }
}
