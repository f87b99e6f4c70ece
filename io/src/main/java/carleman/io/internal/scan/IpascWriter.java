package carleman.io.internal.scan;

import carleman.forward.Box;
import carleman.forward.Image;
import carleman.forward.Interval;
import carleman.forward.Sensors;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.io.internal.ArrayFile;
import carleman.io.internal.ElementType;
import carleman.io.internal.FlatArray;
import carleman.io.internal.Hdf5;
import carleman.io.internal.NdArray;
import carleman.io.internal.Npy;
import carleman.io.internal.hdf5.LargeDataset;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.IntFunction;

/**
 * Writes the {@link Ipasc} format. Its frames run fastest, so they are collected in a temporary file, and then written
 * a detector at a time. A detector that a frame lacks gets a trace of zeros.
 *
 * @param view the field of view, in the image's plane
 * @param wavelengths in metres, or empty if they are not known
 * @param speedMap a map that fills the field of view, which is written in place of the one speed
 * @param energies that of each frame, or empty
 * @param timestamps that of each frame in seconds, or empty. The format holds one for a sweep, so their mean is written
 */
public record IpascWriter(
        Box view,
        Plane plane,
        double speed,
        Optional<Image> speedMap,
        double[] wavelengths,
        double[] energies,
        double[] timestamps) {
    /** Sensors may share a position, as at the corners of a box. */
    private record Detector(List<Double> position, int repeat) {}

    /** Returns whether Carleman wrote a file. Every release gives the scan and the device the same UUID of version 3. */
    static boolean wrote(ArrayFile file) {
        return file.text("meta_data/uuid")
                .filter(uuid -> uuid.matches("\\p{XDigit}{8}-\\p{XDigit}{4}-3.*"))
                .filter(uuid ->
                        file.text("meta_data_device/general/unique_identifier").equals(Optional.of(uuid)))
                .isPresent();
    }

    /** Writes frames, which are all those of the first wavelength, then those of the second, and so on. */
    public void write(Path file, int frames, IntFunction<Traces> frame) throws IOException {
        Path spool = file.resolveSibling(file.getFileName() + ".rows");
        try {
            Map<Detector, long[]> rows = new LinkedHashMap<>();
            TimeAxis time = frame.apply(0).time();
            Files.write(spool, new byte[8 * time.samples()]);
            int hash = 0;
            for (int f = 0; f < frames; f++) {
                Traces traces = frame.apply(f);
                place(
                        traces.sensors(),
                        Files.size(spool),
                        time.samples(),
                        f,
                        detector -> rows.computeIfAbsent(detector, any -> new long[frames]));
                Npy.append(spool, traces.values());
                hash = 31 * hash + Arrays.hashCode(traces.values());
            }
            int colours = Math.max(1, wavelengths.length);
            int[] sizes = {rows.size(), time.samples(), colours, frames / colours};
            Hdf5.write(file, datasets(sizes, time, List.copyOf(rows.keySet()), hash));
            LargeDataset.declare(file, Ipasc.DATA, sizes);
            transpose(spool, rows.values(), time.samples(), file);
        } finally {
            Files.deleteIfExists(spool);
        }
    }

    /**
     * Records where each detector's trace of a frame lies in the temporary file. That file starts with a trace of
     * zeros.
     */
    private static void place(Sensors sensors, long start, int samples, int frame, Function<Detector, long[]> rows) {
        Map<List<Double>, Integer> seen = new HashMap<>();
        for (int s = 0; s < sensors.count(); s++) {
            List<Double> position = Arrays.stream(sensors.position(s)).boxed().toList();
            rows.apply(new Detector(position, seen.merge(position, 1, Integer::sum)))[frame] = start + 8L * s * samples;
        }
    }

    private static void transpose(Path spool, Collection<long[]> rows, int samples, Path file) throws IOException {
        ElementType type = ElementType.named("float64", ByteOrder.LITTLE_ENDIAN);
        try (FileChannel in = FileChannel.open(spool)) {
            for (long[] starts : rows) {
                double[][] traces = new double[starts.length][];
                for (int f = 0; f < starts.length; f++) {
                    traces[f] = new FlatArray(type, new int[] {samples}, starts[f])
                            .read(in, new int[1], new int[] {samples})
                            .values();
                }
                Npy.append(
                        file,
                        NdArray.stack(traces, starts.length, samples)
                                .transposed()
                                .values());
            }
        }
    }

    private Map<String, Object> datasets(int[] sizes, TimeAxis time, List<Detector> detectors, int hash) {
        String identifier = UUID.nameUUIDFromBytes((hash + " " + detectors).getBytes(StandardCharsets.UTF_8))
                .toString();
        double[] low =
                plane.lift(view.axes().stream().mapToDouble(Interval::low).toArray());
        double[] high =
                plane.lift(view.axes().stream().mapToDouble(Interval::high).toArray());
        Map<String, Object> datasets = new LinkedHashMap<>();
        datasets.put(Ipasc.DATA, new double[1][1][1][1]);
        datasets.put("meta_data/uuid", identifier);
        datasets.put("meta_data/encoding", "UTF-8");
        datasets.put("meta_data/compression", "raw");
        datasets.put("meta_data/data_type", "double");
        datasets.put("meta_data/dimensionality", "time");
        datasets.put("meta_data/sizes", sizes);
        datasets.put("meta_data/ad_sampling_rate", 1 / time.step());
        datasets.put(
                "meta_data/speed_of_sound",
                speedMap.<Object>map(map -> new NdArray(map.grid().shape(), map.values()))
                        .orElse(speed));
        if (wavelengths.length > 0) {
            datasets.put("meta_data/acquisition_wavelengths", wavelengths);
        }
        if (energies.length > 0) {
            datasets.put("meta_data/pulse_energy", new NdArray(new int[] {sizes[2], sizes[3]}, energies));
        }
        if (timestamps.length > 0) {
            double[] means = new double[sizes[3]];
            for (int frame = 0; frame < timestamps.length; frame++) {
                means[frame % sizes[3]] += timestamps[frame] / sizes[2];
            }
            datasets.put("meta_data/measurement_timestamps", means);
        }
        datasets.put("meta_data_device/general/unique_identifier", identifier);
        datasets.put(
                "meta_data_device/general/field_of_view",
                new double[] {low[0], high[0], low[1], high[1], low[2], high[2]});
        datasets.put("meta_data_device/general/num_detectors", detectors.size());
        datasets.put("meta_data_device/general/num_illuminators", 0);
        datasets.put("meta_data_device/illuminators", Hdf5.GROUP);
        for (int s = 0; s < detectors.size(); s++) {
            datasets.put(
                    String.format(Locale.ROOT, "meta_data_device/detectors/%010d/detector_position", s),
                    plane.lift(detectors.get(s).position.stream()
                            .mapToDouble(Double::doubleValue)
                            .toArray()));
        }
        return datasets;
    }
}
