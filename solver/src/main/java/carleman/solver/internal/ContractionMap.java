package carleman.solver.internal;

import carleman.numerics.internal.Matrix;

/**
 * The map Φ of the Carleman contraction. It evaluates the nonlinearity at an iterate, and solves the remaining linear
 * problem.
 */
public interface ContractionMap {
    /** Returns a new array holding the first iterate. */
    double[] start();

    /** Writes Φ(iterate). The Euclidean norm of these arrays is proportional to the L² norm. */
    void apply(double[] iterate, double[] result);

    /** Returns an array whose Euclidean norm is the norm in which Φ contracts: by default the array itself. */
    default double[] weighted(double[] values) {
        return values;
    }

    /** Returns this map in a norm that applies a matrix to the components, which are the last axis of its arrays. */
    default ContractionMap inNorm(Matrix root) {
        ContractionMap map = this;
        return new ContractionMap() {
            @Override
            public double[] start() {
                return map.start();
            }

            @Override
            public void apply(double[] iterate, double[] result) {
                map.apply(iterate, result);
            }

            @Override
            public double[] weighted(double[] values) {
                return root.along(values, 1);
            }
        };
    }
}
