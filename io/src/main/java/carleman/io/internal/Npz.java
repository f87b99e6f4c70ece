package carleman.io.internal;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;

/** NumPy's .npz: a zip of .npy files. */
public final class Npz {
    private Npz() {}

    /** Writes named arrays. Doubles hardly compress, so no time is spent on that. */
    public static void write(Path file, Map<String, NdArray> arrays) throws IOException {
        try (ZipOutputStream zip = new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
            zip.setLevel(0);
            for (Map.Entry<String, NdArray> array : arrays.entrySet()) {
                zip.putNextEntry(new ZipEntry(array.getKey() + ".npy"));
                zip.write(NpyHeader.forDoubles(array.getValue().shape()));
                Npy.append(zip, array.getValue().values());
            }
        }
    }

    static void read(ArrayFile file) throws IOException {
        Path path = file.path();
        ZipFile zip = file.keep(new ZipFile(path.toFile()));
        DecompressedParts unpacked = file.keep(new DecompressedParts(path));
        List<? extends ZipEntry> entries =
                zip.stream().filter(e -> e.getName().endsWith(".npy")).toList();
        if (entries.isEmpty()) {
            throw FileErrors.refuse(
                    path,
                    "is a zip archive or a workbook, with no NumPy array in it. Unpack it, or save the sheet as CSV");
        }
        for (ZipEntry entry : entries) {
            if (entry.getSize() / DecompressedParts.LARGEST_RATIO
                    > Math.min(entry.getCompressedSize(), Files.size(path))) {
                throw FileErrors.truncated(path, entry.getName() + " promises more than the file holds");
            }
            String name = entry.getName().substring(0, entry.getName().length() - 4);
            file.attempt(name, () -> {
                try (InputStream in = zip.getInputStream(entry)) {
                    NpyHeader.read(path, in, entry.getSize())
                            .ifPresentOrElse(
                                    header -> file.add(header.shown(unpacked.array(
                                            name, header.elements(), () -> checked(zip, entry), entry.getSize()))),
                                    () -> file.decline(
                                            name, "holds no real numbers. Save it with a float or an integer dtype"));
                }
            });
        }
    }

    private static InputStream checked(ZipFile zip, ZipEntry entry) throws IOException {
        return new CheckedInputStream(zip.getInputStream(entry), new CRC32()) {
            @Override
            public int read(byte[] buffer, int from, int count) throws IOException {
                int read = super.read(buffer, from, count);
                if (read < 0 && getChecksum().getValue() != entry.getCrc()) {
                    throw new IOException(entry.getName() + " fails its checksum");
                }
                return read;
            }
        };
    }
}
