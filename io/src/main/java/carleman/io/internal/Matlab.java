package carleman.io.internal;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;

/** Writes MATLAB files of version 5. */
public final class Matlab {
    /** The numbers of the types of elements, and of the class double. */
    private static final int INT8 = 1;

    private static final int INT32 = 5;
    private static final int UINT32 = 6;
    private static final int DOUBLE = 9;
    private static final int DOUBLE_CLASS = 6;

    private Matlab() {}

    /** The format gives the size of a variable in 31 bits, and that includes a header of less than 1000 bytes. */
    public static final double LARGEST_VARIABLE = Integer.MAX_VALUE - 1000;

    /** Writes arrays as variables that MATLAB shows with the same shapes. A vector becomes a row. */
    public static void write(Path path, Map<String, NdArray> variables) throws IOException {
        write(path, Map.of(), variables);
    }

    /** Writes arrays likewise. The large ones are copied from their files in pieces. */
    public static void write(Path path, Map<String, StoredArray> large, Map<String, NdArray> small) throws IOException {
        Map<String, StoredArray> variables = new LinkedHashMap<>(large);
        small.forEach((name, array) -> variables.put(name, StoredArray.inMemory(path, name, "float64", array)));
        String header = String.format(Locale.ROOT, "%-116s", "MATLAB 5.0 MAT-file, written by Carleman")
                + "\0".repeat(9) + "\u0001IM";
        Files.writeString(path, header, StandardCharsets.ISO_8859_1);
        for (Map.Entry<String, StoredArray> variable : variables.entrySet()) {
            StoredArray array = variable.getValue();
            byte[] name = variable.getKey().getBytes(StandardCharsets.US_ASCII);
            int[] shape = array.shape().length == 1 ? new int[] {1, array.shape()[0]} : array.shape();
            long bytes = 8 * (long) array.size();
            ByteBuffer head = ByteBuffer.allocate(48 + padded(4 * shape.length) + padded(name.length))
                    .order(ByteOrder.LITTLE_ENDIAN);
            if (bytes > LARGEST_VARIABLE) {
                throw new IllegalArgumentException(
                        "MATLAB's format holds at most 2 GB in a variable. Write HDF5, which h5read opens.");
            }
            head.putInt(Matlab5.MATRIX).putInt((int) (head.capacity() - 8 + bytes));
            head.putInt(UINT32).putInt(8).putLong(DOUBLE_CLASS).putInt(INT32).putInt(4 * shape.length);
            Arrays.stream(shape).forEach(head::putInt);
            head.position(padded(head.position()))
                    .putInt(INT8)
                    .putInt(name.length)
                    .put(name);
            head.position(padded(head.position())).putInt(DOUBLE).putInt((int) bytes);
            Files.write(path, head.array(), StandardOpenOption.APPEND);
            array.transposed().appendTo(path);
        }
    }

    private static int padded(int bytes) {
        return (bytes + 7) / 8 * 8;
    }
}
