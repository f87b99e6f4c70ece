package carleman.io.internal;

import carleman.numerics.internal.Tensors;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;

/**
 * Elements that follow one another in a file, the last axis fastest. Blocks are read straight from the file, so frames
 * stream in constant memory.
 *
 * @param start the position of the first
 */
public record FlatArray(ElementType type, int[] shape, long start) {
    private static final int CHUNK = 1 << 15;

    /** Returns the position after the last element. */
    double end() {
        return start + StoredArray.count(shape) * type.width();
    }

    /** Returns the array, which opens its file for each block. */
    StoredArray in(Path file, String name) {
        return new StoredArray(file, name, shape, type.name(), (offset, extent) -> {
            try (FileChannel channel = FileChannel.open(file)) {
                return read(channel, offset, extent);
            }
        });
    }

    public NdArray read(FileChannel channel, int[] offset, int[] extent) throws IOException {
        double[] values = new double[Tensors.size(extent)];
        // The trailing axes that are read whole, and one more, are a single run in the file.
        int run = 1;
        for (int axis = shape.length - 1;
                axis >= 0 && (axis == shape.length - 1 || extent[axis + 1] == shape[axis + 1]);
                axis--) {
            run *= extent[axis];
        }
        ByteBuffer buffer = ByteBuffer.allocate((int) Math.min(CHUNK * type.width(), end() - start))
                .limit(0);
        long buffered = 0;
        for (int at = 0; at < values.length; ) {
            int[] indices = Tensors.indices(at, extent);
            long element = 0;
            for (int axis = 0; axis < shape.length; axis++) {
                element = element * shape[axis] + offset[axis] + indices[axis];
            }
            int count = Math.min(CHUNK, run - at % run);
            if ((element + count - buffered) * type.width() > buffer.limit()) {
                buffered = element;
                fill(channel, buffer, start + element * type.width());
            }
            type.decode(buffer.position((int) (element - buffered) * type.width()), values, at, count);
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
}
