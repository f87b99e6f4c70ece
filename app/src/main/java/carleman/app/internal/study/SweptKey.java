package carleman.app.internal.study;

import carleman.app.internal.config.Quantity;
import carleman.app.internal.report.ImageViewer;
import java.util.List;
import java.util.Map;

/**
 * The values of one key of a study, as its user wrote them.
 *
 * @param labels each value once
 * @param places the numerical value of each, in the first unit that occurs, or empty if some are names
 * @param title the key, and that unit
 */
record SweptKey(String key, List<String> labels, List<Double> places, String title) {
    static SweptKey of(String key, List<Object> values) {
        List<String> labels = values.stream().map(Object::toString).distinct().toList();
        String unit = labels.stream()
                .filter(Quantity::hasUnit)
                .map(Quantity::unit)
                .findFirst()
                .orElse("");
        try {
            Quantity kind = Quantity.of("1 " + unit);
            double scale = kind.parse("1 " + unit);
            List<Double> places =
                    labels.stream().map(label -> kind.parse(label) / scale).toList();
            return new SweptKey(key, labels, places, unit.isEmpty() ? key : key + " (" + unit + ")");
        } catch (IllegalArgumentException notNumbers) {
            return new SweptKey(key, labels, List.of(), key);
        }
    }

    /** Returns the position among the labels of the value that a case or a row has. */
    int index(Map<String, Object> values) {
        return labels.indexOf(String.valueOf(values.get(key)));
    }

    /** Returns where it stands on the axis of a plot. */
    double place(Map<String, Object> values) {
        return places.isEmpty() ? index(values) : places.get(index(values));
    }

    ImageViewer.Slider slider() {
        return new ImageViewer.Slider(title, labels, places);
    }
}
