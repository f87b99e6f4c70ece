package carleman.numerics.internal;

import java.util.Arrays;

/** Smooths an array along each axis with a Gaussian. Its weights add up to 1 everywhere, so a constant is unchanged. */
public final class GaussianBlur implements LinearOperator {
    /** Weights are kept above exp(−this), because subnormal numbers are slow. */
    private static final double SMALLEST = 50;

    private final int[] shape;
    private final Matrix[] weights;

    /** @param deviation the standard deviation, in samples */
    public GaussianBlur(int[] shape, double deviation) {
        this.shape = shape.clone();
        weights = Arrays.stream(shape)
                .mapToObj(points -> along(points, deviation))
                .toArray(Matrix[]::new);
    }

    private static Matrix along(int points, double deviation) {
        Matrix blur = Matrix.of(
                points, points, (i, j) -> Math.exp(-Math.min(SMALLEST, Math.pow((i - j) / deviation, 2) / 2)));
        for (int first = 0; first < points * points; first += points) {
            Tensors.scale(blur.values(), first, points, 1 / (points * Tensors.mean(blur.values(), first, points)));
        }
        return blur;
    }

    @Override
    public double[] apply(double[] values) {
        return times(weights, values);
    }

    @Override
    public double[] adjoint(double[] values) {
        return times(Arrays.stream(weights).map(Matrix::transposed).toArray(Matrix[]::new), values);
    }

    private double[] times(Matrix[] matrices, double[] values) {
        double[] result = values;
        int inner = values.length;
        for (int axis = 0; axis < shape.length; axis++) {
            inner /= shape[axis];
            result = matrices[axis].along(result, inner);
        }
        return result;
    }
}
