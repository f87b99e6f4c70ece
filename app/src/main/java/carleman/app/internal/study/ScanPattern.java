package carleman.app.internal.study;

import carleman.app.internal.config.Configuration;
import carleman.app.internal.config.InputPaths;
import carleman.app.internal.config.Key;
import carleman.io.internal.Msot;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;

/**
 * The files and folders that {@code each} names as the values of a swept key.
 *
 * @param pattern the absolute pattern
 */
record ScanPattern(String pattern, List<Match> matches) {
    /**
     * One file or folder.
     *
     * @param label its path from the last folder of the pattern that has no wildcard
     * @param name that path without the extension, as one word of a path
     * @param value what the key is set to
     */
    record Match(String label, String name, String value) {}

    static ScanPattern of(Configuration config, String key, Object given) {
        String where = "sweep." + key;
        // A key that is not in the table is a part of an array, such as data.pressure.file.
        Set<Key.Form> forms =
                Key.find(key).map(Key::forms).orElse(key.matches(".*\\.files?") ? Set.of(Key.Form.ARRAY) : Set.of());
        if (!(forms.contains(Key.Form.ARRAY) || forms.contains(Key.Form.FILE))) {
            throw config.error(
                    where,
                    "each is for a key that names a file, such as data.pressure. Give this one a list of values.");
        }
        if (!(given instanceof String text)) {
            throw config.error(where, "give one pattern, as in {each: \"scans/*.npy\"}.");
        }
        String pattern = InputPaths.resolve(config.file(), text);
        Path folder = InputPaths.folderOf(pattern);
        List<Match> matches = InputPaths.entriesOf(pattern).stream()
                .map(path -> match(folder, path, forms.contains(Key.Form.ARRAY)))
                .toList();
        if (matches.isEmpty()) {
            throw config.error(
                    where,
                    "no file or folder matches " + pattern
                            + ". Check the pattern; paths in a configuration are relative to its folder.");
        }
        return new ScanPattern(pattern, matches);
    }

    /** As an array, a folder that is no iThera scan stands for all its files. */
    private static Match match(Path folder, Path path, boolean isArray) {
        String label = folder.relativize(path).toString().replace(File.separatorChar, '/');
        boolean isFolder = Files.isDirectory(path);
        String name = isFolder ? label : label.replaceFirst("\\.[^./]*$", "");
        return new Match(
                label,
                name.replace('/', '-').replaceFirst("^\\.*$", "scan"),
                path + (isFolder && isArray && !Msot.isOne(path) ? File.separator + "*" : ""));
    }
}
