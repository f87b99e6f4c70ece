package carleman.io.internal;

import carleman.numerics.internal.Memory;
import carleman.numerics.internal.Tensors;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * A numeric array in a file, which is read only when asked, and only the block that is asked for.
 *
 * @param name its name in the file, or empty if the file holds nothing else
 * @param shape as NumPy or MATLAB shows it
 * @param type the type of its elements, in words
 */
public record StoredArray(Path file, String name, int[] shape, String type, Reader reader) {
    /** Reads the block at an offset. */
    @FunctionalInterface
    public interface Reader {
        NdArray read(int[] offset, int[] extent) throws IOException;
    }

    /** The number of values that are read at once when an array is copied. */
    private static final int SLAB = 1 << 21;

    /** What messages call an array that is in no file. */
    private static final Path MEMORY = Path.of("the array in memory");

    /** Takes some consecutive values of an array. */
    @FunctionalInterface
    interface Slab {
        void accept(double[] values) throws IOException;
    }

    /** Reads all values in order, a few indices of the first axis at a time. */
    void forEachSlab(Slab action) throws IOException {
        int rows = (int) Math.max(1, SLAB / (size() / shape[0]));
        int[] offset = new int[shape.length];
        int[] extent = shape.clone();
        for (; offset[0] < shape[0]; offset[0] += rows) {
            extent[0] = Math.min(rows, shape[0] - offset[0]);
            action.accept(read(offset, extent).values());
        }
    }

    /** Appends the values to a file as doubles. */
    void appendTo(Path target) throws IOException {
        forEachSlab(values -> Npy.append(target, values));
    }

    /** Wraps an array that is in memory. */
    public static StoredArray of(NdArray array) {
        return inMemory(MEMORY, "", "float64", array);
    }

    /** Wraps an array that a program holds. */
    public static StoredArray of(int[] shape, Reader reader) {
        return new StoredArray(MEMORY, "", shape, "float64", reader);
    }

    /** Returns equally shaped parts as one array, whose first axis counts them. Each is asked for when it is read. */
    public static StoredArray stacked(int count, int[] shape, IntFunction<double[]> parts) {
        return of(IntStream.concat(IntStream.of(count), Arrays.stream(shape)).toArray(), (offset, extent) -> {
            int[] from = Arrays.copyOfRange(offset, 1, offset.length);
            int[] lengths = Arrays.copyOfRange(extent, 1, extent.length);
            double[][] blocks = IntStream.range(offset[0], offset[0] + extent[0])
                    .mapToObj(part -> new NdArray(shape, parts.apply(part))
                            .slice(from, lengths)
                            .values())
                    .toArray(double[][]::new);
            return blocks.length == 1 ? new NdArray(extent.clone(), blocks[0]) : NdArray.stack(blocks, extent.clone());
        });
    }

    static StoredArray inMemory(Path file, String name, String type, NdArray array) {
        return new StoredArray(file, name, array.shape(), type, array::slice);
    }

    /** Returns the array with its axes reversed, which is what a column-major file means. */
    public StoredArray transposed() {
        return new StoredArray(
                file,
                name,
                NdArray.reversed(shape),
                type,
                (offset, extent) -> reader.read(NdArray.reversed(offset), NdArray.reversed(extent))
                        .transposed());
    }

    public double size() {
        return count(shape);
    }

    /** Returns the file and the name, for messages. */
    public String label() {
        return label(file, name);
    }

    static String label(Path file, String name) {
        return name.isEmpty() ? file.toString() : "\"" + name + "\" in " + file;
    }

    public NdArray read() {
        return read(new int[shape.length], shape);
    }

    public NdArray read(int[] offset, int[] extent) {
        if (size() == 0) {
            throw FileErrors.refuse(file, name, "is empty");
        }
        Memory.require(
                "Reading " + label() + ", of shape " + NdArray.describe(shape) + ",",
                4,
                count(extent),
                "Store less in one frame");
        try {
            return reader.read(offset, extent);
        } catch (IOException | RuntimeException | StackOverflowError e) {
            throw FileErrors.unreadable(file, e);
        }
    }

    /** Returns the number of images in an array whose last axes are those of an image, [(z,) y, x]. */
    public int images(int dimension) {
        return Tensors.size(Arrays.copyOf(shape, shape.length - dimension));
    }

    /** Reads one of those images as [x, y, (z)]. They are counted through the axes in front, the last fastest. */
    public NdArray image(int dimension, int index) {
        int leading = shape.length - dimension;
        int[] extent = shape.clone();
        Arrays.fill(extent, 0, leading, 1);
        return read(Arrays.copyOf(Tensors.indices(index, Arrays.copyOf(shape, leading)), shape.length), extent)
                .squeezed()
                .transposed();
    }

    static double count(int[] shape) {
        return Arrays.stream(shape).asDoubleStream().reduce(1, (a, b) -> a * b);
    }

    /** Returns the axes whose length is not 1. */
    public int[] longAxes() {
        return IntStream.range(0, shape.length).filter(axis -> shape[axis] != 1).toArray();
    }
}
