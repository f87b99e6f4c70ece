package carleman.solver.internal;

/**
 * The map Φ of the Carleman contraction. It evaluates the nonlinearity at an iterate, and solves the remaining linear
 * problem.
 */
public interface ContractionMap {
    /** Returns a new array holding the first iterate. */
    double[] start();

    /** Writes Φ(iterate). The Euclidean norm of these arrays is proportional to the L² norm. */
    void apply(double[] iterate, double[] result);
}
