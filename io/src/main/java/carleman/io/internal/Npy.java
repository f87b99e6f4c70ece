package carleman.io.internal;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** NumPy's .npy format. */
public final class Npy {
    private static final int CHUNK = 1 << 15;

    private Npy() {}

    /** Returns the array of a file, which is opened anew for each block. */
    public static StoredArray open(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            NpyHeader header = NpyHeader.read(file, in, Files.size(file))
                    .orElseThrow(() ->
                            FileErrors.refuse(file, "holds no real numbers. Save it with a float or an integer dtype"));
            return header.shown(header.elements().in(file, ""));
        }
    }

    public static void write(Path file, NdArray array) throws IOException {
        start(file, array.shape());
        append(file, array.values());
    }

    /** Writes the bytes of a file that holds an array, which may be larger than the memory. */
    public static void write(OutputStream out, StoredArray array) throws IOException {
        out.write(NpyHeader.forDoubles(array.shape()));
        array.forEachSlab(values -> append(out, values));
    }

    /** Starts a file whose values will be {@link #append}ed. */
    public static void start(Path file, int[] shape) throws IOException {
        Files.write(file, NpyHeader.forDoubles(shape));
    }

    public static void append(Path file, double[] values) throws IOException {
        try (OutputStream out = Files.newOutputStream(file, StandardOpenOption.APPEND)) {
            append(out, values);
        }
    }

    static void append(OutputStream out, double[] values) throws IOException {
        ByteBuffer buffer = ByteBuffer.allocate(8 * CHUNK).order(ByteOrder.LITTLE_ENDIAN);
        for (int at = 0; at < values.length; at += CHUNK) {
            int count = Math.min(CHUNK, values.length - at);
            buffer.asDoubleBuffer().put(values, at, count);
            out.write(buffer.array(), 0, 8 * count);
        }
    }
}
