package carleman.io.internal.scan;

import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Medium;
import carleman.forward.TimeAxis;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.io.internal.NdArray;
import carleman.io.internal.StoredArray;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * An array of pressure traces, with its sensors and its sampling. Every format that holds traces reads them through
 * this.
 *
 * @param dead the channels that the user has left out
 * @param inferred whether nothing stated the roles of the axes
 * @param warnings what was assumed about the sensors
 */
record TraceArray(
        FrameAxes axes,
        PlacedSensors placed,
        SensorLayout layout,
        TimeAxis time,
        Set<Integer> dead,
        boolean inferred,
        List<String> warnings) {

    /** The roles of the axes that count sensors: one, or the two of a raster. */
    private static final List<String> COUNTING = List.of("sensor", "x", "y", "z");

    /**
     * What a file says about its traces.
     *
     * @param roles those of the array's axes, or empty
     * @param positions those of the sensors, or empty
     * @param step the time between samples, or NaN
     * @param view the extent of the field of view along x, y and z, or zeros
     * @param dimension that of the image, or 0 to go by the sensors
     * @param timeAxis the axis of time, if that is known although the roles are not
     */
    record Described(
            List<String> roles, double[][] positions, double step, double[] view, int dimension, OptionalInt timeAxis) {
        Described(List<String> roles, double[][] positions, double step, double[] view, int dimension) {
            this(roles, positions, step, view, dimension, OptionalInt.empty());
        }
    }

    static TraceArray open(ScanRequest request, StoredArray array, Described file) {
        if (request.sensors().isEmpty() && file.positions.length == 0) {
            throw ScanPart.SENSORS.refuse("the positions of the sensors are missing, and " + array.file()
                    + " does not say them. Give a ring, a line or an array of positions.");
        }
        ScanRequest.Placement sensors = request.sensors().orElseGet(() -> ScanRequest.Placement.at(file.positions, 0));
        FrameAxes axes = cropped(
                ScanPart.FILE.blame(() -> axes(request.axes(), array, file, sensors.count())), request.samples());
        Map<String, Integer> extents = new LinkedHashMap<>();
        axes.roles().stream().filter(COUNTING::contains).forEach(role -> extents.put(role, axes.extent(role)));
        int channels = extents.values().stream().reduce(1, Math::multiplyExact);
        double[][] positions = sensors.positions().apply(extents);
        if (positions.length != channels) {
            throw ScanPart.SENSORS.refuse(
                    "there are " + positions.length + " sensors, but " + array.label() + ", of shape "
                            + NdArray.describe(array.shape()) + ", has " + channels
                            + " traces. Check the axes and the sensors.",
                    ScanPart.AXES);
        }
        MaskOrder.Choice order =
                sensors.orders().map(orders -> choose(orders, axes)).orElse(new MaskOrder.Choice(positions, List.of()));
        int dimension = request.domain().map(Box::dimension).orElse(file.dimension);
        PlacedSensors placed = (request.sensors().isEmpty() ? ScanPart.FILE : ScanPart.SENSORS)
                .blame(() -> PlacedSensors.of(order.positions(), dimension, file.view));
        TimeAxis time = request.time(axes.extent("time"), file.step);
        for (int channel : request.deadChannels()) {
            if (channel >= channels) {
                throw ScanPart.DEAD_CHANNELS.refuse(
                        "the sensors are numbered 0 to " + (channels - 1) + ", so there is no " + channel + ".");
            }
        }
        return new TraceArray(
                axes,
                placed,
                SensorLayout.of(placed.sensors()),
                time,
                request.deadChannels(),
                request.axes().isEmpty() && file.roles.isEmpty(),
                order.warnings());
    }

    private static MaskOrder.Choice choose(MaskOrder orders, FrameAxes axes) {
        try {
            return orders.choose(bySensor(axes, 0).rows());
        } catch (IllegalArgumentException reportedWhenRead) {
            return orders.assumed();
        }
    }

    /** Reads a frame as [sensor, time]. */
    private static NdArray bySensor(FrameAxes axes, int frame) {
        String[] order = Stream.concat(axes.roles().stream().filter(COUNTING::contains), Stream.of("time"))
                .toArray(String[]::new);
        double[] values = axes.read(frame, order).values();
        return new NdArray(new int[] {values.length / axes.extent("time"), axes.extent("time")}, values);
    }

    private static FrameAxes cropped(FrameAxes axes, List<Integer> samples) {
        if (samples.isEmpty()) {
            return axes;
        }
        if (samples.get(0) >= samples.get(1) || samples.get(1) >= axes.extent("time")) {
            throw ScanPart.SAMPLES.refuse(
                    "the samples are numbered 0 to " + (axes.extent("time") - 1)
                            + ". Give the first and the last to use.",
                    ScanPart.AXES);
        }
        return axes.cropped(samples.get(0), samples.get(1) - samples.get(0) + 1);
    }

    private static FrameAxes axes(List<String> named, StoredArray array, Described file, OptionalInt count) {
        if (!named.isEmpty()) {
            List<String> raster = named.stream()
                    .filter(COUNTING.subList(1, COUNTING.size())::contains)
                    .distinct()
                    .toList();
            return FrameAxes.named(
                    array,
                    named,
                    raster.size() == 2 ? List.of(raster.get(0), raster.get(1), "time") : List.of("sensor", "time"));
        }
        if (!file.roles.isEmpty()) {
            return new FrameAxes(array, file.roles);
        }
        String shape = NdArray.describe(array.shape());
        if (count.isPresent() && Arrays.stream(array.shape()).noneMatch(extent -> extent == count.getAsInt())) {
            throw ScanPart.AXES.refuse(
                    "there are " + count.getAsInt() + " sensors, but no axis of " + array.label()
                            + " is that long: its shape is " + shape + ". Check the sensors.",
                    ScanPart.SENSORS);
        }
        Optional<FrameAxes> inferred = AxisInference.of(array, count, file.timeAxis);
        if (inferred.isEmpty() && array.longAxes().length == 2) {
            // Values that are not finite are then the likelier cause, and naming the axes would not help.
            array.read().requireFinite(array.label());
        }
        return inferred.orElseThrow(
                () -> ScanPart.AXES.refuse(
                        "it is in doubt which axis of " + array.label() + ", of shape " + shape
                                + ", counts the sensors and which is time. Name them, as in [sensor, time], with frame for any other."));
    }

    /** Returns the scan of these traces, with what else a format knows. */
    StoredScan scan(
            IntFunction<StoredScan.Frame> reader,
            Optional<Grid> pixels,
            Optional<Function<Box, Medium>> medium,
            Instrument instrument,
            List<String> ofFormat) {
        return new StoredScan(
                axes.order(),
                reader,
                pixels,
                medium,
                Optional.empty(),
                instrument,
                placed.plane(),
                inferred ? axes.roles() : List.of(),
                Stream.concat(ofFormat.stream(), warnings.stream()).toList(),
                UnaryOperator.identity());
    }

    StoredScan.Frame read(int frame) {
        return ScanPart.FILE.blame(() -> StoredScan.Frame.of(
                placed.sensors(),
                time,
                bySensor(axes, frame).values(),
                dead,
                "frame " + frame + " of " + axes.array().label()));
    }

    Plane plane() {
        return placed.plane();
    }
}
