package carleman.app.internal.report;

import carleman.app.internal.config.Documents;
import carleman.numerics.internal.Tensors;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * One picture as a page stores it: subsampled, divided by its peak, and little-endian. A missing value is NaN in 32
 * bits, and the smallest integer in 16.
 *
 * @param tree its description in the manifest
 */
record PackedArray(Map<String, Object> tree, byte[] base64) {
    static PackedArray of(ImageViewer.Picture picture, long mostValues, int bits) {
        int[] full = picture.values().shape();
        int[] strides = strides(full, mostValues);
        int[] shape = thinned(full, strides);
        double[] values = picture.values().values();
        for (int axis = 0, inner = values.length; axis < full.length; axis++) {
            inner /= full[axis];
            values = strides[axis] == 1 ? values : every(strides[axis], values, full[axis], inner);
        }
        double peak = 0;
        for (double value : values) {
            peak = Math.abs(value) > peak ? Math.abs(value) : peak;
        }
        double scale = peak > 0 ? peak : 1;
        List<Object> axes = IntStream.range(0, full.length)
                .<Object>mapToObj(a -> {
                    Axis axis = picture.axes().get(a);
                    double high = axis.points(full[a])[(shape[a] - 1) * strides[a]];
                    return Documents.of(
                            "label",
                            axis.label(),
                            "low",
                            axis.low(),
                            "high",
                            high,
                            "probe",
                            axis.probe().word());
                })
                .toList();
        return new PackedArray(
                Documents.of(
                        "shape", Arrays.stream(shape).boxed().toList(), "axes", axes, "scale", scale, "bits", bits),
                Base64.getEncoder().encode(bytes(values, scale, bits)));
    }

    /** Marks the values as the main picture minus the intended one. */
    PackedArray asDifference() {
        Map<String, Object> marked = new LinkedHashMap<>(tree);
        marked.put("isDifference", true);
        return new PackedArray(marked, base64);
    }

    private static byte[] bytes(double[] values, double scale, int bits) {
        ByteBuffer bytes =
                ByteBuffer.allocate(values.length * (bits / Byte.SIZE)).order(ByteOrder.LITTLE_ENDIAN);
        if (bits == Float.SIZE) {
            float[] shares = new float[values.length];
            for (int i = 0; i < values.length; i++) {
                shares[i] = (float) (values[i] / scale);
            }
            bytes.asFloatBuffer().put(shares);
        } else {
            short[] shares = new short[values.length];
            for (int i = 0; i < values.length; i++) {
                shares[i] = Double.isNaN(values[i])
                        ? Short.MIN_VALUE
                        : (short) Math.rint(values[i] / scale * Short.MAX_VALUE);
            }
            bytes.asShortBuffer().put(shares);
        }
        return bytes.array();
    }

    /** Returns the steps along each axis that leave no more than this many values, and two or more on every axis. */
    static int[] strides(int[] shape, long most) {
        int[] strides = new int[shape.length];
        Arrays.fill(strides, 1);
        for (int[] left = shape; Tensors.size(left) > most && left[longest(left)] > 2; left = thinned(shape, strides)) {
            strides[longest(left)]++;
        }
        return strides;
    }

    static int[] thinned(int[] shape, int[] strides) {
        return IntStream.range(0, shape.length)
                .map(axis -> (shape[axis] - 1) / strides[axis] + 1)
                .toArray();
    }

    /** Returns the first of the longest axes. */
    static int longest(int[] shape) {
        return IntStream.range(0, shape.length).reduce(0, (best, axis) -> shape[axis] > shape[best] ? axis : best);
    }

    /** Keeps one in {@code stride} of the {@code count} blocks in each row. A block holds {@code inner} values. */
    private static double[] every(int stride, double[] values, int count, int inner) {
        int left = (count - 1) / stride + 1;
        double[] kept = new double[values.length / count * left];
        for (int block = 0; block < kept.length / inner; block++) {
            System.arraycopy(
                    values, (block / left * count + block % left * stride) * inner, kept, block * inner, inner);
        }
        return kept;
    }
}
