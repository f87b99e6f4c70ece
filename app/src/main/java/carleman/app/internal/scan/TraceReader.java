package carleman.app.internal.scan;

import carleman.app.internal.config.Configuration;
import carleman.app.internal.config.Quantity;
import carleman.app.internal.config.Setting;
import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Sensors;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.io.internal.NdArray;
import carleman.io.internal.StoredArray;
import carleman.reduction.internal.sensors.BoxLayout;
import carleman.reduction.internal.sensors.Ring;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Opens pressure traces. The keys under {@code data} override what a self-describing file says. */
final class TraceReader {
    /**
     * What a file says about its traces.
     *
     * @param roles those of the array's axes, or empty
     * @param positions those of the sensors, or empty
     * @param step the time between samples, or NaN
     * @param view the extent of the field of view along x, y and z, or zeros
     */
    record Described(List<String> roles, double[][] positions, double step, double[] view) {
        static final Described NOTHING = new Described(List.of(), new double[0][], Double.NaN, new double[3]);
    }

    private TraceReader() {}

    /** Sets up the frames of a recording, and returns its sensors. */
    static SensorSettings.Placed open(
            Configuration config, Setting source, StoredArray array, Described file, Recording recording) {
        Setting data = config.get("data");
        Setting given = data.get("sensors");
        boolean fromFile = !given.isPresent() && file.positions.length > 0;
        OptionalInt count = fromFile ? OptionalInt.of(file.positions.length) : SensorSettings.count(given);
        FrameAxes axes = source.blame(() -> axes(data.get("axes"), array, file, count, recording));
        int channels = axes.extent("sensor");
        double[][] positions = fromFile ? file.positions : SensorSettings.positions(given, channels);
        if (positions.length != channels) {
            throw given.error("there are " + positions.length + " sensors, but " + array.label() + ", of shape "
                    + NdArray.describe(array.shape()) + ", has " + channels
                    + " traces. Check data.axes and the sensors.");
        }
        int dimension =
                config.get("domain").isPresent() ? CommonSettings.domain(config).dimension() : 0;
        SensorSettings.Placed placed =
                (fromFile ? source : given).blame(() -> SensorSettings.place(positions, dimension, file.view));
        TimeAxis time = time(data, axes.extent("time"), file.step);
        Set<Integer> dead = new TreeSet<>();
        for (Setting channel :
                data.get("dead_channels").optional().map(Setting::items).orElse(List.of())) {
            if (channel.integer(0) >= channels) {
                throw channel.error(
                        "the sensors are numbered 0 to " + (channels - 1) + ", so there is no " + channel.text() + ".");
            }
            dead.add(channel.integer(0));
        }
        recording.frames = source.blame(axes::frames);
        recording.axisNames = placed.names();
        recording.grid = gridAround(placed.sensors());
        recording.reader = frame -> source.blame(() -> {
            NdArray values = axes.read(frame, "sensor", "time");
            dead.forEach(channel ->
                    Arrays.fill(values.values(), channel * time.samples(), (channel + 1) * time.samples(), 0));
            values.requireFinite("frame " + frame + " of " + array.label() + ", as [sensor, time],");
            return new Measurement.Pressure(live(Traces.of(placed.sensors(), time, values.values()), dead, recording));
        });
        return placed;
    }

    private static FrameAxes axes(
            Setting setting, StoredArray array, Described file, OptionalInt count, Recording recording) {
        if (setting.isPresent()) {
            return FrameAxes.named(array, setting, List.of("sensor", "time"));
        }
        if (!file.roles.isEmpty()) {
            return new FrameAxes(array, file.roles);
        }
        FrameAxes axes = AxisInference.of(array, count)
                .orElseThrow(
                        () -> setting.error(
                                count.isPresent()
                                                && Arrays.stream(array.shape())
                                                        .noneMatch(extent -> extent == count.getAsInt())
                                        ? "there are " + count.getAsInt() + " sensors, but no axis of " + array.label()
                                                + " is that long: its shape is " + NdArray.describe(array.shape())
                                                + ". Check data.sensors."
                                        : "it is in doubt which axis of " + array.label() + ", of shape "
                                                + NdArray.describe(array.shape())
                                                + ", counts the sensors and which is time. Say so, as in axes: [sensor, time], with frame for any other."));
        recording.inferred.put("data.axes", axes.roles());
        return axes;
    }

    /** Reads the sampling from the duration or the rate, or else takes the file's step. */
    static TimeAxis time(Setting data, int samples, double stepOfFile) {
        Setting duration = data.get("duration");
        Setting rate = data.get("sampling_rate");
        if (samples < 8) {
            throw data.error(
                    "the time axis has only " + samples + " samples. Check the order of the axes, and data.axes.");
        }
        double span = rate.isPresent() ? (samples - 1) / rate.positive(Quantity.FREQUENCY) : stepOfFile * (samples - 1);
        if (duration.isPresent()) {
            if (rate.isPresent() && Math.abs(duration.positive(Quantity.TIME) / span - 1) > 1e-6) {
                throw duration.error(String.format(
                        Locale.ROOT,
                        "this contradicts the sampling_rate, at which %d samples span %.6g. Give only one of the two.",
                        samples,
                        span));
            }
            span = duration.positive(Quantity.TIME);
        }
        if (!(span > 0 && Double.isFinite(span))) {
            throw rate.error("the sampling in time is not known. Give this, such as 40 MHz, or data.duration.");
        }
        return new TimeAxis(span, samples);
    }

    /** Leaves out the listed channels and the constant ones. */
    private static Traces live(Traces traces, Set<Integer> listed, Recording recording) {
        int count = traces.sensors().count();
        int[] live = IntStream.range(0, count)
                .filter(s -> Arrays.stream(
                                traces.values(),
                                s * traces.time().samples(),
                                (s + 1) * traces.time().samples())
                        .anyMatch(v -> v != traces.values()[s * traces.time().samples()]))
                .toArray();
        if (live.length == 0 || live.length == count) {
            return traces;
        }
        List<Integer> found = IntStream.range(0, count)
                .filter(s -> Arrays.binarySearch(live, s) < 0 && !listed.contains(s))
                .boxed()
                .toList();
        String warning = found.size() + " of " + count + " channels are dead (constant) and were left out: "
                + found.stream().limit(12).map(String::valueOf).collect(Collectors.joining(", "))
                + (found.size() > 12 ? ", …" : ".");
        if (!found.isEmpty()) {
            recording.warn(warning);
        }
        return traces.select(live);
    }

    /** Returns the grid of sensors on a box, or the square around a ring. Other sensors do not say where to look. */
    static Optional<Grid> gridAround(Sensors sensors) {
        return BoxLayout.match(sensors)
                .map(BoxLayout::grid)
                .or(() -> Ring.fit(sensors).map(ring -> {
                    double[] c = ring.center();
                    double r = ring.radius();
                    return Experiment.defaultPixels(Box.of(c[0] - r, c[0] + r, c[1] - r, c[1] + r));
                }));
    }
}
