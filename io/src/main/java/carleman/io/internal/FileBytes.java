package carleman.io.internal;

import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;

/** Reads from a position in a file. */
final class FileBytes {
    private FileBytes() {}

    static InputStream streamAt(Path path, long position) throws IOException {
        return Channels.newInputStream(FileChannel.open(path).position(position));
    }

    /** Returns this many bytes, or fewer at the end. */
    static byte[] bytesAt(Path path, long position, int count) throws IOException {
        try (InputStream in = streamAt(path, position)) {
            return in.readNBytes(count);
        }
    }
}
