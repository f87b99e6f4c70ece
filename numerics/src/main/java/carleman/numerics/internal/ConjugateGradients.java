package carleman.numerics.internal;

import java.util.function.DoubleConsumer;

/**
 * Conjugate gradients on the normal equations, in the form of Hestenes and Stiefel that keeps the residual itself. They
 * stop after {@code iterations}, or when the misfit no longer falls.
 */
public record ConjugateGradients(int iterations) implements LeastSquaresSolver {
    /** A step that lowers the misfit by less than this share is the last: the rest is noise. */
    private static final double LEAST_GAIN = 1e-3;

    @Override
    public double[] solve(LinearOperator a, double[] b, double[] support, DoubleConsumer misfits) {
        double size = Tensors.sumOfSquares(b);
        double[] residual = b.clone();
        double[] direction = Tensors.multiply(a.adjoint(residual), support);
        double[] x = new double[direction.length];
        double gradient = Tensors.sumOfSquares(direction);
        for (int iteration = 0; iteration < iterations && gradient > 0; iteration++) {
            double[] change = a.apply(direction);
            double length = gradient / Tensors.sumOfSquares(change);
            Tensors.add(length, direction, x);
            Tensors.add(-length, change, residual);
            double remaining = Tensors.sumOfSquares(residual);
            misfits.accept(Math.sqrt(remaining / size));
            // The step has lowered the squared misfit by length × gradient.
            if (length * gradient < 2 * LEAST_GAIN * remaining) {
                break;
            }
            double[] steepest = Tensors.multiply(a.adjoint(residual), support);
            double previous = gradient;
            gradient = Tensors.sumOfSquares(steepest);
            Tensors.add(gradient / previous, direction, steepest);
            direction = steepest;
        }
        return x;
    }
}
