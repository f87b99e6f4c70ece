package carleman.numerics.internal;

import java.util.function.UnaryOperator;

/** A linear map A between flat arrays, with its exact adjoint. Solvers see this, and never a matrix. */
public interface LinearOperator {
    /** Returns A x, in a new array. */
    double[] apply(double[] x);

    /** Returns Aᵀy, in a new array. */
    double[] adjoint(double[] y);

    /** The least-squares problem of an operator A and data b. */
    record Problem(LinearOperator operator, double[] data) {}

    /**
     * Returns the problem with the fewest data that is equivalent to this operator's. If the data are traces, each
     * keeps the norm of its own residual, whatever x is.
     */
    default Problem smallest(double[] data) {
        return new Problem(this, data);
    }

    /** Returns the map that applies this one and then another. */
    default LinearOperator then(LinearOperator next) {
        return of(x -> next.apply(apply(x)), y -> adjoint(next.adjoint(y)));
    }

    /** Returns the operator of a function and its adjoint. */
    static LinearOperator of(UnaryOperator<double[]> map, UnaryOperator<double[]> adjoint) {
        return new LinearOperator() {
            @Override
            public double[] apply(double[] x) {
                return map.apply(x);
            }

            @Override
            public double[] adjoint(double[] y) {
                return adjoint.apply(y);
            }
        };
    }
}
