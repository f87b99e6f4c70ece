package carleman.app.internal.study;

import carleman.app.internal.config.Documents;
import carleman.app.internal.job.CsvTable;
import carleman.app.internal.job.OutputFolder;
import carleman.app.internal.report.Figure;
import carleman.app.internal.report.LinePlot;
import carleman.app.internal.report.Page;
import carleman.app.internal.run.RegionCourse;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The regions of all cases as one table. Its elements are the rows of each case, which are read on demand. */
final class StudyRegions extends AbstractList<List<Map<String, Object>>> {
    private final List<Sweep.Case> cases;
    private final CaseResults store;
    private final Set<String> columns = new LinkedHashSet<>();

    /** The number of rows that have values, but are untrusted or spoiled. */
    private int doubtful;

    StudyRegions(List<Sweep.Case> cases, CaseResults store) {
        this.cases = cases;
        this.store = store;
        for (Sweep.Case c : cases) {
            for (Map<String, Object> row : rows(c)) {
                columns.addAll(row.keySet());
                doubtful += List.of("untrusted", "spoiled").contains(row.get("status")) ? 1 : 0;
            }
        }
    }

    private List<Map<String, Object>> rows(Sweep.Case c) {
        if (!c.config().get("regions").isPresent()) {
            return List.of();
        }
        return store.regions(c).stream()
                .map(own -> {
                    Map<String, Object> row = Documents.of("case", c.name());
                    row.putAll(c.values());
                    row.putAll(own);
                    return row;
                })
                .toList();
    }

    @Override
    public List<Map<String, Object>> get(int index) {
        return rows(cases.get(index));
    }

    @Override
    public int size() {
        return cases.size();
    }

    boolean hasRows() {
        return !columns.isEmpty();
    }

    void write(OutputFolder folder) throws IOException {
        try (Writer out = Files.newBufferedWriter(folder.file(RegionCourse.FILE))) {
            CsvTable table = new CsvTable(out, columns);
            for (List<Map<String, Object>> rows : this) {
                table.add(rows);
            }
        }
    }

    /** Plots the mean over the cases of each region, and then the cases of each. */
    void addTo(Page page, OutputFolder folder) throws IOException {
        String column = RegionCourse.mainColumn(columns);
        String counter = RegionCourse.counter(columns);
        Map<String, List<RegionCourse>> byRegion = new LinkedHashMap<>();
        for (Sweep.Case c : cases) {
            RegionCourse.of(rows(c), column)
                    .forEach(course -> byRegion.computeIfAbsent(course.name(), any -> new ArrayList<>())
                            .add(course.named(c.name())));
        }
        page.heading("Regions");
        page.paragraph("The table of all cases is ", new Page.Link(RegionCourse.FILE, RegionCourse.FILE));
        List<RegionCourse> means = new ArrayList<>();
        byRegion.forEach((name, courses) -> means.add(combined(name, courses, StudyRegions::mean)));
        byte[] overview =
                RegionCourse.plot("Mean over the cases", counter, column, means).png();
        folder.write(RegionCourse.PLOT, overview);
        page.figure(Figure.of(
                overview,
                "The column " + column + " of each region, as the mean over all cases."
                        + (doubtful == 0 ? "" : " The plots include " + doubtful + " rows whose status is not ok.")));
        for (String name :
                byRegion.keySet().stream().limit(RegionCourse.MOST_CURVES).toList()) {
            page.figure(ofRegion(name, byRegion.getOrDefault(name, List.of()), counter, column));
        }
        if (byRegion.size() > RegionCourse.MOST_CURVES) {
            page.leftOut("the curves of all but the first " + RegionCourse.MOST_CURVES + " regions");
        }
    }

    private static Figure ofRegion(String name, List<RegionCourse> courses, String counter, String column) {
        boolean areFew = courses.size() <= RegionCourse.MOST_CURVES;
        LinePlot plot = RegionCourse.plot(
                name,
                counter,
                column,
                areFew
                        ? courses
                        : List.of(
                                combined("mean", courses, StudyRegions::mean),
                                combined(
                                        "highest case",
                                        courses,
                                        values -> values.max().orElse(Double.NaN)),
                                combined(
                                        "lowest case",
                                        courses,
                                        values -> values.min().orElse(Double.NaN))));
        return Figure.of(plot, "The region " + name + " in " + courses.size() + " cases.");
    }

    private static double mean(DoubleStream values) {
        return values.average().orElse(Double.NaN);
    }

    /** Combines the first time point of every course, then the second, and so on. Each stands at their mean time. */
    private static RegionCourse combined(
            String name, List<RegionCourse> courses, ToDoubleFunction<DoubleStream> statistic) {
        return new RegionCourse(
                name,
                courses.stream()
                        .map(RegionCourse::numbers)
                        .max(Comparator.comparingInt(numbers -> numbers.length))
                        .orElseThrow(),
                pointwise(courses, RegionCourse::times, StudyRegions::mean),
                pointwise(courses, RegionCourse::values, statistic));
    }

    private static double[] pointwise(
            List<RegionCourse> courses,
            Function<RegionCourse, double[]> part,
            ToDoubleFunction<DoubleStream> statistic) {
        List<double[]> all = courses.stream().map(part).toList();
        return IntStream.range(0, all.stream().mapToInt(own -> own.length).max().orElseThrow())
                .mapToDouble(i -> statistic.applyAsDouble(all.stream()
                        .filter(own -> i < own.length && Double.isFinite(own[i]))
                        .mapToDouble(own -> own[i])))
                .toArray();
    }
}
