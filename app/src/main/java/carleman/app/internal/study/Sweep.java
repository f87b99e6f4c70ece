package carleman.app.internal.study;

import carleman.app.internal.config.Configuration;
import carleman.app.internal.config.Documents;
import carleman.numerics.internal.Tensors;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The swept keys of a study, and their values.
 *
 * @param base the configuration without the keys that belong to the study
 * @param values those of each key. The value of a file is its {@linkplain ScanPattern.Match#label label}.
 * @param patterns the files of the keys that have {@code each}
 */
record Sweep(Configuration base, Map<String, List<Object>> values, Map<String, ScanPattern> patterns) {
    static final String SEED = "noise.seed";

    static final String EACH = "each";

    /** In any value of a case, this stands for the name of its file. */
    private static final String NAME = "{name}";

    private static final int MOST_CASES = 100_000;

    /**
     * One combination.
     *
     * @param number its place in the product, from 1, the last key fastest
     * @param name that of its file or else "case", followed by its number if other cases have that name too
     */
    record Case(int number, String name, Map<String, Object> values, Configuration config) {
        /** Returns the swept values as text, but for some keys. */
        String label(String... without) {
            return Sweep.label(values.keySet(), values, without);
        }
    }

    /** Returns the values that a case or a row has for the swept keys as text, but for some of those. */
    static String label(Collection<String> keys, Map<String, Object> values, String... without) {
        return keys.stream()
                .filter(key -> !List.of(without).contains(key))
                .map(key -> key + " = " + values.get(key))
                .collect(Collectors.joining(", "));
    }

    static Sweep of(Configuration config) {
        Map<String, Object> dropped = Documents.of("sweep", "null", "output.runs", "null");
        if (Documents.map(config.tree().get("output")).keySet().equals(Set.of("runs"))) {
            dropped.put("output", "null");
        }
        Sweep sweep = new Sweep(config.with(dropped), new LinkedHashMap<>(), new LinkedHashMap<>());
        sweep.flatten(config, "", config.get("sweep").raw());
        double count = sweep.values.values().stream().mapToDouble(List::size).reduce(1, (a, b) -> a * b);
        if (sweep.values.isEmpty() || count > MOST_CASES) {
            throw config.error(
                    "sweep",
                    "a study has from 1 to " + MOST_CASES
                            + " cases, with at least one key. Write, say, {noise.level: [0, 0.05]}.");
        }
        return sweep;
    }

    private void flatten(Configuration config, String path, Object node) {
        if (node instanceof Map<?, ?>) {
            Documents.map(node)
                    .forEach((name, value) -> flatten(config, path.isEmpty() ? name : path + "." + name, value));
            return;
        }
        String key = path.replaceFirst("\\." + EACH + "$", "");
        config.requireKey("sweep", key);
        List<Object> choices = Documents.list(node);
        if (!key.equals(path)) {
            ScanPattern pattern = ScanPattern.of(config, key, node);
            patterns.put(key, pattern);
            choices = pattern.matches().stream()
                    .<Object>map(ScanPattern.Match::label)
                    .toList();
        }
        if (choices.isEmpty() || key.equals("sweep") || values.put(key, choices) != null) {
            throw config.error(
                    "sweep." + key,
                    "give this key once, with a list of at least one value, such as [1, 2], or with files, such as {each: \"scans/*.npy\"}.");
        }
    }

    /** Returns a study's configuration with absolute patterns, so that it can be run from another folder. */
    Configuration resolved(Configuration study) {
        Map<String, Object> section = new LinkedHashMap<>(values);
        patterns.forEach((key, files) -> section.put(key, Map.of(EACH, files.pattern())));
        return patterns.isEmpty() ? study : study.with(Map.of("sweep", section));
    }

    List<Case> cases() {
        List<String> keys = List.copyOf(values.keySet());
        int[] counts = values.values().stream().mapToInt(List::size).toArray();
        List<List<Object>> choices = List.copyOf(values.values());
        List<Case> cases = new ArrayList<>();
        for (int number = 0; number < Tensors.size(counts); number++) {
            int[] indices = Tensors.indices(number, counts);
            Map<String, Object> chosen = new LinkedHashMap<>();
            Map<String, Object> settings = new LinkedHashMap<>();
            List<String> names = new ArrayList<>();
            for (int k = 0; k < keys.size(); k++) {
                chosen.put(keys.get(k), choices.get(k).get(indices[k]));
                settings.put(keys.get(k), choices.get(k).get(indices[k]));
                ScanPattern files = patterns.get(keys.get(k));
                if (files != null) {
                    settings.put(keys.get(k), files.matches().get(indices[k]).value());
                    names.add(files.matches().get(indices[k]).name());
                }
            }
            Configuration config = base.with(settings);
            cases.add(
                    names.isEmpty()
                            ? new Case(number + 1, "case-" + (number + 1), chosen, config)
                            : new Case(number + 1, names.get(0), chosen, config.replacing(NAME, names.get(0))));
        }
        return withDistinctNames(cases);
    }

    /** The names become folders, and some file systems ignore the case of letters. */
    private static List<Case> withDistinctNames(List<Case> cases) {
        Map<String, Long> counts = cases.stream()
                .collect(Collectors.groupingBy(c -> c.name.toLowerCase(Locale.ROOT), Collectors.counting()));
        Set<String> taken = new HashSet<>(counts.keySet());
        List<Case> named = new ArrayList<>();
        for (Case c : cases) {
            String name = c.name;
            if (counts.getOrDefault(name.toLowerCase(Locale.ROOT), 0L) > 1) {
                do {
                    name += "-" + c.number;
                } while (!taken.add(name.toLowerCase(Locale.ROOT)));
            }
            named.add(new Case(c.number, name, c.values, c.config));
        }
        return named;
    }
}
