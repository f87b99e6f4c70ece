package carleman.app.internal.study;

import carleman.app.internal.config.Documents;
import carleman.app.internal.job.Findings;
import carleman.app.internal.job.JobRequest;
import carleman.app.internal.job.OutputFolder;
import carleman.app.internal.job.PictureWriter;
import carleman.app.internal.job.ResultSummary;
import carleman.app.internal.report.Figure;
import carleman.app.internal.report.ImageViewer;
import carleman.app.internal.report.Page;
import carleman.app.internal.report.PictureStyle;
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
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The plots, the gallery and the page of a study. */
record StudyReport(
        JobRequest request, Sweep sweep, StudyTable table, CaseRuns runs, StudyRegions regions, Thumbnails previews) {

    private static final int MOST_PICTURES = 36;
    private static final int MOST_FAILURES = 8;

    /** The longer side of a picture in the gallery, in pixels. */
    private static final int THUMBNAIL = 150;

    void write(OutputFolder folder, String headline, boolean complete, List<Finding> findings) throws IOException {
        Page page = new Page("Study of " + request.name());
        PictureWriter writer = new PictureWriter(request.style(), folder);
        addFindings(page, headline, complete, findings);
        if (regions.hasRows()) {
            RegionComparison.of(regions.columns(), regions).addTo(page, writer);
        }
        if (runs.areKept()) {
            page.heading("Runs");
            page.records(table.entries().stream().map(this::linked).toList(), "results.csv");
        }
        page.heading("Results");
        StudyPlots.of(sweep).write(writer, table.rows()).forEach(page::figure);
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
        row.put(
                "status",
                Documents.number(group.get("ok")) < Documents.number(group.get("cases")) ? "not all ok" : "ok");
        return row;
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
                        keys.stream()
                                .map(key -> key.index(entry.sweepCase().values()))
                                .toList(),
                        entry));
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
                at.andThen(entry -> new ImageViewer.Caption(
                        "Case " + entry.sweepCase().number() + ": " + (entry.hasFailed() ? "failed" : outcome(entry))
                                + ".",
                        entry.status().equals("ok"))),
                new int[0],
                Optional.of(request.style()));
    }

    private static String outcome(StudyTable.Entry entry) {
        boolean known = entry.figure("relative_error") >= 0;
        return (entry.status().equals("ok") ? "" : "NOT TO BE TRUSTED, ")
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
        PictureStyle style = request.style();
        Figure figure = Figure.of(
                style.image(outcome(entry), "", picture.values(), picture.axes())
                        .png(THUMBNAIL),
                lead + entry.sweepCase().label());
        return entry.status().equals("ok") ? figure : figure.untrusted();
    }
}
