package carleman.app.internal.study;

import carleman.app.internal.config.Configuration;
import carleman.app.internal.config.Documents;
import carleman.app.internal.job.CsvTable;
import carleman.app.internal.job.PictureWriter;
import carleman.app.internal.report.Figure;
import carleman.app.internal.report.LinePlot;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The plots of a study against its swept keys. They are drawn from its table alone, so that they can be drawn again
 * later.
 *
 * @param keys the swept keys
 * @param ofFiles those of them whose values are files, which have no order to plot against
 */
public record StudyPlots(List<String> keys, Set<String> ofFiles) {
    static StudyPlots of(Sweep sweep) {
        return new StudyPlots(
                List.copyOf(sweep.values().keySet()), sweep.patterns().keySet());
    }

    /** Returns the plots of a finished study, given its configuration and the columns of its results.csv. */
    public static StudyPlots of(Configuration stored, Set<String> columns) {
        List<String> keys =
                columns.stream().takeWhile(column -> !column.equals("status")).toList();
        Map<String, Object> sweep = Documents.map(stored.tree().get("sweep"));
        return new StudyPlots(
                keys,
                keys.stream()
                        .filter(key -> Documents.map(sweep.get(key)).containsKey(Sweep.EACH))
                        .collect(Collectors.toSet()));
    }

    /** Seeds are averaged over, unless they are all there is. */
    private List<String> errorKeys() {
        return keys.stream()
                .filter(key -> (!key.equals(Sweep.SEED) || keys.size() == 1) && !ofFiles.contains(key))
                .toList();
    }

    /** The contraction factor is plotted against the keys of the weight. */
    private List<String> contractionKeys() {
        return keys.stream().filter(key -> key.startsWith("carleman.weight")).toList();
    }

    public List<String> names() {
        return Stream.concat(
                        errorKeys().stream().map(key -> name("error", key)),
                        contractionKeys().stream().map(key -> name("contraction", key)))
                .toList();
    }

    private static String name(String kind, String key) {
        return kind + "-" + key + ".png";
    }

    /** Writes the plots of the rows of results.csv, and returns them. */
    public List<Figure> write(PictureWriter writer, List<Map<String, Object>> rows) throws IOException {
        // Without a truth there is no error, and the misfit is what can be compared.
        String error = rows.stream().anyMatch(row -> CsvTable.number(row.get("relative_error")) >= 0)
                ? "relative_error"
                : "misfit";
        List<byte[]> plots = new ArrayList<>();
        for (String key : errorKeys()) {
            plots.add(writer.write(name("error", key), plot(rows, key, error)));
        }
        for (String key : contractionKeys()) {
            plots.add(writer.write(name("contraction", key), plot(rows, key, "contraction_factor")));
        }
        return plots.stream()
                .map(png -> Figure.of(
                        png, "Each point is the mean over the seeds, and over any key that the legend leaves out."))
                .toList();
    }

    LinePlot plot(List<Map<String, Object>> rows, String key, String figure) {
        SweptKey swept = SweptKey.of(
                key, rows.stream().map(row -> row.getOrDefault(key, "")).toList());
        Map<String, List<Map<String, Object>>> groups = rows.stream()
                .collect(Collectors.groupingBy(
                        row -> Sweep.label(keys, row, key, Sweep.SEED), LinkedHashMap::new, Collectors.toList()));
        List<LinePlot.Curve> curves = new ArrayList<>();
        (groups.size() > LinePlot.MOST_CURVES ? Map.of("mean", rows) : groups)
                .forEach((name, own) -> curves.add(curve(name, own, swept, figure)));
        String label = figure.replace('_', ' ');
        return new LinePlot(
                "The " + label + " against " + key,
                swept.title(),
                label,
                !figure.equals("contraction_factor"),
                curves,
                swept.places().isEmpty() ? swept.labels() : List.of());
    }

    /** A mean is doubtful if any of its cases is untrusted. */
    private static LinePlot.Curve curve(String name, List<Map<String, Object>> rows, SweptKey swept, String figure) {
        List<Map<String, Object>> known = rows.stream()
                .filter(row -> Double.isFinite(CsvTable.number(row.get(figure))))
                .toList();
        SortedMap<Double, Double> means = known.stream()
                .collect(Collectors.groupingBy(
                        swept::place,
                        TreeMap::new,
                        Collectors.averagingDouble(row -> CsvTable.number(row.get(figure)))));
        return LinePlot.Curve.of(name, means, 1)
                .withDoubtful(known.stream()
                        .filter(row -> !"ok".equals(row.get("status")))
                        .map(swept::place)
                        .collect(Collectors.toSet()));
    }
}
