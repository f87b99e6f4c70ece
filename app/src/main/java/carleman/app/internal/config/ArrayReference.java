package carleman.app.internal.config;

import carleman.io.internal.ArrayFile;
import carleman.io.internal.ArrayFormats;
import carleman.io.internal.ElementType;
import carleman.io.internal.FileSeries;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** An array that is written as a map: a file or several, with the array's name or its layout in raw binary. */
final class ArrayReference {
    static final List<String> KEYS =
            List.of("file", "files", "name", "unit", "transposed", "type", "shape", "offset", "byte_order");
    private static final List<String> LISTS = List.of("files", "shape");
    private static final List<String> RAW = List.of("type", "shape", "offset", "byte_order");
    private static final int MOST_AXES = 32;

    private final Configuration config;
    private final String path;
    private final Map<String, Object> parts;

    /** @param value a map, or just the name of a file, or an input in memory */
    ArrayReference(Configuration config, String path, Object value) {
        this.config = config;
        this.path = path;
        parts = value instanceof Map<?, ?> ? Documents.map(value) : Map.of("file", value);
    }

    static boolean isOne(Map<?, ?> map) {
        return map.containsKey("file") || map.containsKey("files");
    }

    /** Returns the map with its paths made absolute, if its keys are right. */
    Map<String, Object> checked(UnaryOperator<String> resolve) {
        parts.forEach((name, value) -> {
            boolean plain = (value instanceof List<?> list && LISTS.contains(name) ? list : List.of(value))
                    .stream().noneMatch(item -> item instanceof Map<?, ?> || item instanceof List<?>);
            if (!KEYS.contains(name) || !plain) {
                throw part(name)
                        .error(
                                "unknown key, or not a word. Write an array as {file: PATH, name: DATASET}. Its keys are "
                                        + String.join(", ", KEYS) + ".");
            }
        });
        if (parts.containsKey("file") == parts.containsKey("files")) {
            throw config.error(
                    path, parts.containsKey("file") ? "give file or files, not both." : "the key \"file\" is missing.");
        }
        Map<String, Object> resolved = new LinkedHashMap<>(parts);
        for (String name : List.of("file", "files")) {
            resolved.computeIfPresent(
                    name,
                    (key, value) -> value instanceof List<?> list
                            ? list.stream()
                                    .map(item -> resolve.apply(item.toString()))
                                    .toList()
                            : value instanceof MemoryInput ? value : resolve.apply(value.toString()));
        }
        return resolved;
    }

    ConfigValue part(String name) {
        return new ConfigValue(config, Key.join(path, name), parts.get(name));
    }

    /** Returns the name of the array in what {@link #open} returns. */
    String name() {
        return series().isPresent() ? "" : nameInFile();
    }

    /** Returns the setting that names several files. A pattern does so under either key. */
    private Optional<ConfigValue> series() {
        return part("files")
                .optional()
                .or(() -> part("file")
                        .optional()
                        .filter(file -> !(file.raw() instanceof MemoryInput) && InputPaths.isPattern(file.text())));
    }

    private String nameInFile() {
        return parts.getOrDefault("name", "").toString();
    }

    ArrayFile open() {
        if (parts.get("file") instanceof MemoryInput.Array array) {
            return ArrayFile.of(array.values());
        }
        if (parts.get("file") instanceof MemoryInput.Function) {
            throw config.error(path, MemoryInput.NO_FUNCTION);
        }
        Function<Path, ArrayFile> opener = RAW.stream().anyMatch(parts::containsKey) ? raw() : ArrayFile::open;
        Optional<ConfigValue> series = series();
        if (series.isEmpty()) {
            Path file = Path.of(part("file").text());
            config.requireFile(path, file.toString());
            return opener.apply(file);
        }
        List<String> patterns =
                series.get().items().stream().map(ConfigValue::text).toList();
        if (patterns.isEmpty()) {
            throw part("files").error("name the files by a pattern, such as \"scope/*.csv\", or list them.");
        }
        patterns.forEach(pattern -> config.requireFile(path, pattern));
        return FileSeries.open(
                patterns.stream()
                        .flatMap(pattern -> InputPaths.filesOf(pattern).stream())
                        .toList(),
                opener,
                nameInFile());
    }

    private Function<Path, ArrayFile> raw() {
        if (!part("type").isPresent() || !part("shape").isPresent()) {
            throw config.error(
                    path,
                    "raw binary needs its type and its shape, as in {file: scan.dat, type: int16, shape: [128, 2048]}.");
        }
        String name = part("type").text().toLowerCase(Locale.ROOT);
        ElementType type = ElementType.named(
                name.equals("double")
                        ? "float64"
                        : name.equals("single")
                                ? "float32"
                                : part("type").word(ElementType.NAMES.toArray(String[]::new)),
                part("byte_order").word("little", "big").equals("big")
                        ? ByteOrder.BIG_ENDIAN
                        : ByteOrder.LITTLE_ENDIAN);
        int[] shape = part("shape").items().stream()
                .mapToInt(item -> item.integer(-1))
                .toArray();
        if (shape.length == 0
                || shape.length > MOST_AXES
                || Arrays.stream(shape).anyMatch(extent -> extent == 0)
                || Arrays.stream(shape).filter(extent -> extent < 0).count() > 1) {
            throw part("shape")
                    .error(
                            "give the extent of each axis, the fastest last. One may be -1, for as many as the file holds.");
        }
        double offset = part("offset").number(Quantity.NUMBER, 0);
        if (offset < 0 || offset != Math.rint(offset)) {
            throw part("offset").error("give the number of bytes before the first sample.");
        }
        return file -> ArrayFormats.raw(file, type, shape, (long) offset);
    }
}
