package carleman.numerics.internal;

import java.util.Arrays;
import java.util.function.Consumer;

/**
 * The proximal map of isotropic total variation, by projected gradients on its dual. The dual field is kept from call
 * to call, so a few steps suffice.
 */
final class TotalVariation {
    private static final int STEPS = 12;

    private final int[] shape;
    private final int[] strides;
    private final double[][] dual;

    TotalVariation(int[] shape) {
        this.shape = shape.clone();
        strides = new int[shape.length];
        Arrays.setAll(strides, a -> Tensors.size(Arrays.copyOfRange(shape, a + 1, shape.length)));
        dual = new double[shape.length][Tensors.size(shape)];
    }

    /**
     * Returns the admissible x that minimises |x − target|²/2 + weight × TV(x). {@code constrain} projects in place.
     */
    double[] nearest(double[] target, double weight, Consumer<double[]> constrain) {
        for (int step = 0; ; step++) {
            double[] x = target.clone();
            for (int axis = 0; axis < shape.length && weight > 0; axis++) {
                for (int i = 0; i < x.length - strides[axis]; i++) {
                    x[i] += weight * dual[axis][i];
                    x[i + strides[axis]] -= weight * dual[axis][i];
                }
            }
            constrain.accept(x);
            if (step == STEPS || weight == 0) {
                return x;
            }
            ascend(x, 1 / (4 * shape.length * weight));
        }
    }

    private void ascend(double[] x, double rate) {
        for (int i = 0; i < x.length; i++) {
            double square = 0;
            for (int axis = 0; axis < shape.length; axis++) {
                if (i / strides[axis] % shape[axis] < shape[axis] - 1) {
                    dual[axis][i] += rate * (x[i + strides[axis]] - x[i]);
                    square += dual[axis][i] * dual[axis][i];
                }
            }
            for (int axis = 0; axis < shape.length && square > 1; axis++) {
                dual[axis][i] /= Math.sqrt(square);
            }
        }
    }
}
