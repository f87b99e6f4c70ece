package carleman.io.internal;

import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** An array of any rank, its last axis fastest. */
public record NdArray(int[] shape, double[] values) {
    public NdArray {
        if (Tensors.size(shape) != values.length) {
            throw new IllegalStateException(
                    "the shape " + describe(shape) + " does not fit " + values.length + " values");
        }
    }

    /** Returns an image indexed [(z,) y, x], as files hold it. */
    public static NdArray of(Image image) {
        return new NdArray(image.grid().shape(), image.values()).transposed();
    }

    public static NdArray vector(double... values) {
        return new NdArray(new int[] {values.length}, values);
    }

    /** Joins rows, which may differ in length, into an array of this shape. */
    public static NdArray stack(double[][] rows, int... shape) {
        double[] values =
                new double[Arrays.stream(rows).mapToInt(row -> row.length).sum()];
        int at = 0;
        for (double[] row : rows) {
            System.arraycopy(row, 0, values, at, row.length);
            at += row.length;
        }
        return new NdArray(shape, values);
    }

    /** Returns a shape as NumPy prints it. */
    public static String describe(int[] shape) {
        return Arrays.stream(shape)
                .mapToObj(Integer::toString)
                .collect(Collectors.joining(", ", "(", shape.length == 1 ? ",)" : ")"));
    }

    public static int[] reversed(int[] values) {
        return IntStream.range(0, values.length)
                .map(i -> values[values.length - 1 - i])
                .toArray();
    }

    public int rank() {
        return shape.length;
    }

    /** Returns the array without its axes of extent 1. */
    public NdArray squeezed() {
        return new NdArray(Arrays.stream(shape).filter(extent -> extent != 1).toArray(), values);
    }

    /** Returns the array with its axes in reverse order. */
    public NdArray transposed() {
        return permuted(reversed(IntStream.range(0, rank()).toArray()));
    }

    /** Returns the array whose axis i is this one's axis {@code order[i]}. */
    public NdArray permuted(int... order) {
        if (IntStream.range(0, order.length).allMatch(i -> order[i] == i)) {
            return this;
        }
        int[] strides = Arrays.stream(order).map(this::stride).toArray();
        return gather(0, Arrays.stream(order).map(axis -> shape[axis]).toArray(), strides);
    }

    /** Returns a block of the array. */
    public NdArray slice(int[] offset, int[] extent) {
        return Arrays.equals(extent, shape)
                ? this
                : gather(
                        Tensors.flat(offset, shape),
                        extent,
                        IntStream.range(0, rank()).map(this::stride).toArray());
    }

    /** Returns the sub-arrays along the first axis. */
    public double[][] rows() {
        int length = stride(0);
        double[][] rows = new double[shape[0]][];
        Arrays.setAll(rows, row -> Arrays.copyOfRange(values, row * length, (row + 1) * length));
        return rows;
    }

    /** Returns an array indexed [(z,) y, x] as an image that fills a box. */
    public Image toImage(Box box) {
        return Image.of(Grid.of(box, reversed(shape)), transposed().values);
    }

    /** Throws if a value is NaN or infinite, and says where. */
    public NdArray requireFinite(String name) {
        for (int i = 0; i < values.length; i++) {
            if (!Double.isFinite(values[i])) {
                throw new IllegalArgumentException(name + " holds " + values[i] + " at index "
                        + Arrays.toString(Tensors.indices(i, shape)) + ", counting from 0. Replace or remove it.");
            }
        }
        return this;
    }

    private int stride(int axis) {
        return Tensors.size(Arrays.copyOfRange(shape, axis + 1, shape.length));
    }

    private NdArray gather(int start, int[] extent, int[] strides) {
        double[] result = new double[Tensors.size(extent)];
        int last = extent.length - 1;
        for (int at = 0; at < result.length; at += extent[last]) {
            int[] indices = Tensors.indices(at, extent);
            int from = start;
            for (int axis = 0; axis < last; axis++) {
                from += indices[axis] * strides[axis];
            }
            for (int i = 0; i < extent[last]; i++) {
                result[at + i] = values[from + i * strides[last]];
            }
        }
        return new NdArray(extent, result);
    }
}
