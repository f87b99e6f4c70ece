package carleman.app.internal.experiment;

import carleman.app.internal.config.ConfigValue;
import carleman.app.internal.config.Quantity;
import carleman.app.internal.config.Sides;
import carleman.forward.Sensors;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Reads the shapes on which sensors are spread. */
final class SensorShapes {
    private static final List<String> AXES = List.of("x", "y", "z");

    private SensorShapes() {}

    static Sensors ring(ConfigValue ring, int count) {
        double first = ring.get("first_angle").number(Quantity.ANGLE, 0);
        ConfigValue last = ring.get("last_angle");
        if (last.isPresent() && ring.get("step").isPresent()) {
            throw last.error("give this or the step, not both.");
        }
        double step = last.isPresent()
                ? (last.number(Quantity.ANGLE) - first) / Math.max(1, count - 1)
                : ring.get("step").number(Quantity.ANGLE, 2 * Math.PI / count);
        if (step == 0 || Math.abs(step) * (count - 1) > 2 * Math.PI * 1.001) {
            throw ring.error(String.format(
                    Locale.ROOT,
                    "%d sensors, %.4g° apart, do not fit on a circle. Bare angles are radians; write 1 deg for degrees.",
                    count,
                    Math.toDegrees(step)));
        }
        double[] center =
                ring.get("center").isPresent() ? Sections.pair(ring.get("center"), Quantity.LENGTH) : new double[2];
        return Sensors.arc(center, ring.get("radius").positive(Quantity.LENGTH), first, step, count);
    }

    static Sensors line(ConfigValue line, int count) {
        int dimension = line.get("from").items().size() == 3 ? 3 : 2;
        return Sensors.line(
                line.get("from").numbers(Quantity.LENGTH, dimension),
                line.get("to").numbers(Quantity.LENGTH, dimension),
                count);
    }

    /** Reads a bowl, or a whole sphere. */
    static Sensors bowl(ConfigValue bowl, boolean whole, int count) {
        double radius = bowl.get("radius").positive(Quantity.LENGTH);
        double opening = whole ? 2 * Math.PI : bowl.get("opening").number(Quantity.ANGLE, Math.PI);
        int side =
                whole || !bowl.get("side").isPresent() ? Sides.NAMES.indexOf("z-") : Sections.side(bowl.get("side"), 3);
        double[] center =
                bowl.get("center").isPresent() ? bowl.get("center").numbers(Quantity.LENGTH, 3) : new double[3];
        Sensors upright = bowl.blame(() -> Sensors.bowl(new double[3], radius, opening, count));
        double[][] positions = new double[count][3];
        for (int s = 0; s < count; s++) {
            double[] p = upright.position(s);
            p[2] *= side % 2 == 0 ? 1 : -1;
            Arrays.setAll(positions[s], axis -> center[axis] + p[(axis + 5 - side / 2) % 3]);
        }
        return Sensors.at(positions);
    }

    /** Returns the two axes along which a plane has bounds, the faster first. */
    static List<String> spanned(ConfigValue plane) {
        AXES.forEach(axis -> plane.get(axis).raw());
        List<String> spanned =
                AXES.stream().filter(axis -> plane.get(axis).isList()).toList();
        if (spanned.size() != 2) {
            throw plane.error("give two of x, y and z as [first, last], and the third as one value.");
        }
        return spanned;
    }

    /** Reads a raster, given the number of sensors along each of its axes, the slower first. */
    static Sensors plane(ConfigValue plane, Map<String, Integer> counts) {
        int[] shape = counts.values().stream().mapToInt(Integer::intValue).toArray();
        List<String> order = List.copyOf(counts.keySet());
        double[][] positions = new double[Tensors.size(shape)][3];
        for (int axis = 0; axis < 3; axis++) {
            ConfigValue setting = plane.get(AXES.get(axis));
            int rank = order.indexOf(AXES.get(axis));
            double[] ends =
                    rank < 0 ? new double[] {setting.number(Quantity.LENGTH)} : Sections.pair(setting, Quantity.LENGTH);
            if (rank >= 0 && (ends[0] == ends[1] || shape[rank] < 2)) {
                throw setting.error("a plane needs two different bounds, and two or more sensors between them.");
            }
            for (int s = 0; s < positions.length; s++) {
                positions[s][axis] = rank < 0
                        ? ends[0]
                        : ends[0] + (ends[1] - ends[0]) * Tensors.indices(s, shape)[rank] / (shape[rank] - 1);
            }
        }
        return Sensors.at(positions);
    }
}
