package carleman.app.internal.config;

import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A key of the configuration. The table of keys drives validation, the JSON Schema and the reference in the manual.
 *
 * @param path its dotted name
 * @param commands "r" if {@code run} and {@code simulate} take it, "s" if {@code solve} does
 * @param forms the forms that its value may have
 */
public record Key(String path, String commands, Set<Form> forms, String description) {
    /** A form of value. */
    public enum Form {
        SECTION,
        NUMBER,
        QUANTITY,
        INTEGER,
        FLAG,
        WORD,
        FORMULA,
        /** A path, or {file, name}. */
        ARRAY,
        FILE,
        LIST,
        /** A map from keys to lists of values. */
        SWEEP,
        /** {fit: [LOW, HIGH]}, in place of a number. */
        FIT,

        /** A map from the user's own names to numbers. */
        NAMES,
        /** A map from the user's own names to words. */
        WORDS,
        /** A map from the user's own names to formulas or arrays. */
        FIELDS,
        /** A map from names that may hold any character to formulas, arrays or lists of points. */
        REGIONS
    }

    /** The forms of the values in each map of the user's own names. */
    static final Map<Form, Set<Form>> OF_MEMBERS = Map.of(
            Form.NAMES,
            EnumSet.of(Form.QUANTITY, Form.FIT),
            Form.WORDS,
            EnumSet.of(Form.WORD),
            Form.FIELDS,
            EnumSet.of(Form.FORMULA, Form.ARRAY),
            Form.REGIONS,
            EnumSet.of(Form.FORMULA, Form.ARRAY, Form.LIST));

    private static final Map<String, Key> ALL = load();

    private static Map<String, Key> load() {
        Map<String, Key> keys = new LinkedHashMap<>();
        for (String line : Resources.text("keys.txt")
                .lines()
                .filter(l -> !l.isBlank() && !l.startsWith("#"))
                .toList()) {
            String[] columns = line.split(" +", 4);
            Set<Form> forms = EnumSet.noneOf(Form.class);
            for (String form : columns[2].split(",", -1)) {
                forms.add(Form.valueOf(form.toUpperCase(Locale.ROOT)));
            }
            keys.put(columns[0], new Key(columns[0], columns[1], forms, columns[3]));
        }
        return keys;
    }

    public static Collection<Key> all() {
        return ALL.values();
    }

    public static Optional<Key> find(String path) {
        return Optional.ofNullable(ALL.get(path))
                .or(() -> Optional.ofNullable(ALL.get(path.substring(0, Math.max(0, path.lastIndexOf('.')))))
                        .flatMap(parent -> parent.member(path)));
    }

    /** Returns the key at a path within this one, if this is a map of the user's own names. */
    Optional<Key> member(String within) {
        return forms.stream()
                .flatMap(form -> Stream.ofNullable(OF_MEMBERS.get(form)))
                .findFirst()
                .map(ofMember -> new Key(within, commands, ofMember, description));
    }

    /** Returns the keys directly under a path, which is empty for the top. */
    public static List<Key> under(String parent) {
        return ALL.values().stream()
                .filter(key -> key.path.equals(join(parent, key.name())))
                .toList();
    }

    static String join(String parent, String name) {
        return parent.isEmpty() ? name : parent + "." + name;
    }

    /**
     * Returns the message for an unknown key, with the nearest known one: a sibling of similar spelling, or the same
     * name elsewhere.
     */
    static String unknown(String parent, String name) {
        String typed = name.toLowerCase(Locale.ROOT);
        Key nearest = Collections.min(
                ALL.values(),
                Comparator.comparingDouble(key -> Math.min(
                        distance(typed, key.name().toLowerCase(Locale.ROOT))
                                + (key.path.equals(join(parent, key.name())) ? 0 : 1.5),
                        distance(typed, key.path) + 0.5)));
        return "unknown key. Did you mean " + nearest.path + "?"
                + (under(parent).isEmpty()
                        ? ""
                        : " The keys here are "
                                + under(parent).stream().map(Key::name).collect(Collectors.joining(", ")) + ".");
    }

    /** Returns the edit distance between two words, or 1 if one is a large part of the other. */
    static int distance(String a, String b) {
        int[] row = IntStream.rangeClosed(0, b.length()).toArray();
        for (int i = 1; i <= a.length(); i++) {
            int diagonal = row[0];
            row[0] = i;
            for (int j = 1; j <= b.length(); j++) {
                int replaced = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replaced, 1 + Math.min(row[j], row[j - 1]));
            }
        }
        boolean part = Math.min(a.length(), b.length()) >= 4 && (a.contains(b) || b.contains(a));
        return part ? Math.min(2, row[b.length()]) : row[b.length()];
    }

    public String name() {
        return path.substring(path.lastIndexOf('.') + 1);
    }
}
