package carleman.app.internal.study;

import carleman.app.internal.config.Quantity;
import carleman.app.internal.report.ImageViewer;
import java.util.List;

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

    int index(StudyTable.Entry entry) {
        return labels.indexOf(String.valueOf(entry.sweepCase().values().get(key)));
    }

    /** Returns where a case stands on the axis of a plot. */
    double place(StudyTable.Entry entry) {
        return places.isEmpty() ? index(entry) : places.get(index(entry));
    }

    ImageViewer.Slider slider() {
        return new ImageViewer.Slider(title, labels, places);
    }
}
