package carleman.numerics.internal;

import java.util.Arrays;

/** The local root mean square of an array. */
public final class LocalRms {
    /** The mean is over about three entries each way: this many passes of the weights ¼, ½, ¼. */
    private static final int SMOOTHING_PASSES = 4;

    private LocalRms() {}

    /** Returns the local root mean square, as a fraction of its peak. The last axis of the shape is the fastest. */
    public static double[] of(double[] x, int[] shape) {
        double[] squares = Tensors.multiply(x.clone(), x);
        for (int pass = 0; pass < SMOOTHING_PASSES; pass++) {
            int stride = 1;
            for (int axis = shape.length - 1; axis >= 0; axis--) {
                squares = smoothed(squares, shape[axis], stride);
                stride *= shape[axis];
            }
        }
        double peak = Tensors.maxAbs(squares) + Double.MIN_NORMAL;
        return Arrays.stream(squares).map(square -> Math.sqrt(square / peak)).toArray();
    }

    private static double[] smoothed(double[] values, int extent, int stride) {
        double[] result = new double[values.length];
        Arrays.setAll(result, i -> {
            int index = i / stride % extent;
            return values[i] / 2
                    + (values[index > 0 ? i - stride : i] + values[index < extent - 1 ? i + stride : i]) / 4;
        });
        return result;
    }
}
