package carleman.app.internal.config;

import carleman.io.internal.ArrayFile;
import carleman.io.internal.TextFile;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A configuration file with its overrides: a checked tree of known keys, whose paths are absolute. */
public final class Configuration {
    /** The first line of every configuration that this program writes. */
    public static final String GENERATED = "# Written by Carleman";

    /** What messages call a configuration that is in no file. */
    public static final String UNNAMED = "configuration";

    private static final Pattern BEFORE_THE_DISC = Pattern.compile(GENERATED + " 1\\.[0-7]\\.");

    private static final Set<Key.Form> MAPS = EnumSet.of(
            Key.Form.SECTION, Key.Form.SWEEP, Key.Form.NAMES, Key.Form.WORDS, Key.Form.FIELDS, Key.Form.REGIONS);

    /**
     * Where a configuration came from.
     *
     * @param file the one against which paths are resolved
     * @param label what messages call it
     * @param lines the line of each key that the file states
     */
    private record Origin(Path file, String label, Map<String, Integer> lines) {}

    private final Origin origin;
    private final Map<String, Object> tree;
    /** The files, folders and patterns that are named, each with the first key that names it. */
    private final Map<String, String> inputs = new LinkedHashMap<>();

    private final Set<String> used = ConcurrentHashMap.newKeySet();

    private Configuration(Origin origin, Map<String, Object> raw) {
        this.origin = origin;
        this.tree = section("", raw);
    }

    /**
     * Reads a file.
     *
     * @param overrides texts of the form key.path=value
     */
    public static Configuration load(Path file, List<String> overrides) {
        return parse(TextFile.read(file, YamlReader.LARGEST), file, overrides);
    }

    /** Reads a text as if it were the content of a file. */
    public static Configuration parse(String text, Path file, List<String> overrides) {
        return read(text, file, overrides.stream().map(Change::parse).toList());
    }

    /** Reads a file, with changes whose values are trees. */
    public static Configuration read(Path file, List<Change> changes) {
        return read(TextFile.read(file, YamlReader.LARGEST), file, changes);
    }

    /**
     * Checks a tree of maps, lists, strings and {@link MemoryInput}s.
     *
     * @param folder the one against which paths are resolved
     */
    public static Configuration of(Map<String, Object> tree, Path folder, List<Change> changes) {
        return changed(new Origin(folder.resolve(UNNAMED), UNNAMED, new HashMap<>()), tree, changes);
    }

    private static Configuration read(String text, Path file, List<Change> changes) {
        YamlReader reader = new YamlReader();
        Object root;
        try {
            root = reader.read(text).orElse("");
        } catch (IllegalArgumentException e) {
            throw new BadInput(file + ": " + e.getMessage());
        }
        if (!(root instanceof Map<?, ?>)) {
            throw new BadInput(file + ": this is not a configuration, which has lines such as \"domain: ...\"."
                    + " `carleman example` lists some to start from.");
        }
        return changed(new Origin(file, file.toString(), reader.lines()), migrated(text, Documents.map(root)), changes);
    }

    private static Configuration changed(Origin origin, Map<String, Object> given, List<Change> changes) {
        Object tree = given;
        for (Change change : changes) {
            origin.lines.keySet().removeIf(key -> (key + ".").startsWith(change.path() + "."));
            tree = change.applyTo(tree);
        }
        return new Configuration(origin, Documents.map(tree));
    }

    /**
     * Adds what a run of an earlier release left unstated in its configuration, where the default has changed since.
     */
    private static Map<String, Object> migrated(String text, Map<String, Object> tree) {
        Map<String, Object> carleman = Documents.map(tree.get("carleman"));
        if (BEFORE_THE_DISC.matcher(text).lookingAt() && carleman.containsKey("degree")) {
            carleman.putIfAbsent("disc", false);
            tree.put("carleman", carleman);
        }
        return tree;
    }

    /** Returns a configuration of the same file with another tree. */
    Configuration withTree(Object changed) {
        return new Configuration(origin, Documents.map(changed));
    }

    /** Returns this configuration with values at dotted paths. The text "null" removes a key. */
    public Configuration with(Map<String, Object> values) {
        Object changed = tree;
        for (Map.Entry<String, Object> entry : values.entrySet()) {
            Optional<Object> value = Optional.of(entry.getValue()).filter(v -> !v.equals("null"));
            changed = new Change(entry.getKey(), value).applyTo(changed);
        }
        return withTree(changed);
    }

    /** Returns this configuration with a text replaced in all its values. */
    public Configuration replacing(String text, String replacement) {
        return withTree(replaced(tree, text, replacement));
    }

    private static Object replaced(Object node, String text, String replacement) {
        if (node instanceof Map<?, ?>) {
            Map<String, Object> map = Documents.map(node);
            map.replaceAll((name, value) -> replaced(value, text, replacement));
            return map;
        }
        if (node instanceof List<?> list) {
            return list.stream().map(item -> replaced(item, text, replacement)).toList();
        }
        return node instanceof String value ? value.replace(text, replacement) : node;
    }

    private Map<String, Object> section(String parent, Map<String, Object> raw) {
        Map<String, Object> checked = new LinkedHashMap<>();
        raw.forEach((name, value) -> {
            String path = Key.join(parent, name);
            Key key = Key.find(path)
                    .filter(found -> !name.contains("."))
                    .orElseThrow(() -> error(
                            path,
                            Key.find(path).isPresent()
                                    ? "write a dotted key as nested sections."
                                    : Key.unknown(parent, name)));
            checked.put(name, checked(key, value));
        });
        return checked;
    }

    private Object checked(Key key, Object value) {
        Set<Key.Form> forms = key.forms();
        if (Unknowns.isOne(value) && !forms.contains(Key.Form.SWEEP)) {
            if (!forms.contains(Key.Form.FIT)) {
                throw error(key.path(), Unknowns.NOT_HERE);
            }
            return value;
        }
        boolean array = forms.contains(Key.Form.ARRAY);
        if (value instanceof MemoryInput.Function && !(array && forms.contains(Key.Form.FORMULA))) {
            throw error(key.path(), MemoryInput.NO_FUNCTION);
        }
        if (value instanceof MemoryInput && array) {
            return value;
        }
        if (value instanceof List<?> list && forms.contains(Key.Form.LIST)) {
            // Only a list of formulas may hold arrays. Any other is the array itself.
            return array && forms.contains(Key.Form.FORMULA)
                    ? list.stream().map(item -> checked(key, item)).toList()
                    : value;
        }
        if (value instanceof Map<?, ?> map
                && array
                && (!forms.contains(Key.Form.SECTION) || ArrayReference.isOne(map))) {
            return new ArrayReference(this, key.path(), value).checked(name -> resolve(key, name));
        }
        if (value instanceof Map<?, ?> && forms.contains(Key.Form.REGIONS)) {
            Map<String, Object> members = Documents.map(value);
            members.replaceAll((name, member) ->
                    checked(key.member(Key.join(key.path(), name)).orElseThrow(), member));
            return members;
        }
        if (value instanceof Map<?, ?> && !Collections.disjoint(forms, MAPS)) {
            return forms.contains(Key.Form.SWEEP) ? value : section(key.path(), Documents.map(value));
        }
        if (value instanceof Map<?, ?>
                || value instanceof List<?>
                || value instanceof MemoryInput
                || forms.stream().allMatch(form -> form == Key.Form.LIST || MAPS.contains(form))) {
            String expected = forms.stream()
                    .map(form -> form.name().toLowerCase(Locale.ROOT))
                    .collect(Collectors.joining(" or "));
            throw error(key.path(), "expected a value of the form: " + expected + ". " + key.description());
        }
        String text = value.toString();
        boolean path = forms.contains(Key.Form.FILE)
                || (array
                        && !(forms.contains(Key.Form.FLAG) && text.equalsIgnoreCase("false"))
                        && !(forms.contains(Key.Form.WORD) && text.equalsIgnoreCase("auto"))
                        && (!forms.contains(Key.Form.FORMULA) || ArrayFile.looksLikeOne(text)));
        return path ? resolve(key, text) : value;
    }

    private String resolve(Key key, String name) {
        try {
            String found = InputPaths.resolve(origin.file, name);
            inputs.putIfAbsent(found, key.path());
            return found;
        } catch (InvalidPathException e) {
            throw error(key.path(), "\"" + name + "\" is not a valid path here: " + e.getReason() + ".");
        }
    }

    public Path file() {
        return origin.file;
    }

    /** Returns the arrays and the functions that a program has put in this configuration. */
    public List<MemoryInput> inMemory() {
        return inMemory(tree).toList();
    }

    private static Stream<MemoryInput> inMemory(Object node) {
        return node instanceof MemoryInput input
                ? Stream.of(input)
                : Stream.concat(Documents.map(node).values().stream(), Documents.list(node).stream())
                        .flatMap(Configuration::inMemory);
    }

    public Map<String, Object> tree() {
        return Documents.map(tree);
    }

    /** Returns the files, folders and patterns that the keys name. */
    public Set<String> named() {
        return Collections.unmodifiableSet(inputs.keySet());
    }

    /** Returns the files that those stand for. */
    public List<Path> inputs() {
        return named().stream()
                .flatMap(input -> InputPaths.filesOf(input).stream())
                .toList();
    }

    /** Refuses a key that names a file which is not there. */
    public void requireInputs() {
        inputs.forEach((input, key) -> requireFile(key, input));
    }

    void requireFile(String key, String input) {
        if (InputPaths.filesOf(input).stream().noneMatch(Files::exists)) {
            throw error(
                    key,
                    (InputPaths.isPattern(input) ? "no file matches " + input : input + " does not exist")
                            + ". Check the name; paths in a configuration are relative to its folder.");
        }
    }

    /** Returns the setting at a dotted path, which must be in the table of keys. */
    public ConfigValue get(String path) {
        if (Key.find(path).isEmpty()) {
            throw new IllegalStateException(path + " is not in the table of keys");
        }
        Object node = tree;
        for (String name : path.split("\\.", -1)) {
            node = node instanceof Map<?, ?> map ? map.get(name) : null;
        }
        return new ConfigValue(this, path, node);
    }

    /** Refuses keys that belong to another command than "r" for {@code run} or "s" for {@code solve}. */
    public void requireCommand(String command) {
        for (Key key : Key.all()) {
            if (!key.commands().contains(command) && get(key.path()).isPresent()) {
                String owner =
                        key.commands().contains("s") ? "solve" : key.commands().contains("r") ? "run" : "study";
                throw error(
                        key.path(),
                        "this key belongs to `carleman " + owner + "`. Use that command, or remove the key.");
            }
        }
    }

    /** Returns a warning for each key under these sections that was given but never read. */
    public List<String> unused(String... sections) {
        return Arrays.stream(sections)
                .flatMap(section ->
                        Documents.map(tree.get(section)).keySet().stream().map(name -> Key.join(section, name)))
                .filter(path ->
                        get(path).isPresent() && used.stream().noneMatch(read -> (read + ".").startsWith(path + ".")))
                .map(path -> path + " has no effect with the other settings, and was ignored.")
                .toList();
    }

    /** Returns the text of a file that holds this configuration. */
    public String toYaml() {
        return generated(tree);
    }

    /** Returns the text of a configuration file, marked as this program's. */
    public static String generated(Map<String, Object> tree) {
        return GENERATED + " " + Resources.version() + ".\n" + Documents.yaml(tree);
    }

    void markUsed(String path) {
        used.add(path);
    }

    public BadInput error(String path, String problem) {
        Integer line = origin.lines.get(path);
        return new BadInput(origin.label + (line == null ? "" : ", line " + line) + ": " + path + ": " + problem, path);
    }

    /** Refuses a dotted path that names no key. */
    public void requireKey(String where, String path) {
        int dot = path.lastIndexOf('.');
        String parent = path.substring(0, Math.max(0, dot));
        boolean ofArray = Key.find(parent)
                        .filter(key -> key.forms().contains(Key.Form.ARRAY))
                        .isPresent()
                && ArrayReference.KEYS.contains(path.substring(dot + 1));
        if (Key.find(path).isEmpty() && !ofArray) {
            throw error(Key.join(where, path), Key.unknown(parent, path.substring(dot + 1)));
        }
    }
}
