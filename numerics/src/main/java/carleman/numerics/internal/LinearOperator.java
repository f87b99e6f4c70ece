package carleman.numerics.internal;

/** A linear map A between flat arrays, with its exact adjoint. Solvers see this, and never a matrix. */
public interface LinearOperator {
    /** Returns A x, in a new array. */
    double[] apply(double[] x);

    /** Returns Aᵀy, in a new array. */
    double[] adjoint(double[] y);

    /** Returns the map that applies this one and then another. */
    default LinearOperator then(LinearOperator next) {
        LinearOperator first = this;
        return new LinearOperator() {
            @Override
            public double[] apply(double[] x) {
                return next.apply(first.apply(x));
            }

            @Override
            public double[] adjoint(double[] y) {
                return first.adjoint(next.adjoint(y));
            }
        };
    }
}
