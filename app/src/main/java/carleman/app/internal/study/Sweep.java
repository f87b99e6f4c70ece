package carleman.app.internal.study;

import carleman.app.internal.config.Configuration;
import carleman.app.internal.config.Documents;
import carleman.numerics.internal.Tensors;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * The swept keys of a study, and their values.
 *
 * @param base the configuration without its sweep
 */
record Sweep(Configuration base, Map<String, List<Object>> values) {
    static final String SEED = "noise.seed";

    private static final int MOST_CASES = 100_000;

    /**
     * One combination.
     *
     * @param number its place in the product, from 1, the last key fastest
     */
    record Case(int number, Map<String, Object> values, Configuration config) {
        /** Returns the swept values as text, but for some keys. */
        String label(String... without) {
            return values.entrySet().stream()
                    .filter(entry -> !List.of(without).contains(entry.getKey()))
                    .map(entry -> entry.getKey() + " = " + entry.getValue())
                    .collect(Collectors.joining(", "));
        }
    }

    static Sweep of(Configuration config) {
        Map<String, List<Object>> values = new LinkedHashMap<>();
        flatten(config, "", config.get("sweep").raw(), values);
        double count = values.values().stream().mapToDouble(List::size).reduce(1, (a, b) -> a * b);
        if (values.isEmpty() || count > MOST_CASES) {
            throw config.error(
                    "sweep",
                    "a study has from 1 to " + MOST_CASES
                            + " cases, with at least one key. Write, say, {noise.level: [0, 0.05]}.");
        }
        return new Sweep(config.with(Map.of("sweep", "null")), values);
    }

    private static void flatten(Configuration config, String path, Object node, Map<String, List<Object>> values) {
        if (node instanceof Map<?, ?>) {
            Documents.map(node)
                    .forEach(
                            (name, value) -> flatten(config, path.isEmpty() ? name : path + "." + name, value, values));
            return;
        }
        config.requireKey("sweep", path);
        if (Documents.list(node).isEmpty() || path.equals("sweep") || values.put(path, Documents.list(node)) != null) {
            throw config.error(
                    "sweep." + path, "give this key once, with a list of at least one value, such as [1, 2].");
        }
    }

    List<Case> cases() {
        List<String> keys = List.copyOf(values.keySet());
        int[] counts = values.values().stream().mapToInt(List::size).toArray();
        List<List<Object>> choices = List.copyOf(values.values());
        List<Case> cases = new ArrayList<>();
        for (int number = 0; number < Tensors.size(counts); number++) {
            int[] indices = Tensors.indices(number, counts);
            Map<String, Object> chosen = new LinkedHashMap<>();
            for (int k = 0; k < keys.size(); k++) {
                chosen.put(keys.get(k), choices.get(k).get(indices[k]));
            }
            cases.add(new Case(number + 1, chosen, base.with(chosen)));
        }
        return cases;
    }
}
