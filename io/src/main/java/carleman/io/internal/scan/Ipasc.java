package carleman.io.internal.scan;

import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Interval;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.io.internal.ArrayFile;
import carleman.io.internal.FileErrors;
import carleman.io.internal.NdArray;
import carleman.io.internal.StoredArray;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The IPASC format for photoacoustic data, in HDF5 or as the structure that its MATLAB tools save.
 *
 * @param roles those of the data's axes: the standard order, or its reverse if MATLAB wrote the file
 * @param rate the sampling rate in hertz, or NaN
 * @param wavelengths in metres, or empty
 * @param view six bounds in metres, or empty
 */
public record Ipasc(
        StoredArray data,
        List<String> roles,
        double[][] positions,
        double rate,
        double[] wavelengths,
        double[] view,
        List<String> warnings) {
    static final String DATA = "binary_time_series_data";
    private static final Pattern DETECTOR = Pattern.compile(".*detectors(?:/[^/]*?|[({])(\\d+)[)}]?/detector_position");

    public static Ipasc of(ArrayFile file) {
        StoredArray data = file.find(DATA)
                .orElseThrow(() -> FileErrors.refuse(
                        file.path(), "is not an IPASC file: it has no " + DATA + ". Inspect it, to see what it holds"));
        double[][] positions = positions(file);
        int[] shape = data.shape();
        if (shape.length < 2) {
            throw FileErrors.refuse(
                    file.path(), "holds time series of shape " + NdArray.describe(shape) + ", not [detector, sample]");
        }
        List<String> warnings = new ArrayList<>();
        List<String> roles = new ArrayList<>(List.of("sensor", "time"));
        roles.addAll(Collections.nCopies(shape.length - 2, "frame"));
        double[] wavelengths = Stream.of("acquisition_wavelengths", "acquisition_optical_wavelengths")
                .flatMap(name -> values(file, name).stream())
                .findFirst()
                .stream()
                .flatMapToDouble(array -> Arrays.stream(array.values()))
                .map(Instrument.Light::metres)
                .toArray();
        if (shape.length == 4) {
            roles.set(2, FrameAxes.WAVELENGTH);
        }
        boolean lastFits = shape[shape.length - 1] == positions.length;
        if (lastFits && (shape[0] != positions.length || shape[shape.length - 2] > shape[1])) {
            Collections.reverse(roles);
        } else if (lastFits && shape[shape.length - 2] == shape[1]) {
            warnings.add("The IPASC data's shape " + NdArray.describe(shape)
                    + " reads the same in both directions, and was taken as"
                    + " [detector, sample]. If MATLAB wrote the file, name its axes.");
        }
        double[] view = file.find("field_of_view")
                .filter(a -> a.size() == 6)
                .map(a -> a.read().requireFinite(a.label()).values())
                .orElse(new double[0]);
        return new Ipasc(data, roles, positions, number(file, "ad_sampling_rate"), wavelengths, view, warnings);
    }

    private static double number(ArrayFile file, String name) {
        return file.find(name)
                .filter(a -> a.size() == 1)
                .map(a -> a.read().values()[0])
                .filter(v -> v > 0)
                .orElse(Double.NaN);
    }

    /** Returns an optional field, without its axes of extent 1. An empty one is absent. */
    static Optional<NdArray> values(ArrayFile file, String name) {
        return file.find(name)
                .filter(array -> array.size() > 0)
                .map(array -> array.read().squeezed());
    }

    /** Returns the position of each detector that has a number, in their order. */
    static List<StoredArray> detectors(ArrayFile file) {
        // Identifiers sort by their number: detection_element_10 comes after detection_element_9.
        Map<BigInteger, StoredArray> numbered = new TreeMap<>();
        for (StoredArray array : file.arrays().values()) {
            Matcher name = DETECTOR.matcher(array.name());
            if (name.matches()) {
                numbered.put(new BigInteger(name.group(1)), array);
            }
        }
        return List.copyOf(numbered.values());
    }

    private static double[][] positions(ArrayFile file) {
        List<StoredArray> numbered = detectors(file);
        List<StoredArray> all = file.arrays().values().stream()
                .filter(a -> a.name().endsWith("/detector_position"))
                .toList();
        if (numbered.isEmpty() && all.size() == 1 && all.get(0).shape().length == 2) {
            NdArray table = all.get(0).read();
            return (table.shape()[0] == 3 ? table.transposed() : table).rows();
        }
        if (numbered.size() != all.size()) {
            throw FileErrors.refuse(
                    file.path(),
                    "does not number its detectors, so their order is ambiguous. Read its time series as plain traces, with their sensors");
        }
        return numbered.stream().map(array -> array.read().values()).toArray(double[][]::new);
    }

    public int channels() {
        return new FrameAxes(data, roles).extent("sensor");
    }

    public int samples() {
        return new FrameAxes(data, roles).extent("time");
    }

    public int frames() {
        return new FrameAxes(data, roles).order().frames();
    }

    /** Returns whether every array has its axes reversed, as when MATLAB wrote the file. */
    boolean isReversed() {
        return roles.indexOf("sensor") > 0;
    }

    /** Returns the detectors in the plane that they and the field of view span, or in 3-D. */
    public PlacedSensors placed() {
        return PlacedSensors.of(positions, 0, extents());
    }

    /** Returns the pixels of the field of view in a plane, or else those of the sensors' layout. */
    public Optional<Grid> pixels(Plane plane, SensorLayout layout) {
        return domain(plane.axes())
                .map(box -> layout.pixels().filter(own -> own.box().equals(box)).orElse(SensorLayout.usualPixels(box)))
                .or(layout::pixels);
    }

    /** Returns the extent of the field of view along x, y and z. */
    double[] extents() {
        return IntStream.range(0, 3)
                .mapToDouble(a -> view.length == 0 ? 0 : Math.abs(view[2 * a + 1] - view[2 * a]))
                .toArray();
    }

    /** Returns the field of view along some axes, unless it is flat along one of them. */
    Optional<Box> domain(List<Integer> axes) {
        return axes.stream().allMatch(a -> extents()[a] > 0)
                ? Optional.of(new Box(axes.stream()
                        .map(a -> new Interval(
                                Math.min(view[2 * a], view[2 * a + 1]), Math.max(view[2 * a], view[2 * a + 1])))
                        .toList()))
                : Optional.empty();
    }
}
