package carleman.app.internal.experiment;

import carleman.app.internal.config.ConfigValue;
import carleman.app.internal.config.Quantity;
import carleman.forward.Sensors;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.io.internal.NdArray;
import carleman.io.internal.scan.ScanRequest;
import carleman.numerics.internal.Memory;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.IntPredicate;

/** Reads sensors: a ring, a line, or positions. */
final class SensorSection {
    private SensorSection() {}

    static ScanRequest.Placement placement(ConfigValue setting) {
        return new ScanRequest.Placement(count(setting), channels -> positions(setting, channels));
    }

    /** Returns the number of sensors, if the setting fixes it. */
    private static OptionalInt count(ConfigValue setting) {
        for (String shape : List.of("ring", "line")) {
            if (setting.get(shape).isPresent()) {
                ConfigValue count = setting.get(shape).get("count");
                return count.isPresent() ? OptionalInt.of(count.integer(1)) : OptionalInt.empty();
            }
        }
        return OptionalInt.of(positions(setting).length);
    }

    /** Returns the positions, [sensor][2 or 3]. A ring or a line without a count gets {@code count} sensors. */
    static double[][] positions(ConfigValue setting, int count) {
        if (setting.get("ring").isPresent() && setting.get("line").isPresent()) {
            throw setting.error("give a ring or a line, not both.");
        }
        if (!setting.get("ring").isPresent() && !setting.get("line").isPresent()) {
            return positions(setting);
        }
        int wanted = count(setting).orElse(count);
        setting.blame(() -> {
            Memory.require("Placing " + wanted + " sensors", 40, wanted, "Use fewer");
            return wanted;
        });
        Sensors sensors =
                setting.get("ring").isPresent() ? ring(setting.get("ring"), wanted) : line(setting.get("line"), wanted);
        return SensorLayout.positions(sensors);
    }

    private static Sensors ring(ConfigValue ring, int count) {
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

    private static Sensors line(ConfigValue line, int count) {
        int dimension = line.get("from").items().size() == 3 ? 3 : 2;
        return Sensors.line(
                line.get("from").numbers(Quantity.LENGTH, dimension),
                line.get("to").numbers(Quantity.LENGTH, dimension),
                count);
    }

    private static double[][] positions(ConfigValue setting) {
        if (setting.isList()) {
            int dimension =
                    !setting.items().isEmpty() && setting.items().get(0).items().size() == 3 ? 3 : 2;
            return setting.items().stream()
                    .map(item -> item.numbers(Quantity.LENGTH, dimension))
                    .toArray(double[][]::new);
        }
        if (setting.raw() instanceof Map<?, ?> && !setting.isArray()) {
            throw setting.error("give a ring, a line or an array of positions.");
        }
        NdArray array = setting.array(Quantity.LENGTH);
        IntPredicate coordinates = axis -> array.shape()[axis] == 2 || array.shape()[axis] == 3;
        if (array.rank() != 2 || !(coordinates.test(0) || coordinates.test(1))) {
            throw setting.error("positions are an array [sensor, 2 or 3], but this one has the shape "
                    + NdArray.describe(array.shape()) + ".");
        }
        return (coordinates.test(1) ? array : array.transposed()).rows();
    }
}
