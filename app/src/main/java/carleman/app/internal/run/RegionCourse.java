package carleman.app.internal.run;

import carleman.app.internal.config.Documents;
import carleman.app.internal.report.LinePlot;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * One column of regions.csv for one region, at each time point.
 *
 * @param numbers those of the sweeps or the frames
 * @param times in seconds, or NaN
 */
public record RegionCourse(String name, double[] numbers, double[] times, double[] values) {
    public static final String FILE = "regions.csv";
    public static final String PLOT = "regions.png";

    /** A plot has this many colours, and its legend has room for so many characters. */
    public static final int MOST_CURVES = 8;

    private static final int LONGEST_NAME = 40;

    /** Returns the course of each region in the rows of one run. */
    public static List<RegionCourse> of(List<Map<String, Object>> rows, String column) {
        return rows.stream()
                .collect(Collectors.groupingBy(
                        row -> String.valueOf(row.get("region")), LinkedHashMap::new, Collectors.toList()))
                .entrySet()
                .stream()
                .map(region -> new RegionCourse(
                        region.getKey(),
                        column(region.getValue(), counter(rows.get(0).keySet())),
                        column(region.getValue(), "time"),
                        column(region.getValue(), column)))
                .toList();
    }

    private static double[] column(List<Map<String, Object>> rows, String name) {
        return rows.stream().mapToDouble(row -> Documents.number(row.get(name))).toArray();
    }

    /** Returns the name of the column that counts the time points of a table. */
    public static String counter(Set<String> columns) {
        return columns.contains("sweep") ? "sweep" : "frame";
    }

    /** Returns the column that matters most: sO₂, or else the image. */
    public static String mainColumn(Set<String> columns) {
        return columns.contains("so2") ? "so2" : columns.contains("corrected") ? "corrected" : "image";
    }

    /** Returns this course under another name. */
    public RegionCourse named(String other) {
        return new RegionCourse(other, numbers, times, values);
    }

    private boolean isTimed() {
        return IntStream.range(1, times.length).allMatch(i -> times[i] > times[i - 1]) && times[0] >= 0;
    }

    /** Plots the first courses against time or, unless all have ascending time stamps, against their counter. */
    public static LinePlot plot(String title, String counter, String column, List<RegionCourse> courses) {
        boolean timed = courses.stream().allMatch(RegionCourse::isTimed);
        return LinePlot.of(
                clipped(title),
                timed ? "time (s)" : counter,
                Map.of("so2", "sO₂", "thb", "total haemoglobin").getOrDefault(column, column),
                courses.stream()
                        .limit(MOST_CURVES)
                        .map(course -> new LinePlot.Curve(
                                clipped(course.name), timed ? course.times : course.numbers, course.values))
                        .toArray(LinePlot.Curve[]::new));
    }

    private static String clipped(String name) {
        return LinePlot.clipped(name, LONGEST_NAME);
    }
}
