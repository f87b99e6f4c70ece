package carleman.io.internal;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The numeric arrays of a file, by name. The format is told from the file's first bytes.
 *
 * @param notes what else the file holds that a reader may want to see: attributes and texts, by name
 * @param resource what to close when done
 */
public record ArrayFile(
        Path path, String format, Map<String, StoredArray> arrays, Map<String, String> notes, Closeable resource)
        implements AutoCloseable {
    private static final Pattern EXTENSION =
            Pattern.compile("(?is).*\\.(npy|npz|mat|h5|hdf5?|he5|csv|tsv|txt|dat|png|bmp|tiff?)");

    /** Tells whether a name ends like that of an array file, and so is not a formula. */
    public static boolean looksLikeOne(String name) {
        return EXTENSION.matcher(name).matches();
    }

    public static ArrayFile open(Path path) {
        if (FileErrors.size(path) == 0) {
            throw FileErrors.refuse(path, "is empty");
        }
        try (InputStream in = Files.newInputStream(path)) {
            String start = new String(in.readNBytes(2056), StandardCharsets.ISO_8859_1);
            String name = String.valueOf(path.getFileName()).toLowerCase(Locale.ROOT);
            if (start.startsWith("\u0093NUMPY")) {
                return single(path, "NumPy array", Npy.open(path));
            } else if (start.startsWith("PK")) {
                return Npz.open(path);
            } else if (IntStream.of(0, 512, 1024, 2048).anyMatch(at -> start.startsWith("\u0089HDF\r\n", at))) {
                return Hdf5.open(path, start.startsWith("MATLAB"));
            } else if (start.startsWith("IM", 126) ? start.charAt(125) == 1 : start.startsWith("\u0001\0MI", 124)) {
                return Matlab.open(path);
            } else if (start.startsWith("\u0089PNG")
                    || start.startsWith("II*\0")
                    || start.startsWith("MM\0*")
                    || name.endsWith(".bmp")) {
                return single(path, "picture", Picture.open(path));
            } else if (looksLikeOne(name) && !name.matches("(?s).*\\.(csv|tsv|txt|dat)")) {
                throw FileErrors.truncated(path, "it does not start as a file of its kind does");
            } else if (start.contains("\0\0\0\0")) {
                throw FileErrors.refuse(path, "is in no known format. Save it as NumPy, MATLAB, HDF5 or CSV");
            }
            return single(path, "text table", StoredArray.inMemory(path, "", "text", Csv.read(path)));
        } catch (IOException | RuntimeException e) {
            throw FileErrors.unreadable(path, e);
        }
    }

    private static ArrayFile single(Path path, String format, StoredArray array) {
        return new ArrayFile(path, format, Map.of("", array), Map.of(), () -> {});
    }

    /** Returns the array of this name or, for an empty name, the only one that is more than a number. */
    public StoredArray get(String name) {
        List<StoredArray> large = arrays.values().stream()
                .filter(a -> a.size() > 1 || arrays.size() == 1)
                .toList();
        if (name.isEmpty() && large.size() == 1) {
            return large.get(0);
        }
        StoredArray array = arrays.get(name.replaceAll("^/", ""));
        array = array == null ? arrays.get(name.replace('.', '/')) : array;
        if (array != null) {
            return array;
        }
        if (arrays.containsKey("")) {
            throw FileErrors.refuse(path, "holds one array, which has no name. Remove the name");
        }
        String names = large.stream()
                .limit(25)
                .map(a -> a.name() + " " + NdArray.describe(a.shape()))
                .collect(Collectors.joining(", "));
        throw FileErrors.refuse(
                path,
                (name.isEmpty()
                                ? "does not hold exactly one array"
                                : "holds no real numeric array named \"" + name + "\"")
                        + ". Name one of: "
                        + (names.isEmpty() ? "(it holds none)" : names));
    }

    public List<StoredArray> largestFirst() {
        return arrays.values().stream()
                .sorted(Comparator.comparingDouble(a -> -a.size()))
                .toList();
    }

    /** Returns the array whose name is, or ends in, this path. */
    public Optional<StoredArray> find(String suffix) {
        return arrays.values().stream()
                .filter(a -> a.name().equals(suffix) || a.name().endsWith("/" + suffix))
                .findFirst();
    }

    @Override
    public void close() {
        try {
            resource.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
