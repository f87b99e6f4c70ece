package carleman.numerics.internal;

/** A linear map A between flat arrays, with its exact adjoint. Solvers see this, and never a matrix. */
public interface LinearOperator {
    /** Returns A x, in a new array. */
    double[] apply(double[] x);

    /** Returns Aᵀy, in a new array. */
    double[] adjoint(double[] y);
}
