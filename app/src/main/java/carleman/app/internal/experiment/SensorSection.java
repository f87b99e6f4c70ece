package carleman.app.internal.experiment;

import carleman.app.internal.config.ConfigValue;
import carleman.app.internal.config.Quantity;
import carleman.forward.Box;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.io.internal.NdArray;
import carleman.io.internal.scan.ScanRequest;
import carleman.numerics.internal.Memory;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;

/** Reads sensors: one of the {@link SensorShapes}, k-Wave's mask, or positions. */
final class SensorSection {
    /**
     * The default number of sensors that a simulation puts on each shape. For a plane it is the number along each axis.
     */
    private static final Map<String, Integer> SHAPES =
            new TreeMap<>(Map.of("ring", 256, "line", 128, "plane", 32, "sphere", 1024, "bowl", 512));

    private static final Set<String> IN_SPACE = Set.of("plane", "sphere", "bowl");

    private SensorSection() {}

    /** Returns the placement of the sensors of stored traces. Their number may come from the shape of the array. */
    static ScanRequest.Placement placement(ConfigValue setting, Optional<Box> domain, ConfigValue axes) {
        Optional<String> shape = shape(setting, domain);
        if (shape.isEmpty()) {
            return MaskSection.isPresent(setting)
                    ? MaskSection.read(setting)
                    : ScanRequest.Placement.at(listed(setting), 0);
        }
        ConfigValue section = setting.get(shape.get());
        ConfigValue count = section.get("count");
        if (shape.get().equals("plane")) {
            return raster(section, axes);
        }
        return new ScanRequest.Placement(
                count.isPresent() ? OptionalInt.of(count.integer(1)) : OptionalInt.empty(),
                extents -> spread(
                        setting,
                        shape.get(),
                        count.integer(1, extents.values().stream().reduce(1, (a, b) -> a * b))));
    }

    /**
     * The traces do not reveal the order of a raster's two axes, so the user must name them or give the count along
     * each.
     */
    private static ScanRequest.Placement raster(ConfigValue plane, ConfigValue axes) {
        List<String> spanned = SensorShapes.spanned(plane);
        boolean named = axes.isPresent()
                && axes.items().stream().map(ConfigValue::text).toList().containsAll(spanned);
        Optional<Map<String, Integer>> stated = plane.get("count").optional().map(count -> counts(plane));
        if (!named && stated.isEmpty()) {
            throw axes.error("name the raster's axes in the array's order, such as [" + spanned.get(1) + ", "
                    + spanned.get(0) + ", time]. For an array [sensor, time], give the plane's count instead.");
        }
        return new ScanRequest.Placement(
                stated.stream()
                        .mapToInt(counts -> counts.values().stream().reduce(1, (a, b) -> a * b))
                        .findFirst(),
                extents -> {
                    if (named && !stated.orElse(extents).equals(extents)) {
                        throw plane.get("count")
                                .error("the array has " + extents + " sensors. Remove this, or check data.axes.");
                    }
                    if (!named && !extents.containsKey("sensor")) {
                        throw axes.error("the plane spans " + spanned + ". Name those axes.");
                    }
                    return SensorLayout.positions(SensorShapes.plane(plane, named ? extents : stated.orElseThrow()));
                });
    }

    /** Returns the positions, [sensor][2 or 3], of the sensors of a simulation. */
    static double[][] positions(ConfigValue setting, Box domain) {
        Optional<String> shape = shape(setting, Optional.of(domain));
        if (shape.isEmpty()) {
            return MaskSection.isPresent(setting)
                    ? MaskSection.read(setting).positions().apply(Map.of())
                    : listed(setting);
        }
        ConfigValue section = setting.get(shape.get());
        if (shape.get().equals("plane")) {
            return SensorLayout.positions(SensorShapes.plane(section, counts(section)));
        }
        int usual = shape.get().equals("ring") && section.get("step").isPresent()
                ? (int) Math.min(
                        1e9,
                        Math.rint(2 * Math.PI / Math.abs(section.get("step").number(Quantity.ANGLE))))
                : usual(shape.get());
        return spread(setting, shape.get(), section.get("count").integer(1, usual));
    }

    private static int usual(String shape) {
        return Objects.requireNonNull(SHAPES.get(shape));
    }

    private static Optional<String> shape(ConfigValue setting, Optional<Box> domain) {
        List<String> given = SHAPES.keySet().stream()
                .filter(name -> setting.get(name).isPresent())
                .toList();
        if (!given.isEmpty() && MaskSection.isPresent(setting)) {
            throw setting.error("give a " + given.get(0) + " or a mask, not both.");
        }
        if (given.size() > 1) {
            throw setting.error("give a " + given.get(0) + " or a " + given.get(1) + ", not both.");
        }
        if (given.stream().anyMatch(IN_SPACE::contains)
                && domain.filter(box -> box.dimension() == 2).isPresent()) {
            throw setting.error("a " + given.get(0) + " of sensors needs a 3-D domain. Add domain.z.");
        }
        return given.stream().findFirst();
    }

    /** Returns the sensors along each axis of a plane, the slower first. */
    private static Map<String, Integer> counts(ConfigValue plane) {
        ConfigValue count = plane.get("count");
        int[] counts = count.isPresent() ? Sections.counts(count, 2, 2) : new int[] {usual("plane"), usual("plane")};
        requireRoom(plane, (double) counts[0] * counts[1]);
        List<String> spanned = SensorShapes.spanned(plane);
        Map<String, Integer> byAxis = new LinkedHashMap<>();
        byAxis.put(spanned.get(1), counts[1]);
        byAxis.put(spanned.get(0), counts[0]);
        return byAxis;
    }

    private static double[][] spread(ConfigValue setting, String shape, int count) {
        requireRoom(setting, count);
        ConfigValue section = setting.get(shape);
        return SensorLayout.positions(
                switch (shape) {
                    case "ring" -> SensorShapes.ring(section, count);
                    case "line" -> SensorShapes.line(section, count);
                    default -> SensorShapes.bowl(section, shape.equals("sphere"), count);
                });
    }

    private static void requireRoom(ConfigValue setting, double count) {
        setting.blame(() -> {
            Memory.require("Placing " + (long) count + " sensors", 40, count, "Use fewer");
            return count;
        });
    }

    private static double[][] listed(ConfigValue setting) {
        if (setting.isList()) {
            int dimension =
                    !setting.items().isEmpty() && setting.items().get(0).items().size() == 3 ? 3 : 2;
            return setting.items().stream()
                    .map(item -> item.numbers(Quantity.LENGTH, dimension))
                    .toArray(double[][]::new);
        }
        if (setting.raw() instanceof Map<?, ?> && !setting.isArray()) {
            throw setting.error("give a ring, a line, a plane, a sphere, a bowl, a mask or an array of positions.");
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
