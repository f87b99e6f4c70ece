package carleman.numerics.internal;

/**
 * Conjugate gradients for least squares (CGLS), in the form of Hestenes and Stiefel that updates the residual, one step
 * at a time. The iteration starts from zero, so stopping early regularises.
 *
 * <p>It is preconditioned by a prior variance for each unknown. Among equally good fits it converges to the one with
 * the smallest Σ x² / variance.
 */
public final class Cgls {
    private final LinearOperator a;
    private final double[] variances;
    private final double[] fitted;
    private final double[] residual;
    private final double[] x;
    private double[] direction;
    private double gradient = 1;
    private double moved = 1;

    /** {@code fitted} has 1 for each datum that is to be fitted, and 0 for each that is only predicted. */
    public Cgls(LinearOperator a, double[] b, double[] variances, double[] fitted) {
        this.a = a;
        this.variances = variances;
        this.fitted = fitted;
        residual = b.clone();
        x = new double[variances.length];
        direction = new double[variances.length];
    }

    /** Takes a step, unless x is the minimiser already, and tells whether it did. */
    public boolean step() {
        double[] steepest = a.adjoint(Tensors.multiply(residual.clone(), fitted));
        double[] scaled = Tensors.multiply(steepest.clone(), variances);
        double previous = gradient;
        gradient = Kernels.FASTEST.dot(x.length, steepest, 0, scaled, 0);
        if (!(gradient > 0)) {
            return false;
        }
        Tensors.add(gradient / previous, direction, scaled);
        direction = scaled;
        double[] change = a.apply(direction);
        double length = gradient / fittedEnergy(change);
        Tensors.add(length, direction, x);
        Tensors.add(-length, change, residual);
        moved = length * Tensors.norm(direction) / Tensors.norm(x);
        return true;
    }

    /** Returns how far the last step moved x, as a fraction of its norm. */
    double moved() {
        return moved;
    }

    /** Returns the iterate itself, not a copy. */
    public double[] solution() {
        return x;
    }

    /** Returns b − A x in a new array. */
    public double[] residual() {
        return residual.clone();
    }

    /** Returns ‖b − A x‖² over all the data. */
    double remaining() {
        return Tensors.sumOfSquares(residual);
    }

    /** Returns the squared residual of the data that are only predicted, and not fitted. */
    double unpredicted() {
        return remaining() - fittedEnergy(residual);
    }

    private double fittedEnergy(double[] values) {
        return Tensors.sumOfSquares(Tensors.multiply(values.clone(), fitted));
    }
}
