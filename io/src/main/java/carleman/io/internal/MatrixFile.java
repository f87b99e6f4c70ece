package carleman.io.internal;

import carleman.numerics.internal.Matrix;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.util.zip.CRC32C;

/**
 * A file of numbered matrices, for a cache. Each is stored as its number, rows and columns, its values and a checksum
 * of those. Threads may write to one instance.
 */
public final class MatrixFile implements Closeable {
    private static final int HEAD = 3 * Integer.BYTES;

    /** A matrix and its number. */
    public record Entry(int number, Matrix matrix) {}

    private final FileChannel channel;

    public MatrixFile(Path file, OpenOption... options) throws IOException {
        channel = FileChannel.open(file, options);
    }

    public synchronized void write(Entry entry) throws IOException {
        Matrix matrix = entry.matrix;
        int end = HEAD + Double.BYTES * matrix.rows() * matrix.columns();
        ByteBuffer bytes = buffer(end + Integer.BYTES);
        bytes.putInt(entry.number).putInt(matrix.rows()).putInt(matrix.columns());
        bytes.asDoubleBuffer().put(matrix.values(), 0, matrix.rows() * matrix.columns());
        bytes.putInt(end, checksum(bytes, end)).rewind();
        while (bytes.hasRemaining()) {
            channel.write(bytes);
        }
    }

    /**
     * Reads the next matrix.
     *
     * @throws IOException also if the file is truncated or damaged
     */
    public Entry read() throws IOException {
        ByteBuffer head = filled(buffer(HEAD));
        int rows = head.getInt(Integer.BYTES);
        int columns = head.getInt(2 * Integer.BYTES);
        double length = (double) Double.BYTES * rows * columns;
        if (rows < 0 || columns < 0 || length > Math.min(channel.size(), Integer.MAX_VALUE / 2)) {
            throw new IOException("a matrix has an impossible size");
        }
        int end = HEAD + (int) length;
        ByteBuffer bytes = filled(buffer(end + Integer.BYTES).put(head.flip()));
        if (bytes.getInt(end) != checksum(bytes, end)) {
            throw new IOException("a matrix does not match its checksum");
        }
        Matrix matrix = Matrix.zero(rows, columns);
        bytes.position(HEAD).asDoubleBuffer().get(matrix.values());
        return new Entry(head.getInt(0), matrix);
    }

    private static ByteBuffer buffer(int length) {
        return ByteBuffer.allocate(length).order(ByteOrder.LITTLE_ENDIAN);
    }

    private ByteBuffer filled(ByteBuffer bytes) throws IOException {
        while (bytes.hasRemaining()) {
            if (channel.read(bytes) < 0) {
                throw new EOFException("the file ends within a matrix");
            }
        }
        return bytes;
    }

    private static int checksum(ByteBuffer bytes, int length) {
        CRC32C checksum = new CRC32C();
        checksum.update(bytes.slice(0, length));
        return (int) checksum.getValue();
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
