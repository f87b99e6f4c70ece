package carleman.app.internal.config;

import carleman.io.internal.FileSeries;
import carleman.io.internal.Msot;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The paths in a configuration. Each names a file, an iThera scan, or by a pattern several files. */
public final class InputPaths {
    private InputPaths() {}

    /** Returns a path as an absolute one, given the configuration's own. */
    public static String resolve(Path file, String name) {
        int cut = startOfPattern(name);
        return cut < 0
                ? found(file, name).toString()
                : found(file, name.substring(0, cut)) + File.separator + name.substring(cut);
    }

    static boolean isPattern(String name) {
        return startOfPattern(name) >= 0;
    }

    private static Path found(Path file, String name) {
        String expanded = name.startsWith("~/") ? System.getProperty("user.home") + name.substring(1) : name;
        Path path = file.toAbsolutePath().resolveSibling(expanded);
        Path slashed = file.toAbsolutePath().resolveSibling(expanded.replace('\\', '/'));
        Path found = (Files.exists(path) || !Files.exists(slashed) ? path : slashed).normalize();
        // ".." after a symbolic link means something else to the file system than to normalize().
        return Files.exists(path) && !Files.exists(found) ? path : found;
    }

    /**
     * Returns the index of the first path segment with * or ?, or −1 if there is none or a file has exactly this name.
     */
    private static int startOfPattern(String name) {
        String before = name.replaceAll("(?s)[^/\\\\]*[*?].*", "");
        return before.equals(name) || new File(name).exists() ? -1 : before.length();
    }

    /** Returns the folder before the first segment of an absolute path with * or ?, or else its parent. */
    public static Path folderOf(String input) {
        int cut = startOfPattern(input);
        return cut >= 0
                ? Path.of(input.substring(0, cut))
                : Path.of(input).resolve("..").normalize();
    }

    /** Returns the files and the folders that match an absolute path with or without * and ?. */
    public static List<Path> entriesOf(String input) {
        int cut = startOfPattern(input);
        return cut >= 0
                ? FileSeries.entries(folderOf(input), input.substring(cut))
                : Stream.of(Path.of(input)).filter(Files::exists).toList();
    }

    /** Returns the files that an input stands for: itself, those of an iThera scan, or those that match it. */
    public static List<Path> filesOf(String input) {
        int cut = startOfPattern(input);
        if (cut >= 0) {
            return FileSeries.matching(Path.of(input.substring(0, cut)), input.substring(cut));
        }
        Path path = Path.of(input);
        return Msot.isOne(path) ? Msot.files(path) : List.of(path);
    }
}
