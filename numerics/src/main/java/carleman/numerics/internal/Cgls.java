package carleman.numerics.internal;

/**
 * Conjugate gradients on the normal equations, in the form of Hestenes and Stiefel that keeps the residual itself, a
 * step at a time. They start from zero, so stopping early regularises.
 *
 * <p>They are preconditioned by a prior variance for each unknown. Of all x that fit alike, they tend to the one of
 * least Σ x² / variance.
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

    /** Returns how far the last step moved x, as a share of its norm. */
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

    /** Returns the part of that in the data which are only predicted. */
    double unpredicted() {
        return remaining() - fittedEnergy(residual);
    }

    private double fittedEnergy(double[] values) {
        return Tensors.sumOfSquares(Tensors.multiply(values.clone(), fitted));
    }
}
