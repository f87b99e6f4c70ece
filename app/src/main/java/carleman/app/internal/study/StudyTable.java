package carleman.app.internal.study;

import carleman.app.internal.config.Documents;
import carleman.app.internal.job.Findings;
import carleman.app.internal.job.ResultSummary;
import carleman.imaging.check.Finding;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The results of a study: a row for each case, and one for each group of cases that differ in their seed alone. */
final class StudyTable {
    private static final List<String> FIGURES =
            List.of("relative_error", "linf_error", "psnr", "ssim", "iterations", "misfit", "seconds");

    /** Later additions to the figures. Their columns come last, so that those of earlier releases keep their places. */
    static final List<String> OF_METHOD = List.of(
            "degree", "modes", "weight_lambda", "weight_eta", "contraction_factor", ResultSummary.SIMULATED_ERROR);

    /** A case with the summary of its result. */
    record Entry(Sweep.Case sweepCase, Map<String, Object> facts) {
        double figure(String name) {
            return Documents.number(value(name));
        }

        /** Returns a figure or a setting of the result, or NaN. */
        Object value(String name) {
            Map<String, Object> settings = Documents.map(facts.get("settings"));
            return name.startsWith("weight_")
                    ? Documents.map(settings.get("weight")).getOrDefault(name.substring("weight_".length()), Double.NaN)
                    : facts.getOrDefault(name, settings.getOrDefault(name, Double.NaN));
        }

        String status() {
            return String.valueOf(facts.get("status"));
        }

        boolean hasFailed() {
            return status().equals("failed");
        }

        List<Finding> findings() {
            return Documents.list(facts.get("findings")).stream()
                    .map(Findings::ofStored)
                    .toList();
        }

        String messages() {
            return Documents.list(facts.get("warnings")).stream()
                    .map(Object::toString)
                    .collect(Collectors.joining(" "));
        }
    }

    private final List<Entry> entries;
    private final Map<String, List<Entry>> bySettings;

    StudyTable(List<Sweep.Case> cases, List<Map<String, Object>> facts) {
        entries = IntStream.range(0, cases.size())
                .mapToObj(i -> new Entry(cases.get(i), facts.get(i)))
                .toList();
        bySettings = entries.stream()
                .collect(Collectors.groupingBy(
                        e -> e.sweepCase.label(Sweep.SEED), LinkedHashMap::new, Collectors.toList()));
    }

    List<Entry> entries() {
        return entries;
    }

    /** Returns the first case of each group. */
    List<Entry> representatives() {
        return bySettings.values().stream().map(group -> group.get(0)).toList();
    }

    long count(String status) {
        return entries.stream().filter(entry -> entry.status().equals(status)).count();
    }

    List<String> failures() {
        return entries.stream()
                .filter(Entry::hasFailed)
                .map(entry -> "Case " + entry.sweepCase.number() + " (" + entry.sweepCase.label() + ") failed: "
                        + entry.messages())
                .toList();
    }

    List<Map<String, Object>> rows() {
        List<String> fitted = entries.stream()
                .flatMap(entry -> Documents.map(entry.facts.get("fitted")).keySet().stream())
                .distinct()
                .toList();
        List<Map<String, Object>> rows = new ArrayList<>();
        for (Entry entry : entries) {
            Map<String, Object> row = new LinkedHashMap<>(entry.sweepCase.values());
            row.put("status", entry.status());
            FIGURES.forEach(name -> row.put(name, entry.facts.getOrDefault(name, Double.NaN)));
            spread(row, Objects.requireNonNull(bySettings.get(entry.sweepCase.label(Sweep.SEED))), "relative_error");
            row.put("message", entry.messages());

            fitted.forEach(key -> row.put(
                    "fitted." + key,
                    Documents.number(Documents.map(entry.facts.get("fitted")).get(key))));
            OF_METHOD.forEach(name -> row.put(name, entry.value(name)));
            rows.add(row);
        }
        return rows;
    }

    List<Map<String, Object>> groups() {
        List<Map<String, Object>> rows = new ArrayList<>();
        for (List<Entry> group : bySettings.values()) {
            Map<String, Object> row = new LinkedHashMap<>(group.get(0).sweepCase.values());
            row.remove(Sweep.SEED);
            row.put("cases", group.size());
            row.put(
                    "ok",
                    group.stream().filter(entry -> entry.status().equals("ok")).count());
            FIGURES.forEach(name -> spread(row, group, name));
            OF_METHOD.forEach(name -> spread(row, group, name));

            rows.add(row);
        }
        return rows;
    }

    /** Adds the mean and the sample standard deviation of a figure, over the cases that have it. */
    private static void spread(Map<String, Object> row, List<Entry> group, String name) {
        double[] values = group.stream()
                .mapToDouble(entry -> entry.figure(name))
                .filter(Double::isFinite)
                .toArray();
        double mean = Arrays.stream(values).average().orElse(Double.NaN);
        row.put(name + "_mean", mean);
        row.put(
                name + "_std",
                values.length < 2
                        ? Double.NaN
                        : Math.sqrt(Arrays.stream(values)
                                        .map(v -> (v - mean) * (v - mean))
                                        .sum()
                                / (values.length - 1)));
    }
}
