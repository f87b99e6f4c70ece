package carleman.app.internal.run;

import carleman.app.internal.job.CsvTable;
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
 * @param doubtful whether each time point is untrusted or spoiled
 */
public record RegionCourse(String name, double[] numbers, double[] times, double[] values, boolean[] doubtful) {
    public static final String FILE = "regions.csv";
    public static final String PLOT = "regions.png";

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
                        column(region.getValue(), column),
                        doubtful(region.getValue())))
                .toList();
    }

    private static double[] column(List<Map<String, Object>> rows, String name) {
        return rows.stream().mapToDouble(row -> CsvTable.number(row.get(name))).toArray();
    }

    private static boolean[] doubtful(List<Map<String, Object>> rows) {
        boolean[] doubtful = new boolean[rows.size()];
        for (int i = 0; i < doubtful.length; i++) {
            doubtful[i] = Set.of("untrusted", "spoiled")
                    .contains(String.valueOf(rows.get(i).get("status")));
        }
        return doubtful;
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
        return new RegionCourse(other, numbers, times, values, doubtful);
    }

    private boolean isTimed() {
        return IntStream.range(1, times.length).allMatch(i -> times[i] > times[i - 1]) && times[0] >= 0;
    }

    /** Plots the first courses against time or, unless all have ascending time stamps, against their counter. */
    public static LinePlot plot(String title, String counter, String column, List<RegionCourse> courses) {
        boolean timed = courses.stream().allMatch(RegionCourse::isTimed);
        return LinePlot.of(
                title,
                timed ? "time (s)" : counter,
                Map.of("so2", "sO₂", "thb", "total haemoglobin").getOrDefault(column, column),
                courses.stream()
                        .limit(LinePlot.MOST_CURVES)
                        .map(course -> course.curve(timed ? course.times : course.numbers))
                        .toArray(LinePlot.Curve[]::new));
    }

    /** Plots one column of the rows of a run. */
    public static LinePlot plot(List<Map<String, Object>> rows, String column) {
        List<RegionCourse> courses = of(rows, column);
        return plot(
                courses.size() == 1 ? courses.get(0).name : "Regions",
                counter(rows.get(0).keySet()),
                column,
                courses);
    }

    private LinePlot.Curve curve(double[] x) {
        return new LinePlot.Curve(name, x, values)
                .withDoubtful(IntStream.range(0, x.length)
                        .filter(i -> doubtful[i])
                        .mapToObj(i -> x[i])
                        .collect(Collectors.toSet()));
    }
}
