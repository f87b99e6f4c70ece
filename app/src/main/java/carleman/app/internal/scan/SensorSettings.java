package carleman.app.internal.scan;

import carleman.app.internal.config.Quantity;
import carleman.app.internal.config.Setting;
import carleman.forward.Sensors;
import carleman.io.internal.NdArray;
import carleman.numerics.internal.Memory;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Reads sensors, and finds the plane in which they lie. */
final class SensorSettings {
    private SensorSettings() {}

    /**
     * Sensors in the image's coordinates.
     *
     * @param axes for each of the image's axes, the axis of the source's coordinates that it is
     */
    record Placed(Sensors sensors, int[] axes) {
        String names() {
            return Arrays.stream(axes).mapToObj(a -> "xyz".substring(a, a + 1)).collect(Collectors.joining());
        }
    }

    /** Returns the number of sensors, if the setting fixes it. */
    static OptionalInt count(Setting setting) {
        for (String shape : List.of("ring", "line")) {
            if (setting.get(shape).isPresent()) {
                Setting count = setting.get(shape).get("count");
                return count.isPresent() ? OptionalInt.of(count.integer(1)) : OptionalInt.empty();
            }
        }
        return OptionalInt.of(positions(setting).length);
    }

    /** Returns the positions, [sensor][2 or 3]. A ring or a line without a count gets {@code count} sensors. */
    static double[][] positions(Setting setting, int count) {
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
        return IntStream.range(0, sensors.count()).mapToObj(sensors::position).toArray(double[][]::new);
    }

    private static Sensors ring(Setting ring, int count) {
        double first = ring.get("first_angle").number(Quantity.ANGLE, 0);
        Setting last = ring.get("last_angle");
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
        double[] center = ring.get("center").isPresent()
                ? CommonSettings.pair(ring.get("center"), Quantity.LENGTH)
                : new double[2];
        return Sensors.arc(center, ring.get("radius").positive(Quantity.LENGTH), first, step, count);
    }

    private static Sensors line(Setting line, int count) {
        int dimension = line.get("from").items().size() == 3 ? 3 : 2;
        return Sensors.line(
                line.get("from").numbers(Quantity.LENGTH, dimension),
                line.get("to").numbers(Quantity.LENGTH, dimension),
                count);
    }

    private static double[][] positions(Setting setting) {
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

    /**
     * Drops the coordinate in which sensors for a 2-D image do not differ.
     *
     * @param dimension that of the domain, or 0 to go by the sensors
     * @param preference how much each axis is wanted in the image, where the sensors leave a choice
     */
    static Placed place(double[][] positions, int dimension, double[] preference) {
        Sensors all = Sensors.at(positions);
        double[] spread = IntStream.range(0, all.dimension())
                .mapToObj(axis -> Arrays.stream(all.coordinates(axis)).summaryStatistics())
                .mapToDouble(range -> range.getMax() - range.getMin())
                .toArray();
        IntPredicate flat = axis -> spread[axis] <= 1e-4 * Tensors.maxAbs(spread);
        Optional<Integer> dropped = IntStream.range(0, spread.length)
                .filter(flat)
                .boxed()
                .min(Comparator.comparingDouble((Integer axis) -> preference[axis])
                        .thenComparing(Comparator.reverseOrder()));
        if (all.dimension() == 2 || dimension == 3 || (dimension == 0 && dropped.isEmpty())) {
            if (dimension > all.dimension()) {
                throw new IllegalArgumentException(
                        "the domain is 3-D, but the sensors have two coordinates. Remove domain.z.");
            }
            return new Placed(all, IntStream.range(0, all.dimension()).toArray());
        }
        int normal = dropped.orElseThrow(
                () -> new IllegalArgumentException(
                        "the domain is 2-D, but the sensors do not lie in a coordinate plane. Add domain.z, or give two coordinates."));
        int[] axes = IntStream.range(0, 3).filter(axis -> axis != normal).toArray();
        return new Placed(
                Sensors.at(Arrays.stream(positions)
                        .map(p -> new double[] {p[axes[0]], p[axes[1]]})
                        .toArray(double[][]::new)),
                axes);
    }
}
