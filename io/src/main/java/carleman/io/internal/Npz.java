package carleman.io.internal;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** NumPy's .npz: a zip of .npy files. An entry is unpacked to a temporary file on first use, so that its frames stream. */
final class Npz implements java.io.Closeable {
    /** Deflate cannot compress by more than this, so a larger claim is false. */
    static final int LARGEST_RATIO = 1040;

    private final ZipFile zip;
    private final Map<String, Path> unpacked = new HashMap<>();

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

    private Path unpack(ZipEntry entry) throws IOException {
        Path copy = unpacked.get(entry.getName());
        if (copy != null) {
            return copy;
        }
        copy = Files.createTempFile("carleman-", ".npy");
        unpacked.put(entry.getName(), copy);
        CRC32 checksum = new CRC32();
        try (InputStream in = zip.getInputStream(entry);
                OutputStream out = Files.newOutputStream(copy)) {
            for (long left = entry.getSize(); left > 0; left -= 1 << 20) {
                byte[] bytes = in.readNBytes((int) Math.min(left, 1 << 20));
                checksum.update(bytes);
                out.write(bytes);
            }
        }
        if (checksum.getValue() != entry.getCrc() || Files.size(copy) != entry.getSize()) {
            throw new IOException(entry.getName() + " fails its checksum");
        }
        return copy;
    }

    @Override
    public void close() throws IOException {
        for (Path copy : unpacked.values()) {
            Files.deleteIfExists(copy);
        }
        zip.close();
    }
}
