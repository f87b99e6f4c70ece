package carleman.io.internal.scan;

import carleman.forward.Box;
import carleman.forward.Traces;
import carleman.io.internal.Hdf5;
import carleman.io.internal.NdArray;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.stream.DoubleStream;

/** Writes the {@link Ipasc} format. */
public final class IpascWriter {
    private IpascWriter() {}

    /** Writes traces. A 2-D experiment lies in the plane z = 0. */
    public static void write(Path file, Traces traces, Box view, double speed) {
        int count = traces.sensors().count();
        int[] sizes = {count, traces.time().samples(), 1, 1};
        String identifier = UUID.nameUUIDFromBytes((Arrays.hashCode(traces.values()) + " "
                                + traces.sensors().hashCode())
                        .getBytes(StandardCharsets.UTF_8))
                .toString();
        double[] bounds = view.axes().stream()
                .flatMapToDouble(a -> DoubleStream.of(a.low(), a.high()))
                .toArray();
        Map<String, Object> datasets = new LinkedHashMap<>();
        datasets.put(Ipasc.DATA, new NdArray(sizes, traces.values()));
        datasets.put("meta_data/uuid", identifier);
        datasets.put("meta_data/encoding", "UTF-8");
        datasets.put("meta_data/compression", "raw");
        datasets.put("meta_data/data_type", "double");
        datasets.put("meta_data/dimensionality", "time");
        datasets.put("meta_data/sizes", sizes);
        datasets.put("meta_data/ad_sampling_rate", 1 / traces.time().step());
        datasets.put("meta_data/speed_of_sound", speed);
        datasets.put("meta_data_device/general/unique_identifier", identifier);
        datasets.put("meta_data_device/general/field_of_view", Arrays.copyOf(bounds, 6));
        datasets.put("meta_data_device/general/num_detectors", count);
        datasets.put("meta_data_device/general/num_illuminators", 0);
        for (int s = 0; s < count; s++) {
            datasets.put(
                    String.format(Locale.ROOT, "meta_data_device/detectors/%010d/detector_position", s),
                    Arrays.copyOf(traces.sensors().position(s), 3));
        }
        Hdf5.write(file, datasets);
    }
}
