package carleman.app.internal.job;

import carleman.app.internal.config.Documents;
import carleman.app.internal.report.Axis;
import carleman.forward.Grid;
import carleman.io.internal.StoredArray;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * What a command has computed, for a program that goes on with it.
 *
 * @param fields a tree that describes the arrays, and holds all other results
 */
public record Contents(Map<String, StoredArray> arrays, Map<String, Object> fields) {
    public static final Contents NONE = new Contents(Map.of(), Map.of());

    /** Describes each axis of an image by its bounds and points, and by what pictures show: its label, its range, and the end at which a probe lies. */
    public static List<Map<String, Object>> describe(Grid pixels, List<Axis> shown) {
        return IntStream.range(0, pixels.dimension())
                .mapToObj(a -> Documents.of(
                        "low",
                        pixels.box().axis(a).low(),
                        "high",
                        pixels.box().axis(a).high(),
                        "points",
                        pixels.points(a),
                        "label",
                        shown.get(a).label(),
                        "shown",
                        List.of(shown.get(a).low(), shown.get(a).high()),
                        "probe",
                        shown.get(a).probe().word()))
                .toList();
    }

    /** Returns the axes that pictures show, from their stored description. */
    public static List<Axis> axes(List<Object> described) {
        return described.stream()
                .map(Documents::map)
                .map(axis -> {
                    List<Object> ends = Documents.list(axis.get("shown"));
                    return new Axis(
                            String.valueOf(axis.get("label")),
                            Documents.number(ends.get(0)),
                            Documents.number(ends.get(1)),
                            Axis.End.of(String.valueOf(axis.get("probe"))));
                })
                .toList();
    }
}
