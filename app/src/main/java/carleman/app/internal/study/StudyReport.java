package carleman.app.internal.study;

import carleman.app.internal.config.Documents;
import carleman.app.internal.job.Findings;
import carleman.app.internal.job.JobRequest;
import carleman.app.internal.job.OutputFolder;
import carleman.app.internal.job.ResultSummary;
import carleman.app.internal.report.ColorMap;
import carleman.app.internal.report.Figure;
import carleman.app.internal.report.HeatMap;
import carleman.app.internal.report.ImageViewer;
import carleman.app.internal.report.LinePlot;
import carleman.app.internal.report.Page;
import carleman.imaging.check.Finding;
import carleman.numerics.internal.Units;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The plots, the gallery and the page of a study. */
record StudyReport(
        JobRequest request, Sweep sweep, StudyTable table, CaseRuns runs, StudyRegions regions, Thumbnails previews) {
    private static final int MOST_CURVES = 8;
    private static final int MOST_PICTURES = 36;
    private static final int MOST_FAILURES = 8;

    /**
     * Returns the keys that are plotted, each with the name of its file. Seeds are averaged over, unless they are all
     * there is. Files have no order to plot against.
     */
    static Map<String, String> plots(Sweep sweep) {
        Map<String, String> plots = new LinkedHashMap<>();
        sweep.values().keySet().stream()
                .filter(key -> !key.equals(Sweep.SEED) || sweep.values().size() == 1)
                .filter(key -> !sweep.patterns().containsKey(key))
                .forEach(key -> plots.put(key, "error-" + key + ".png"));
        return plots;
    }

    /** Returns likewise the keys of the weight, against which the contraction factor is plotted too. */
    static Map<String, String> contractionPlots(Sweep sweep) {
        Map<String, String> plots = new LinkedHashMap<>();
        sweep.values().keySet().stream()
                .filter(key -> key.startsWith("carleman.weight"))
                .forEach(key -> plots.put(key, "contraction-" + key + ".png"));
        return plots;
    }

    void write(OutputFolder folder, String headline, boolean complete, List<Finding> findings) throws IOException {
        Page page = new Page("Study of " + request.name());
        addFindings(page, headline, complete, findings);
        if (regions.hasRows()) {
            regions.addTo(page, folder);
        }
        if (runs.areKept()) {
            page.heading("Runs");
            page.records(table.entries().stream().map(this::linked).toList(), "results.csv");
        }
        page.heading("Results");
        // Without a truth there is no error, and the misfit is what can be compared.
        addPlots(page, folder, plots(sweep), hasTruth() ? "relative_error" : "misfit");
        addPlots(page, folder, contractionPlots(sweep), "contraction_factor");
        page.records(table.groups().stream().map(this::shortened).toList(), "summary.csv");
        page.heading("Cases");
        page.paragraph(
                "A study keeps " + Thumbnails.SIDE
                        + " points a side at most, and of a volume the slice through its peak. Of a series it shows the first frame.");
        page.viewer(viewer(), List.of(), "cases/");
        addGallery(page);
        page.heading("Settings");
        page.configuration(sweep.resolved(request.config()).toYaml());
        page.write(folder.file("report.html"));
    }

    /**
     * Adds the findings of the study itself, and then each kind of finding of its cases with the first case that has
     * it.
     */
    private void addFindings(Page page, String headline, boolean complete, List<Finding> own) {
        Map<String, List<StudyTable.Entry>> cases = new LinkedHashMap<>();
        Map<String, Finding> kinds = new LinkedHashMap<>();
        for (StudyTable.Entry entry : table.entries()) {
            for (Finding finding : entry.findings()) {
                kinds.putIfAbsent(Findings.kind(finding), finding);
                cases.computeIfAbsent(Findings.kind(finding), any -> new ArrayList<>())
                        .add(entry);
            }
        }
        List<Finding> failures = own.stream()
                .filter(finding -> finding.code().equals("failed_case"))
                .toList();
        List<Finding> all = Stream.of(
                        failures.stream().limit(MOST_FAILURES),
                        own.stream().filter(finding -> !finding.code().equals("failed_case")),
                        Findings.ranked(kinds.values().stream()).stream())
                .flatMap(findings -> findings)
                .toList();
        page.verdict(
                complete,
                headline + ".",
                all,
                finding -> Optional.ofNullable(cases.get(Findings.kind(finding)))
                        .map(having -> thumbnail(
                                having.get(0),
                                having.size() + " of " + table.entries().size() + " cases, such as ")));
        if (failures.size() > MOST_FAILURES) {
            page.leftOut(failures.size() - MOST_FAILURES + " more failures. All are in results.csv");
        }
    }

    /** Returns the row that leads to the report and the files of a case. */
    private Map<String, Object> linked(StudyTable.Entry entry) {
        Sweep.Case c = entry.sweepCase();
        String folder = CaseRuns.path(c) + "/";
        Map<String, Object> row =
                Documents.of("case", entry.hasFailed() ? c.name() : new Page.Link(c.name(), folder + "report.html"));
        c.values().forEach((key, value) -> row.put(key, value.toString()));
        row.put("status", entry.status());
        row.put(
                "findings",
                entry.findings().stream().map(Finding::code).distinct().collect(Collectors.joining(", ")));
        row.put("files", entry.hasFailed() ? "" : new Page.Link(folder, folder));
        return row;
    }

    private void addPlots(Page page, OutputFolder folder, Map<String, String> files, String figure) throws IOException {
        for (Map.Entry<String, String> named : files.entrySet()) {
            byte[] plot = plot(swept(named.getKey()), figure).png();
            folder.write(named.getValue(), plot);
            page.figure(Figure.of(
                    plot, "Each point is the mean over the seeds, and over any key that the legend leaves out."));
        }
    }

    private SweptKey swept(String key) {
        return SweptKey.of(key, Objects.requireNonNull(sweep.values().get(key)));
    }

    private boolean hasTruth() {
        return table.entries().stream().anyMatch(e -> e.figure("relative_error") >= 0);
    }

    /**
     * Keeps the means, and the spread of the error, so that the table fits the page. Swept values stay as written, and
     * figures that no case has are left out.
     */
    private Map<String, Object> shortened(Map<String, Object> group) {
        Map<String, Object> row = new LinkedHashMap<>();
        group.forEach((name, value) -> {
            if (sweep.values().containsKey(name)) {
                row.put(name, value.toString());
            } else if (name.equals("relative_error_std") || !(name.endsWith("_std") || isAbsent(name))) {
                row.put(name.replace("_mean", "").replace("relative_error_std", "spread"), value);
            }
        });
        return row;
    }

    private LinePlot plot(SweptKey key, String figure) {
        Map<String, List<StudyTable.Entry>> groups = table.entries().stream()
                .collect(Collectors.groupingBy(
                        e -> e.sweepCase().label(key.key(), Sweep.SEED), LinkedHashMap::new, Collectors.toList()));
        List<LinePlot.Curve> curves = new ArrayList<>();
        (groups.size() > MOST_CURVES ? Map.of("mean", table.entries()) : groups).forEach((name, entries) -> {
            SortedMap<Double, Double> means = entries.stream()
                    .filter(e -> Double.isFinite(e.figure(figure)))
                    .collect(Collectors.groupingBy(
                            key::place, TreeMap::new, Collectors.averagingDouble(e -> e.figure(figure))));
            curves.add(LinePlot.Curve.of(LinePlot.clipped(name, 70), means, 1));
        });
        String name = figure.replace('_', ' ');
        return new LinePlot(
                "The " + name + " against " + key.key(),
                key.title(),
                name,
                !figure.equals("contraction_factor"),
                curves,
                key.places().isEmpty()
                        ? key.labels().stream()
                                .map(label -> LinePlot.clipped(
                                        label, 70 / key.labels().size() + 3))
                                .toList()
                        : List.of());
    }

    private boolean isAbsent(String column) {
        String figure = column.replace("_mean", "");
        return StudyTable.OF_METHOD.contains(figure)
                && table.entries().stream()
                        .allMatch(entry -> Double.isNaN(entry.figure(figure))
                                || (figure.equals(ResultSummary.SIMULATED_ERROR)
                                        && entry.figure(figure) == entry.figure("relative_error")));
    }

    /** Returns the cases under a slider for each key. */
    private ImageViewer viewer() {
        List<SweptKey> keys = sweep.values().keySet().stream().map(this::swept).toList();
        Map<List<Integer>, StudyTable.Entry> byView = new HashMap<>();
        table.entries()
                .forEach(entry -> byView.putIfAbsent(
                        keys.stream().map(key -> key.index(entry)).toList(), entry));
        Function<int[], StudyTable.Entry> at = view ->
                Objects.requireNonNull(byView.get(Arrays.stream(view).boxed().toList()));
        List<Integer> all = IntStream.range(0, keys.size()).boxed().toList();
        List<ImageViewer.Layer> layers = new ArrayList<>();
        layers.add(new ImageViewer.Layer("result", ImageViewer.Role.MAIN, all, at.andThen(previews::image)));
        if (hasTruth()) {
            layers.add(new ImageViewer.Layer("truth", ImageViewer.Role.REFERENCE, all, at.andThen(previews::truth)));
        }
        return new ImageViewer(
                ImageViewer.Kind.CASES,
                keys.stream().map(SweptKey::slider).toList(),
                layers,
                previews.largest(table.entries()),
                at.andThen(entry -> "Case " + entry.sweepCase().number() + ": "
                        + (entry.hasFailed() ? "failed" : outcome(entry)) + "."),
                new int[0]);
    }

    private static String outcome(StudyTable.Entry entry) {
        boolean known = entry.figure("relative_error") >= 0;
        return (entry.status().equals("ok") ? "" : "untrusted, ")
                + (known ? "error " : "misfit ")
                + Units.text(entry.figure(known ? "relative_error" : "misfit"), 2);
    }

    private void addGallery(Page page) {
        page.heading("Gallery");
        List<StudyTable.Entry> shown =
                table.representatives().stream().filter(e -> !e.hasFailed()).toList();
        int step = Math.max(0, shown.size() - 1) / MOST_PICTURES + 1;
        for (int i = 0; i < shown.size(); i += step) {
            page.figure(thumbnail(shown.get(i), ""));
        }
        if (step > 1) {
            page.leftOut("all but one in " + step + " of the gallery");
        }
    }

    private Figure thumbnail(StudyTable.Entry entry, String lead) {
        ImageViewer.Picture picture = previews.image(entry).orElseThrow();
        HeatMap map = new HeatMap(
                List.of(new HeatMap.Panel(
                        outcome(entry),
                        picture.values(),
                        picture.axes().get(0),
                        picture.axes().get(1),
                        true)),
                ColorMap.SEQUENTIAL,
                HeatMap.scale("", ColorMap.SEQUENTIAL, picture.values().values()));
        return Figure.of(map.png(150), lead + entry.sweepCase().label());
    }
}
