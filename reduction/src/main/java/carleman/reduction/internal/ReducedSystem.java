package carleman.reduction.internal;

import carleman.forward.ScalarField;
import carleman.solver.internal.ContractionMap;
import carleman.solver.internal.MinimiserOutput;
import java.util.function.DoubleConsumer;

/**
 * The elliptic system for the coefficients W = (w₁, …, w_N) of one frame, with its map Φ.
 *
 * <p>W is returned only as one linear combination Σ aₙ wₙ(x) of its components. That is all that p needs, and it lets a
 * linear system be solved without storing W. A system is valid until its {@link Discretisation} projects other data.
 */
public interface ReducedSystem {

    /**
     * The ratio of the largest to the smallest Carleman weight in the domain.
     *
     * @param applied less than {@code requested} if the linear solver cannot handle so steep a weight
     */
    record WeightRatio(double requested, double applied) {}

    /** Returns the functions of time to which the components of W belong. */
    TimeModes modes();

    /** Returns Ψₙ(t) at a scaled time, for each component of W. */
    default double[] basisAt(double time) {
        return modes().at(0, time).values();
    }

    /**
     * Solves the system without its nonlinear term. Φ is then constant, so one minimisation gives the fixed point.
     *
     * @param factors the aₙ of the combination to return
     * @param progress receives the completed fraction of the work
     */
    MinimiserOutput solveLinear(double[] factors, DoubleConsumer progress);

    /** Returns the map Φ. For a linear system its first iterate is the solution. */
    ContractionMap phi();

    /** Returns a combination of the components of an iterate of {@link #phi}, and the state of the linear solver. */
    MinimiserOutput combine(double[] iterate, double[] factors);

    /** Returns the misfit of an iterate's {@link InteriorWave}, or NaN if the medium does not allow that test. */
    double interiorMisfit(double[] iterate);

    /**
     * Returns p as a function of the physical position, given its combination. Spatial modes that the basis does not
     * resolve in time are left out. It is zero on and outside the boundary.
     */
    ScalarField field(double[] combination);

    /** Returns any combination likewise, but with all its modes and its values near the boundary. */
    ScalarField unfilteredField(double[] combination);

    WeightRatio weightRatio();
}
