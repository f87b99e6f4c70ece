package carleman.io.internal;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.Map;

/**
 * The compressed parts of a file. Each is decompressed to a temporary file on first use, so that its frames can be
 * streamed. The operating system removes that file however the program ends.
 */
final class DecompressedParts implements Closeable {
    /** Deflate cannot compress by more than this, so a larger claim is false. */
    static final int LARGEST_RATIO = 1040;

    /** Opens the content of a part. */
    @FunctionalInterface
    interface Source {
        InputStream open() throws IOException;
    }

    private final Path file;
    private final Map<Source, FileChannel> copies = new HashMap<>();

    DecompressedParts(Path file) {
        this.file = file;
    }

    /** Returns an array within a part of at most this many bytes. */
    StoredArray array(String name, FlatArray elements, Source part, long bytes) {
        return new StoredArray(file, name, elements.shape(), elements.type().name(), (offset, extent) -> {
            FileChannel copy = copies.get(part);
            if (copy == null) {
                copy = unpack(part, bytes);
                copies.put(part, copy);
            }
            return elements.read(copy, offset, extent);
        });
    }

    private FileChannel unpack(Source part, long bytes) throws IOException {
        FileChannel copy;
        try {
            copy = FileChannel.open(
                    Files.createTempFile("carleman-", ".npy"),
                    StandardOpenOption.READ,
                    StandardOpenOption.WRITE,
                    StandardOpenOption.DELETE_ON_CLOSE);
        } catch (IOException e) {
            throw noRoom();
        }
        try (InputStream in = part.open()) {
            byte[] buffer = new byte[1 << 16];
            for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
                if (copy.position() + count > bytes) {
                    throw new IOException("a part holds more than it promises");
                }
                write(copy, ByteBuffer.wrap(buffer, 0, count));
            }
            return copy;
        } catch (IOException | RuntimeException e) {
            copy.close();
            throw e;
        }
    }

    private void write(FileChannel copy, ByteBuffer buffer) {
        try {
            while (buffer.hasRemaining()) {
                copy.write(buffer);
            }
        } catch (IOException e) {
            throw noRoom();
        }
    }

    private IllegalArgumentException noRoom() {
        return FileErrors.refuse(
                file,
                "cannot be unpacked into " + System.getProperty("java.io.tmpdir")
                        + ". Make room there, or name another folder with JAVA_OPTS=-Djava.io.tmpdir=FOLDER");
    }

    @Override
    public void close() throws IOException {
        for (FileChannel copy : copies.values()) {
            copy.close();
        }
    }
}
