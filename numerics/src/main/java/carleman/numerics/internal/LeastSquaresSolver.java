package carleman.numerics.internal;

import java.util.function.DoubleConsumer;

/**
 * Minimises ‖A x − b‖, over the x that vanish outside a support. It starts from zero, so stopping early regularises.
 */
public interface LeastSquaresSolver {
    /**
     * Returns the last iterate.
     *
     * @param support 1 for each unknown that is free, and 0 for the rest
     * @param misfits is told ‖A x − b‖ / ‖b‖ once in each iteration
     */
    double[] solve(LinearOperator a, double[] b, double[] support, DoubleConsumer misfits);
}
