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
 */
record TraceArray(
        FrameAxes axes, PlacedSensors placed, SensorLayout layout, TimeAxis time, Set<Integer> dead, boolean inferred) {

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
     */
    record Described(List<String> roles, double[][] positions, double step, double[] view, int dimension) {}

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
        int dimension = request.domain().map(Box::dimension).orElse(file.dimension);
        PlacedSensors placed = (request.sensors().isEmpty() ? ScanPart.FILE : ScanPart.SENSORS)
                .blame(() -> PlacedSensors.of(positions, dimension, file.view));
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
                request.axes().isEmpty() && file.roles.isEmpty());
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
        return AxisInference.of(array, count)
                .orElseThrow(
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
            List<String> warnings) {
        return new StoredScan(
                axes.order(),
                reader,
                pixels,
                medium,
                instrument,
                placed.plane(),
                inferred ? axes.roles() : List.of(),
                warnings,
                UnaryOperator.identity());
    }

    StoredScan.Frame read(int frame) {
        return ScanPart.FILE.blame(() -> {
            String[] order = Stream.concat(axes.roles().stream().filter(COUNTING::contains), Stream.of("time"))
                    .toArray(String[]::new);
            return StoredScan.Frame.of(
                    placed.sensors(),
                    time,
                    axes.read(frame, order).values(),
                    dead,
                    "frame " + frame + " of " + axes.array().label());
        });
    }

    Plane plane() {
        return placed.plane();
    }
}
