package carleman.app.internal.experiment;

import carleman.app.internal.config.BadInput;
import carleman.app.internal.config.ConfigValue;
import carleman.app.internal.config.Configuration;
import carleman.app.internal.config.Documents;
import carleman.app.internal.config.Quantity;
import carleman.app.internal.job.Contents;
import carleman.forward.CauchyData;
import carleman.forward.Grid;
import carleman.forward.Measurement;
import carleman.forward.Medium;
import carleman.forward.internal.sensors.Frames;
import carleman.io.internal.ArrayFile;
import carleman.io.internal.NdArray;
import carleman.io.internal.OpenFiles;
import carleman.io.internal.StoredArray;
import carleman.io.internal.scan.Instrument;
import carleman.io.internal.scan.StoredScan;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The frames of a scan as they were recorded, and what is known about them. Unlike a run, it accepts a configuration that
 * lacks the sensors, the sampling, the axes or the domain.
 */
public final class RecordedScan implements AutoCloseable {
    private final OpenFiles files;
    private final Configuration config;
    private final StoredScan scan;

    /** The keys that were missing, and have placeholders in the configuration. */
    private final List<String> missing;

    private RecordedScan(OpenFiles files, Configuration config, List<String> missing) {
        this.files = files;
        this.config = config;
        this.missing = missing;
        scan = DataSection.open(config, files);
    }

    public static RecordedScan open(Configuration config) {
        return open(DataSection.asPressure(config), List.of());
    }

    private static RecordedScan open(Configuration config, List<String> missing) {
        try {
            return OpenFiles.keptBy(files -> new RecordedScan(files, config, missing));
        } catch (BadInput refusal) {
            String key = refusal.key();
            Object placeholder = placeholder(config, key)
                    .filter(any -> !config.get(key).isPresent())
                    .orElseThrow(() -> refusal);
            return open(
                    config.with(Map.of(key, placeholder)),
                    Stream.concat(missing.stream(), Stream.of(key)).toList());
        }
    }

    /** Returns a value under which the frames can be read in the order in which they are stored. */
    private static Optional<Object> placeholder(Configuration config, String key) {
        ConfigValue data = config.get("data");
        List<String> side = List.of("-1", "1");
        return switch (key) {
            case "data.sensors" -> Optional.of(Map.of("ring", Map.of("radius", "1")));
            case "data.sampling_rate" -> Optional.of("1");
            case "data.axes" ->
                data.get("pressure")
                        .optional()
                        .map(RecordedScan::rank)
                        .filter(rank -> rank >= 2)
                        .map(rank -> Stream.concat(
                                        Collections.nCopies(rank - 2, "frame").stream(), Stream.of("sensor", "time"))
                                .toList());
            case "domain" ->
                data.get("dirichlet")
                        .optional()
                        .map(RecordedScan::rank)
                        .map(rank ->
                                rank == 4 ? Map.of("x", side, "y", side, "z", side) : Map.of("x", side, "y", side));
            default -> Optional.empty();
        };
    }

    private static int rank(ConfigValue array) {
        try (ArrayFile file = array.open()) {
            return file.recording(array.nameIn(file)).array().shape().length;
        }
    }

    /** Reads a frame, with all its channels. Its arrays have the names of their keys. */
    public Contents frame(int number) {
        Map<String, StoredArray> arrays = new LinkedHashMap<>();
        arrays(whole(scan.reader().apply(number))).forEach((key, array) -> arrays.put(key, StoredArray.of(array)));
        return new Contents(arrays, Map.of());
    }

    /** Dirichlet data alone are read as plain traces, so those on a box get back their axis of sides here. */
    private Map<String, NdArray> arrays(Measurement frame) {
        if (!isOnBox() || frame instanceof CauchyData) {
            return new FrameArrays(frame).byKey();
        }
        Grid grid = scan.pixels().orElseThrow();
        int sides = frame.pressure().sensors().count() / (int) (grid.size() / grid.points(0));
        int[] shape = FrameArrays.onSides(grid, sides, frame.time().samples());
        return Map.of("dirichlet", new NdArray(shape, frame.pressure().values()));
    }

    private boolean isOnBox() {
        return config.get("data.dirichlet").isPresent()
                && !config.get("data.sensors").isPresent();
    }

    private static Measurement whole(StoredScan.Frame frame) {
        return Frames.hasNeumann(frame.data())
                ? frame.data()
                : frame.uncut().<Measurement>map(all -> all).orElse(frame.data());
    }

    /** Returns everything but the frames. What is not known is left out. */
    public Contents description() {
        int count = scan.order().frames();
        StoredFrames frames =
                new StoredFrames(scan, IntStream.range(0, count).boxed().toList());
        Measurement example = whole(frames.read(frames.reference()));
        Instrument instrument = ConditioningSection.instrument(
                config.with(Map.of("data.impulse_response", "null")).get("data"), scan.instrument(), Optional.empty());
        Illumination light = Illumination.ofData(config, scan);

        Map<String, StoredArray> arrays = new LinkedHashMap<>();
        new FrameArrays(example)
                .positions()
                .filter(any -> !missing.contains("data.sensors") && !isOnBox())
                .ifPresent(positions -> arrays.put("sensors", StoredArray.of(positions)));
        if (light.wavelengths().length > 0) {
            arrays.put(
                    "wavelengths",
                    vector(IntStream.range(0, count)
                            .mapToDouble(frame -> light.wavelength(frame).orElseThrow())
                            .toArray()));
        }
        Optional.of(light.energies())
                .filter(energies -> energies.length > 0)
                .or(() -> instrument.light().energies().flatMap(light.order()::perFrame))
                .ifPresent(energies -> arrays.put("energies", vector(energies)));

        int[] shape = arrays(example).values().iterator().next().shape();
        Map<String, Object> fields = Documents.of(
                "frames", count,
                "shape", Arrays.stream(shape).boxed().toList(),
                "missing", missing,
                "start_time", instrument.startTime(),
                "warnings", scan.warnings());
        if (!missing.contains("data.sampling_rate")) {
            fields.put("sampling_rate", 1 / example.time().step());
        }
        soundSpeed().ifPresent(speed -> fields.put("sound_speed", speed));
        fields.put("metadata", metadata());
        return new Contents(arrays, fields);
    }

    private static StoredArray vector(double[] values) {
        return StoredArray.of(NdArray.vector(values));
    }

    /** Returns the speed that the configuration or the files state, if it is one number. */
    private Optional<Double> soundSpeed() {
        ConfigValue stated = config.get("medium.sound_speed");
        if (!stated.isPresent()) {
            return scan.medium()
                    .flatMap(inBox -> scan.pixels().map(pixels -> inBox.apply(pixels.box())))
                    .filter(Medium::isUniform)
                    .map(Medium::backgroundSpeed);
        }
        try {
            return Optional.of(stated.positive(Quantity.SPEED));
        } catch (BadInput notOneNumber) {
            return Optional.empty();
        }
    }

    /** Returns the format, and the texts, attributes and single numbers of the files. */
    private Map<String, Object> metadata() {
        Map<String, Object> metadata = new LinkedHashMap<>();
        for (ArrayFile file : files.all()) {
            metadata.putIfAbsent("format", file.format());
            file.notes().forEach(metadata::putIfAbsent);
            for (StoredArray array : file.arrays().values()) {
                if (array.size() == 1 && file.canRead(array)) {
                    try {
                        metadata.putIfAbsent(array.name(), array.read().values()[0]);
                    } catch (IllegalArgumentException unreadable) {
                        metadata.putIfAbsent(array.name(), Double.NaN);
                    }
                }
            }
        }
        return metadata;
    }

    @Override
    public void close() {
        files.close();
    }
}
