package carleman.solver.internal.spectral;

/** The nonlinear term 𝒢(x, W, ∇W) of a system, evaluated at the nodes. */
public interface Forcing {
    /** Tells whether 𝒢 needs W itself. */
    boolean usesValues();

    /** Tells whether 𝒢 needs the derivative of W along an axis. */
    boolean usesSlope(int axis);

    /** Writes 𝒢 at all nodes. Arguments that it does not use are empty. */
    void evaluate(double[] values, double[][] slopes, double[] result);
}
