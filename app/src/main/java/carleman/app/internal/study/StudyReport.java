package carleman.app.internal.study;

import carleman.app.internal.config.Documents;
import carleman.app.internal.config.Quantity;
import carleman.app.internal.job.OutputFolder;
import carleman.app.internal.job.Request;
import carleman.app.internal.report.Axis;
import carleman.app.internal.report.ColorMap;
import carleman.app.internal.report.HeatMap;
import carleman.app.internal.report.LinePlot;
import carleman.app.internal.report.Page;
import carleman.io.internal.NdArray;
import carleman.numerics.internal.Units;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;

/** The plots, the gallery and the page of a study. */
record StudyReport(Request request, Sweep sweep, StudyTable table, Function<Sweep.Case, NdArray> previews) {
    private static final int MOST_CURVES = 8;
    private static final int MOST_PICTURES = 36;
    private static final int MOST_ROWS = 500;

    /**
     * Returns the keys that are plotted, each with the name of its file. Seeds are averaged over, unless they are all
     * there is.
     */
    static Map<String, String> plots(Sweep sweep) {
        Map<String, String> plots = new LinkedHashMap<>();
        sweep.values().keySet().stream()
                .filter(key -> !key.equals(Sweep.SEED) || sweep.values().size() == 1)
                .forEach(key -> plots.put(key, "error-" + key + ".png"));
        return plots;
    }

    void write(OutputFolder folder, String headline, boolean complete, List<String> warnings) throws IOException {
        Page page = new Page("Study of " + request.name());
        page.verdict(complete, headline + ".", warnings.stream().limit(20).toList());
        // Without a truth there is no error, and the misfit is what can be compared.
        String figure =
                table.entries().stream().anyMatch(e -> e.figure("relative_error") >= 0) ? "relative_error" : "misfit";
        for (Map.Entry<String, String> named : plots(sweep).entrySet()) {
            byte[] plot = plot(named.getKey(), figure).png();
            folder.write(named.getValue(), plot);
            page.picture(plot, "Each point is the mean over the seeds, and over any key that the legend leaves out.");
        }
        page.heading("Results");
        page.records(table.groups().stream()
                .limit(MOST_ROWS)
                .map(StudyReport::shortened)
                .toList());
        page.heading("Gallery");
        List<StudyTable.Entry> shown = table.representatives().stream()
                .filter(e -> !e.status().equals("failed"))
                .toList();
        for (int i = 0; i < shown.size(); i += (shown.size() - 1) / MOST_PICTURES + 1) {
            page.picture(
                    thumbnail(shown.get(i), figure), shown.get(i).sweepCase().label());
        }
        List<String> notes = table.entries().stream()
                .flatMap(e -> Documents.list(e.facts().get("warnings")).stream())
                .map(Object::toString)
                .distinct()
                .limit(12)
                .toList();
        if (!notes.isEmpty()) {
            page.heading("What the cases warned of");
            notes.forEach(page::paragraph);
        }
        page.heading("Settings");
        page.code(request.config().toYaml());
        folder.write("report.html", page.html());
    }

    /** Keeps the means, and the spread of the error, so that the table fits the page. */
    private static Map<String, Object> shortened(Map<String, Object> group) {
        Map<String, Object> row = new LinkedHashMap<>();
        group.forEach((name, value) -> {
            if (!name.endsWith("_std") || name.startsWith("relative_error")) {
                row.put(name.replace("_mean", "").replace("relative_error_std", "spread"), value);
            }
        });
        return row;
    }

    private LinePlot plot(String key, String figure) {
        List<String> labels = Objects.requireNonNull(sweep.values().get(key)).stream()
                .map(Object::toString)
                .distinct()
                .toList();
        double[] numbers = labels.stream().mapToDouble(StudyReport::number).toArray();
        boolean numeric = Arrays.stream(numbers).allMatch(Double::isFinite);
        Map<String, List<StudyTable.Entry>> groups = table.entries().stream()
                .collect(Collectors.groupingBy(
                        e -> e.sweepCase().label(key, Sweep.SEED), LinkedHashMap::new, Collectors.toList()));
        List<LinePlot.Curve> curves = new ArrayList<>();
        (groups.size() > MOST_CURVES ? Map.of("mean", table.entries()) : groups).forEach((name, entries) -> {
            SortedMap<Double, Double> means = entries.stream()
                    .filter(e -> Double.isFinite(e.figure(figure)))
                    .collect(Collectors.groupingBy(
                            e -> {
                                int index = labels.indexOf(
                                        String.valueOf(e.sweepCase().values().get(key)));
                                return numeric ? numbers[index] : (double) index;
                            },
                            TreeMap::new,
                            Collectors.averagingDouble(e -> e.figure(figure))));
            curves.add(LinePlot.Curve.of(clipped(name, 70), means, 1));
        });
        String name = figure.replace('_', ' ');
        return new LinePlot(
                "The " + name + " against " + key,
                key
                        + (labels.stream()
                                        .anyMatch(label -> Quantity.hasUnit(label)
                                                && !label.endsWith("%")
                                                && !label.endsWith("dB"))
                                ? " (SI units)"
                                : ""),
                name,
                true,
                curves,
                numeric
                        ? List.of()
                        : labels.stream()
                                .map(label -> clipped(label, 70 / labels.size() + 3))
                                .toList());
    }

    private static double number(String text) {
        for (Quantity kind : Quantity.values()) {
            try {
                return kind.parse(text);
            } catch (IllegalArgumentException ignored) {
                // Not of this kind; it may be of the next.
            }
        }
        return Double.NaN;
    }

    private static String clipped(String text, int length) {
        return text.length() > length ? text.substring(0, length - 1) + "…" : text;
    }

    private byte[] thumbnail(StudyTable.Entry entry, String figure) {
        List<Axis> axes = Documents.list(entry.facts().get("axes")).stream()
                .map(Documents::list)
                .map(axis ->
                        new Axis(axis.get(0).toString(), Documents.number(axis.get(1)), Documents.number(axis.get(2))))
                .toList();
        NdArray values = previews.apply(entry.sweepCase());
        String title = (entry.status().equals("ok") ? "" : "untrusted, ") + figure.replace("relative_", "") + " "
                + Units.text(entry.figure(figure), 2);
        return new HeatMap(
                        List.of(new HeatMap.Panel(title, values, axes.get(0), axes.get(1), true)),
                        ColorMap.SEQUENTIAL,
                        HeatMap.scale("", ColorMap.SEQUENTIAL, values.values()))
                .png(190);
    }
}
