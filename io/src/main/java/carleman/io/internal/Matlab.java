package carleman.io.internal;

import carleman.numerics.internal.Memory;
import carleman.numerics.internal.Tensors;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.InflaterInputStream;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Sparse;
import us.hebi.matlab.mat.types.Struct;

/** MATLAB files of versions 5 to 7. The format allows no partial read, so a file is held in memory whole. */
public final class Matlab {
    private static final int HEADER = 128;
    private static final int MATRIX = 14;
    private static final int COMPRESSED = 15;
    private static final int DEEPEST = 64;

    private Matlab() {}

    static ArrayFile open(Path path) throws IOException {
        Memory.require(
                "Reading " + path, 2, check(path) / 8.0, "Save it with -v7.3, whose frames are read one at a time");
        MatFile file = Mat5.readFromFile(path.toFile());
        Map<String, StoredArray> arrays = new TreeMap<>();
        file.getEntries().forEach(entry -> add(path, entry.getName(), entry.getValue(), arrays));
        return new ArrayFile(path, "MATLAB 5", arrays, Map.of(), file);
    }

    private static void add(Path path, String name, Array value, Map<String, StoredArray> arrays) {
        if (value instanceof Struct struct && struct.getNumElements() == 1) {
            struct.getFieldNames().forEach(field -> add(path, name + "/" + field, struct.get(field), arrays));
        } else if (value instanceof Matrix matrix && !matrix.isComplex() && !(value instanceof Sparse)) {
            int[] shape = matrix.getDimensions();
            arrays.put(name, new StoredArray(path, name, shape, matrix.getType().toString(), (offset, extent) -> {
                double[] values = new double[Tensors.size(extent)];
                Arrays.setAll(values, i -> {
                    int rest = i;
                    int element = 0;
                    for (int axis = shape.length - 1; axis >= 0; axis--) {
                        element = element * shape[axis] + offset[axis] + rest % extent[axis];
                        rest /= extent[axis];
                    }
                    return matrix.getDouble(element);
                });
                return new NdArray(extent, values);
            }));
        }
    }

    /** Walks the file's tags, since the library allocates whatever they promise. Returns the unpacked size. */
    private static long check(Path path) throws IOException {
        long size = Files.size(path);
        long unpacked = 0;
        try (FileChannel channel = FileChannel.open(path)) {
            InputStream in = Channels.newInputStream(channel);
            ByteOrder order = in.readNBytes(HEADER)[HEADER - 2] == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
            for (long at = HEADER; at < size; ) {
                channel.position(at);
                ByteBuffer tag = bytes(in, 8, order);
                long length = Integer.toUnsignedLong(tag.getInt(4));
                if (length > size - at - 8) {
                    throw FileErrors.truncated(
                            path, "a variable promises " + length + " bytes, and " + (size - at - 8) + " follow");
                }
                channel.position(tag.getInt(0) == COMPRESSED ? at + 8 : at);
                unpacked += tag.getInt(0) == COMPRESSED
                        ? element(
                                new BufferedInputStream(new InflaterInputStream(new BufferedInputStream(in))),
                                order,
                                length * Npz.LARGEST_RATIO,
                                0)
                        : element(new BufferedInputStream(in), order, length + 8, 0);
                at += 8 + length;
            }
        }
        return unpacked;
    }

    /** Passes over one element, which must fit in {@code room} bytes. Returns its size. */
    private static long element(InputStream in, ByteOrder order, long room, int depth) throws IOException {
        ByteBuffer tag = bytes(in, 8, order);
        if (tag.getInt(0) >>> 16 != 0) {
            return 8;
        }
        long length = Integer.toUnsignedLong(tag.getInt(4));
        if (length > room - 8 || depth > DEEPEST) {
            throw new IOException("a variable promises more than it holds");
        }
        long padded = (length + 7) / 8 * 8;
        if (tag.getInt(0) != MATRIX || length == 0) {
            in.skipNBytes(padded);
            return 8 + padded;
        }
        in.mark(512);
        ByteBuffer start = bytes(in, (int) Math.min(length, 256), order);
        in.reset();
        // The class, then the extents. A sparse matrix (5) or an opaque object (17) need not store every element.
        int kind = start.getInt(8) & 255;
        double elements = 1;
        for (int at = 24; kind != 5 && kind != 17 && at < 24 + start.getInt(20); at += 4) {
            elements *= Integer.toUnsignedLong(start.getInt(at));
        }
        if (elements > length) {
            throw new IOException("an array promises more elements than it holds");
        }
        long used = 0;
        while (used < length) {
            used += element(in, order, length - used, depth + 1);
        }
        return 8 + padded;
    }

    private static ByteBuffer bytes(InputStream in, int count, ByteOrder order) throws IOException {
        byte[] bytes = in.readNBytes(count);
        if (bytes.length < count) {
            throw new EOFException("it ends inside a variable");
        }
        return ByteBuffer.wrap(bytes).order(order);
    }

    /** Writes arrays as variables that MATLAB shows with the same shapes. A vector becomes a row. */
    public static void write(Path path, Map<String, NdArray> variables) throws IOException {
        try (MatFile file = Mat5.newMatFile()) {
            variables.forEach((name, array) -> {
                Matrix matrix = Mat5.newMatrix(array.rank() == 1 ? new int[] {1, array.shape()[0]} : array.shape());
                double[] values = array.transposed().values();
                for (int i = 0; i < values.length; i++) {
                    matrix.setDouble(i, values[i]);
                }
                file.addArray(name, matrix);
            });
            Mat5.writeToFile(file, path.toFile());
        }
    }
}
