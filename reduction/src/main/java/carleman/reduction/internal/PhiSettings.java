package carleman.reduction.internal;

import carleman.solver.CarlemanWeight;
import carleman.solver.internal.Contraction;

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
        CarlemanWeight weight, SpaceTimeWeight steepWeight,
        double rho,
        double epsilon,
        double cutoff, double clip,
        Contraction iteration,
        boolean isCorrection) {}
