package carleman.app.internal.scan;

import carleman.app.internal.config.Configuration;
import carleman.app.internal.config.Documents;
import carleman.app.internal.config.Setting;
import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Interval;
import carleman.forward.Medium;
import carleman.forward.Traces;
import carleman.io.internal.ArrayFile;
import carleman.io.internal.FileErrors;
import carleman.io.internal.Hdf5;
import carleman.io.internal.NdArray;
import carleman.io.internal.StoredArray;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The IPASC format for photoacoustic data, in HDF5 or as the structure that its MATLAB tools save.
 *
 * @param roles those of the data's axes: the standard order, or its reverse if MATLAB wrote the file
 * @param rate the sampling rate in hertz, or NaN
 * @param speed the sound speed, or NaN
 * @param view six bounds in metres, or empty
 */
public record Ipasc(
        StoredArray data,
        List<String> roles,
        double[][] positions,
        double rate,
        double speed,
        double[] view,
        List<String> doubts) {
    private static final String DATA = "binary_time_series_data";
    private static final Pattern DETECTOR = Pattern.compile(".*detectors/[^/]*?(\\d+)/detector_position");

    public static boolean isOne(ArrayFile file) {
        return file.find(DATA).isPresent();
    }

    public static Ipasc of(ArrayFile file) {
        StoredArray data = file.find(DATA)
                .orElseThrow(() -> FileErrors.refuse(
                        file.path(), "is not an IPASC file: it has no " + DATA + ". Try `carleman inspect` on it"));
        double[][] positions = positions(file);
        int[] shape = data.shape();
        if (shape.length < 2) {
            throw FileErrors.refuse(
                    file.path(), "holds time series of shape " + NdArray.describe(shape) + ", not [detector, sample]");
        }
        List<String> doubts = new ArrayList<>();
        List<String> roles = new ArrayList<>(List.of("sensor", "time"));
        roles.addAll(Collections.nCopies(shape.length - 2, "frame"));
        boolean lastFits = shape[shape.length - 1] == positions.length;
        if (lastFits && (shape[0] != positions.length || shape[shape.length - 2] > shape[1])) {
            Collections.reverse(roles);
        } else if (lastFits && shape[shape.length - 2] == shape[1]) {
            doubts.add("The IPASC data's shape " + NdArray.describe(shape)
                    + " reads the same in both directions, and was taken as"
                    + " [detector, sample]. If MATLAB wrote the file, set data.axes.");
        }
        double[] view = file.find("field_of_view")
                .filter(a -> a.size() == 6)
                .map(a -> a.read().requireFinite(a.label()).values())
                .orElse(new double[0]);
        return new Ipasc(
                data, roles, positions, number(file, "ad_sampling_rate"), number(file, "speed_of_sound"), view, doubts);
    }

    private static double number(ArrayFile file, String name) {
        return file.find(name)
                .filter(a -> a.size() == 1)
                .map(a -> a.read().values()[0])
                .filter(v -> v > 0)
                .orElse(Double.NaN);
    }

    private static double[][] positions(ArrayFile file) {
        // Identifiers sort by their number: detection_element_10 comes after detection_element_9.
        Map<BigInteger, StoredArray> numbered = new TreeMap<>();
        List<StoredArray> all = file.arrays().values().stream()
                .filter(a -> a.name().endsWith("/detector_position"))
                .toList();
        for (StoredArray array : all) {
            Matcher name = DETECTOR.matcher(array.name());
            if (name.matches()) {
                numbered.put(new BigInteger(name.group(1)), array);
            }
        }
        if (numbered.isEmpty() && all.size() == 1 && all.get(0).shape().length == 2) {
            NdArray table = all.get(0).read();
            return (table.shape()[0] == 3 ? table.transposed() : table).rows();
        }
        if (numbered.size() != all.size()) {
            throw FileErrors.refuse(
                    file.path(),
                    "does not number its detectors, so their order is in doubt. Read it with data.pressure and data.sensors");
        }
        return numbered.values().stream().map(array -> array.read().values()).toArray(double[][]::new);
    }

    /** Returns the extent of the field of view along x, y and z. */
    double[] extents() {
        return IntStream.range(0, 3)
                .mapToDouble(a -> view.length == 0 ? 0 : Math.abs(view[2 * a + 1] - view[2 * a]))
                .toArray();
    }

    /** Returns the field of view along some axes, unless it is flat along one of them. */
    Optional<Box> domain(int[] axes) {
        return Arrays.stream(axes).allMatch(a -> extents()[a] > 0)
                ? Optional.of(new Box(Arrays.stream(axes)
                        .mapToObj(a -> new Interval(
                                Math.min(view[2 * a], view[2 * a + 1]), Math.max(view[2 * a], view[2 * a + 1])))
                        .toList()))
                : Optional.empty();
    }

    static void open(Configuration config, Recording recording) {
        Setting source = config.get("data.ipasc");
        ArrayFile file = recording.open(source);
        Ipasc ipasc = source.blame(() -> of(file));
        TraceReader.Described described =
                new TraceReader.Described(ipasc.roles, ipasc.positions, 1 / ipasc.rate, ipasc.extents());
        int[] axes = TraceReader.open(config, source, ipasc.data, described, recording)
                .axes();
        Optional<Grid> ofSensors = recording.grid;
        recording.grid = ipasc.domain(axes)
                .map(box -> ofSensors.filter(g -> g.box().equals(box)).orElse(Experiment.defaultPixels(box)))
                .or(() -> ofSensors);
        recording.medium = Optional.of(ipasc.speed).filter(c -> c > 0).map(c -> box -> Medium.uniform(c));
        if (!config.get("data.axes").isPresent()) {
            recording.warnings.addAll(ipasc.doubts);
        }
    }

    /** Writes traces. A 2-D experiment lies in the plane z = 0. */
    public static void write(Path file, Traces traces, Box view, double speed) {
        int count = traces.sensors().count();
        int[] sizes = {count, traces.time().samples(), 1, 1};
        String identifier = java.util
                .UUID
                .nameUUIDFromBytes((Arrays.hashCode(traces.values()) + " "
                                + traces.sensors().hashCode())
                        .getBytes(StandardCharsets.UTF_8))
                .toString();
        double[] bounds = view.axes().stream()
                .flatMapToDouble(a -> DoubleStream.of(a.low(), a.high()))
                .toArray();
        Map<String, Object> datasets = Documents.of(
                DATA,
                new NdArray(sizes, traces.values()),
                "meta_data/uuid",
                identifier,
                "meta_data/encoding",
                "UTF-8",
                "meta_data/compression",
                "raw",
                "meta_data/data_type",
                "double",
                "meta_data/dimensionality",
                "time",
                "meta_data/sizes",
                sizes,
                "meta_data/ad_sampling_rate",
                1 / traces.time().step(),
                "meta_data/speed_of_sound",
                speed,
                "meta_data_device/general/unique_identifier",
                identifier,
                "meta_data_device/general/field_of_view",
                Arrays.copyOf(bounds, 6),
                "meta_data_device/general/num_detectors",
                count,
                "meta_data_device/general/num_illuminators",
                0);
        for (int s = 0; s < count; s++) {
            datasets.put(
                    String.format(Locale.ROOT, "meta_data_device/detectors/%010d/detector_position", s),
                    Arrays.copyOf(traces.sensors().position(s), 3));
        }
        Hdf5.write(file, datasets);
    }
}
