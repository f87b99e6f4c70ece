package carleman.io.internal;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The numeric arrays of a file, by name. Unsupported or damaged parts of the file do not prevent reading the others.
 */
public final class ArrayFile implements AutoCloseable {
    private static final Pattern EXTENSION =
            Pattern.compile("(?is).*\\.(npy|npz|mat|h5|hdf5?|he5|csv|tsv|txt|dat|png|bmp|tiff?)");
    private static final int MOST_NAMES = 1_000_000;
    private static final int MOST_LISTED = 25;
    private static final int LONGEST_NOTE = 200;

    /** A step in reading a file. */
    @FunctionalInterface
    interface Step {
        void run() throws IOException;
    }

    /** Fills a file that is being opened. */
    @FunctionalInterface
    interface Format {
        void read(ArrayFile file) throws IOException;
    }

    private final Path path;
    private final String format;
    private final Map<String, StoredArray> arrays = new TreeMap<>();
    private final Map<String, String> notes = new TreeMap<>();
    private final Map<String, String> obstacles = new TreeMap<>();
    private final Set<String> repeated = new HashSet<>();
    private final MatlabNames names = new MatlabNames();
    private final List<Closeable> resources = new ArrayList<>();
    private Optional<Table> table = Optional.empty();
    private Optional<Recording> recording = Optional.empty();
    private int visited;

    private ArrayFile(Path path, String format) {
        this.path = path;
        this.format = format;
    }

    /** Returns whether a name ends like that of an array file, and so is not a formula. */
    public static boolean looksLikeOne(String name) {
        return EXTENSION.matcher(name).matches();
    }

    /** Opens a file in the format that its first bytes tell. */
    public static ArrayFile open(Path path) {
        return ArrayFormats.open(path);
    }

    /** Returns a file that holds only an array which is in memory. */
    public static ArrayFile of(StoredArray array) {
        return read(array.file(), "array in memory", file -> file.add(array));
    }

    static ArrayFile read(Path path, String format, Format reader) {
        ArrayFile file = new ArrayFile(path, format);
        try {
            reader.read(file);
            return file;
        } catch (IOException | RuntimeException | StackOverflowError e) {
            file.close();
            throw FileErrors.unreadable(path, e);
        }
    }

    /** Reads one variable or dataset. If that fails, the error is kept and raised only when that name is requested. */
    void attempt(String name, Step step) {
        if (++visited > MOST_NAMES) {
            throw FileErrors.refuse(path, "holds more than " + MOST_NAMES + " groups, datasets and cells. Split it");
        }
        try {
            step.run();
        } catch (IOException | RuntimeException e) {
            if (visited > MOST_NAMES) {
                throw FileErrors.unreadable(path, e);
            }
            decline(name, FileErrors.problem(path, e));
        }
    }

    void add(StoredArray array) {
        arrays.put(array.name(), array);
    }

    void add(Table columns) {
        table = Optional.of(columns);
        add(columns.array());
    }

    void add(Recording traces) {
        recording = Optional.of(traces);
        add(traces.array());
    }

    /** Records why a name cannot be read and what to do about it. The text completes a sentence about that name. */
    void decline(String name, String obstacle) {
        obstacles.put(name, obstacle);
    }

    /** Records that an array is also listed under an earlier name, so that it counts only once. */
    void markRepeated(String name) {
        repeated.add(name);
    }

    void note(String name, String text) {
        notes.put(name, text.substring(0, Math.min(LONGEST_NOTE, text.length())));
    }

    MatlabNames names() {
        return names;
    }

    /** Takes over something to close with the file, and returns it. */
    <T extends Closeable> T keep(T resource) {
        resources.add(resource);
        return resource;
    }

    public Path path() {
        return path;
    }

    public String format() {
        return format;
    }

    /** Returns whether it holds the variables of MATLAB or Octave. */
    public boolean isWorkspace() {
        return format.startsWith("MATLAB") || format.startsWith("Octave");
    }

    public Map<String, StoredArray> arrays() {
        return Collections.unmodifiableMap(arrays);
    }

    /** Returns the attributes and the texts, by name. */
    public Map<String, String> notes() {
        return Collections.unmodifiableMap(notes);
    }

    /** Returns what cannot be read, by name, each with the reason. */
    public Map<String, String> obstacles() {
        return Collections.unmodifiableMap(obstacles);
    }

    public boolean canRead(StoredArray array) {
        return !obstacles.containsKey(array.name());
    }

    /** Returns the table that a text file is. */
    public Optional<Table> table() {
        return table;
    }

    /**
     * Returns the array or the column of this name or, for an empty name, the only array that is more than a number.
     */
    public StoredArray get(String name) {
        if (table.isPresent() && !name.isEmpty()) {
            return table.get().column(name);
        }
        String key = name.isEmpty() ? onlyName() : key(name);
        unreadablePart(key).ifPresent(this::refuse);
        StoredArray array = arrays.get(key);
        if (array != null) {
            return array;
        }
        if (arrays.containsKey("")) {
            throw FileErrors.refuse(path, "holds one array, which has no name. Remove the name");
        }
        throw missing("holds no real numeric array named \"" + name + "\"");
    }

    /** Returns the array of this name, if there is one. It is refused if it, or what holds it, is damaged. */
    public Optional<StoredArray> named(String name) {
        String key = key(name);
        unreadablePart(key).filter(this::isDamaged).ifPresent(this::refuse);
        return Optional.ofNullable(arrays.get(key));
    }

    /** Returns the text of this name, if there is one. */
    public Optional<String> text(String name) {
        return Optional.ofNullable(notes.get(key(name)));
    }

    /** Returns the named array as traces, with any timing that the file gives. */
    public Recording recording(String name) {
        return table.map(columns -> columns.recording(name))
                .or(() -> recording)
                .orElseGet(() -> Recording.of(get(name)));
    }

    private String key(String name) {
        String plain = name.replaceAll("^/", "");
        return arrays.containsKey(plain) || obstacles.containsKey(plain) || notes.containsKey(plain)
                ? plain
                : names.canonical(plain);
    }

    /**
     * Returns the default array. A top-level array is preferred to masks, and to arrays in cells or in arrays of
     * structures.
     */
    private String onlyName() {
        List<StoredArray> large = large();
        List<StoredArray> plain = large.stream()
                .filter(a -> !a.type().equals("bool") && !names.isElement(a.name()))
                .toList();
        if (large.size() == 1 || plain.size() == 1) {
            return (large.size() == 1 ? large : plain).get(0).name();
        }
        throw missing("does not hold exactly one array");
    }

    private List<StoredArray> large() {
        return arrays.values().stream()
                .filter(a -> (a.size() > 1 || arrays.size() == 1) && !repeated.contains(a.name()))
                .toList();
    }

    /** Returns the name itself, or that of a group that contains it, if an obstacle is recorded for it. */
    private Optional<String> unreadablePart(String key) {
        return IntStream.rangeClosed(0, key.length())
                .filter(end -> end == key.length() || "/{(".indexOf(key.charAt(end)) >= 0)
                .mapToObj(end -> key.substring(0, end))
                .filter(obstacles::containsKey)
                .findFirst();
    }

    private boolean isDamaged(String name) {
        return obstacles.getOrDefault(name, "").startsWith(FileErrors.DAMAGED);
    }

    private void refuse(String name) {
        throw FileErrors.refuse(path, name, String.valueOf(obstacles.get(name)));
    }

    private IllegalArgumentException missing(String problem) {
        String listed = large().stream()
                .limit(MOST_LISTED)
                .map(a -> a.name() + " " + NdArray.describe(a.shape()))
                .collect(Collectors.joining(", "));
        // The user may have meant a damaged part, so that is mentioned.
        String cause = (listed.isEmpty() ? obstacles.keySet().stream() : damaged())
                .findFirst()
                .map(name -> ". Its \"" + name + "\" " + obstacles.get(name))
                .orElse("");
        return FileErrors.refuse(
                path,
                problem
                        + cause
                        + (listed.isEmpty() ? (cause.isEmpty() ? ". It holds none" : "") : ". Name one of: " + listed));
    }

    public List<StoredArray> largestFirst() {
        return arrays.values().stream()
                .sorted(Comparator.comparingDouble(a -> -a.size()))
                .toList();
    }

    /** Returns the array whose name is, or ends in, this path. One that is damaged is refused. */
    public Optional<StoredArray> find(String suffix) {
        Predicate<String> matches = name -> name.equals(suffix) || name.endsWith("/" + suffix);
        return arrays.values().stream()
                .filter(a -> matches.test(a.name()))
                .findFirst()
                .or(() -> damaged().filter(matches).findFirst().map(this::get));
    }

    /** Returns the names of the parts that are damaged. */
    public Stream<String> damaged() {
        return obstacles.keySet().stream().filter(this::isDamaged);
    }

    @Override
    public void close() {
        try {
            for (Closeable resource : resources) {
                resource.close();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
