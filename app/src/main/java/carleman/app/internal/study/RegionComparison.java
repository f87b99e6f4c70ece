package carleman.app.internal.study;

import carleman.app.internal.job.PictureWriter;
import carleman.app.internal.report.Figure;
import carleman.app.internal.report.LinePlot;
import carleman.app.internal.report.Page;
import carleman.app.internal.run.RegionCourse;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Compares the regions of all cases of a study over time.
 *
 * @param column the column of regions.csv that is plotted
 * @param counter the column that counts the time points
 * @param byRegion the course of each case, by the name of the region
 */
public record RegionComparison(String column, String counter, Map<String, List<RegionCourse>> byRegion) {
    /** Compares the cases, given the columns of regions.csv and the rows that belong to each case. */
    public static RegionComparison of(Set<String> columns, Collection<List<Map<String, Object>>> cases) {
        String column = RegionCourse.mainColumn(columns);
        Map<String, List<RegionCourse>> byRegion = new LinkedHashMap<>();
        for (List<Map<String, Object>> rows : cases) {
            RegionCourse.of(rows, column)
                    .forEach(course -> byRegion.computeIfAbsent(course.name(), any -> new ArrayList<>())
                            .add(course.named(String.valueOf(rows.get(0).get("case")))));
        }
        return new RegionComparison(column, RegionCourse.counter(columns), byRegion);
    }

    /** Plots the mean over the cases of each region. */
    public LinePlot overview() {
        List<RegionCourse> means = new ArrayList<>();
        byRegion.forEach((name, courses) -> means.add(combined(name, courses, RegionComparison::mean)));
        return RegionCourse.plot("Mean over the cases", counter, column, means);
    }

    /** Adds that plot, and then the cases of each region. */
    void addTo(Page page, PictureWriter writer) throws IOException {
        page.heading("Regions");
        page.paragraph("The table of all cases is ", new Page.Link(RegionCourse.FILE, RegionCourse.FILE));
        page.figure(Figure.of(
                writer.write(RegionCourse.PLOT, overview()),
                "The column " + column + " of each region, as the mean over all cases."));
        byRegion.entrySet().stream()
                .limit(LinePlot.MOST_CURVES)
                .forEach(region -> page.figure(ofRegion(region.getKey(), region.getValue())));
        if (byRegion.size() > LinePlot.MOST_CURVES) {
            page.leftOut("the curves of all but the first " + LinePlot.MOST_CURVES + " regions");
        }
    }

    private Figure ofRegion(String name, List<RegionCourse> courses) {
        boolean areFew = courses.size() <= LinePlot.MOST_CURVES;
        LinePlot plot = RegionCourse.plot(
                name,
                counter,
                column,
                areFew
                        ? courses
                        : List.of(
                                combined("mean", courses, RegionComparison::mean),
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

    /** Combines the first time point of every course, then the second, and so on. Each stands at their mean time, and is doubtful if any of them is. */
    private static RegionCourse combined(
            String name, List<RegionCourse> courses, ToDoubleFunction<DoubleStream> statistic) {
        double[] values = pointwise(courses, RegionCourse::values, statistic);
        boolean[] doubtful = new boolean[values.length];
        for (RegionCourse course : courses) {
            for (int i = 0; i < course.doubtful().length; i++) {
                doubtful[i] |= course.doubtful()[i];
            }
        }
        return new RegionCourse(
                name,
                courses.stream()
                        .map(RegionCourse::numbers)
                        .max(Comparator.comparingInt(numbers -> numbers.length))
                        .orElseThrow(),
                pointwise(courses, RegionCourse::times, RegionComparison::mean),
                values,
                doubtful);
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
