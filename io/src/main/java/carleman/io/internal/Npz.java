package carleman.io.internal;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/**
 * NumPy's .npz: a zip of .npy files. An entry is unpacked to a temporary file on first use, so that its frames stream.
 */
final class Npz implements Closeable {
    /** Deflate cannot compress by more than this, so a larger claim is false. */
    static final int LARGEST_RATIO = 1040;

    private final ZipFile zip;
    private final Map<String, FileChannel> unpacked = new HashMap<>();

    private Npz(ZipFile zip) {
        this.zip = zip;
    }

    static ArrayFile open(Path file) throws IOException {
        Npz npz = new Npz(new ZipFile(file.toFile()));
        try {
            Map<String, StoredArray> arrays = new TreeMap<>();
            for (ZipEntry entry :
                    npz.zip.stream().filter(e -> e.getName().endsWith(".npy")).toList()) {
                if (entry.getSize() / LARGEST_RATIO > Math.min(entry.getCompressedSize(), Files.size(file))) {
                    throw FileErrors.truncated(file, entry.getName() + " promises more than the file holds");
                }
                String name = entry.getName().substring(0, entry.getName().length() - 4);
                try (InputStream in = npz.zip.getInputStream(entry)) {
                    NpyHeader.read(file, in, entry.getSize())
                            .map(h -> Npy.stored(
                                    file, name, h, (offset, extent) -> Npy.read(npz.unpack(entry), h, offset, extent)))
                            .ifPresent(array -> arrays.put(name, array));
                }
            }
            return new ArrayFile(file, "NumPy archive", arrays, Map.of(), npz);
        } catch (IOException | RuntimeException e) {
            npz.close();
            throw e;
        }
    }

    /** The system removes the copy however the program ends: on Unix it loses its name as soon as it is open. */
    private FileChannel unpack(ZipEntry entry) throws IOException {
        FileChannel copy = unpacked.get(entry.getName());
        if (copy != null) {
            return copy;
        }
        copy = FileChannel.open(
                Files.createTempFile("carleman-", ".npy"),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
        try (CheckedInputStream in = new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
            copy.transferFrom(Channels.newChannel(in), 0, entry.getSize());
            if (in.getChecksum().getValue() != entry.getCrc() || copy.size() != entry.getSize()) {
                throw new IOException(entry.getName() + " fails its checksum");
            }
        } catch (IOException | RuntimeException e) {
            copy.close();
            throw e;
        }
        unpacked.put(entry.getName(), copy);
        return copy;
    }

    @Override
    public void close() throws IOException {
        for (FileChannel copy : unpacked.values()) {
            copy.close();
        }
        zip.close();
    }
}
