package carleman.io.internal;

import carleman.numerics.internal.Tensors;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** NumPy's .npy format. Blocks are read straight from the file, so frames stream in constant memory. */
public final class Npy {
    private static final int CHUNK = 1 << 15;

    private Npy() {}

    static StoredArray open(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            NpyHeader header = NpyHeader.read(file, in, Files.size(file))
                    .orElseThrow(() ->
                            FileErrors.refuse(file, "holds no real numbers. Save it with a float or an integer dtype"));
            return stored(file, "", header, (offset, extent) -> {
                try (FileChannel channel = FileChannel.open(file)) {
                    return read(channel, header, offset, extent);
                }
            });
        }
    }

    static StoredArray stored(Path file, String name, NpyHeader header, StoredArray.Reader reader) {
        StoredArray array = new StoredArray(file, name, header.shape(), header.type(), reader);
        return header.fortran() ? array.transposed() : array;
    }

    static NdArray read(FileChannel channel, NpyHeader header, int[] offset, int[] extent) throws IOException {
        int[] shape = header.shape();
        double[] values = new double[Tensors.size(extent)];
        // The trailing axes that are read whole, and one more, are a single run in the file.
        int run = 1;
        for (int axis = shape.length - 1;
                axis >= 0 && (axis == shape.length - 1 || extent[axis + 1] == shape[axis + 1]);
                axis--) {
            run *= extent[axis];
        }
        ByteBuffer buffer = ByteBuffer.allocate(CHUNK * header.width()).limit(0);
        long buffered = 0;
        for (int at = 0; at < values.length; ) {
            int[] indices = Tensors.indices(at, extent);
            long element = 0;
            for (int axis = 0; axis < shape.length; axis++) {
                element = element * shape[axis] + offset[axis] + indices[axis];
            }
            int count = Math.min(CHUNK, run - at % run);
            if ((element + count - buffered) * header.width() > buffer.limit()) {
                buffered = element;
                fill(channel, buffer, header.start() + element * header.width());
            }
            header.decode(buffer.position((int) (element - buffered) * header.width()), values, at, count);
            at += count;
        }
        return new NdArray(extent, values);
    }

    private static void fill(FileChannel channel, ByteBuffer buffer, long position) throws IOException {
        buffer.clear();
        int read = 0;
        while (buffer.hasRemaining() && read >= 0) {
            read = channel.read(buffer, position + buffer.position());
        }
        buffer.flip();
    }

    public static void write(Path file, NdArray array) throws IOException {
        start(file, array.shape());
        append(file, array.values());
    }

    /** Starts a file whose values will be {@link #append}ed. */
    public static void start(Path file, int[] shape) throws IOException {
        Files.write(file, NpyHeader.forDoubles(shape));
    }

    public static void append(Path file, double[] values) throws IOException {
        ByteBuffer buffer = ByteBuffer.allocate(8 * CHUNK).order(ByteOrder.LITTLE_ENDIAN);
        try (OutputStream out = Files.newOutputStream(file, StandardOpenOption.APPEND)) {
            for (int at = 0; at < values.length; at += CHUNK) {
                int count = Math.min(CHUNK, values.length - at);
                buffer.asDoubleBuffer().put(values, at, count);
                out.write(buffer.array(), 0, 8 * count);
            }
        }
    }
}
