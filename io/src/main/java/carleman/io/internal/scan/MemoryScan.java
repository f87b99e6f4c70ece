package carleman.io.internal.scan;

import carleman.io.internal.NdArray;
import carleman.io.internal.StoredArray;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** Opens arrays in memory as a scan, so that they are described and validated in the same way as a file of traces. */
public final class MemoryScan {
    private MemoryScan() {}

    /**
     * Opens frames of equal shape. The request gives their sensors and sampling.
     *
     * @param frames each frame as [sensor][time]
     */
    public static StoredScan open(ScanRequest request, List<double[][]> frames) {
        int sensors = frames.get(0).length;
        int samples = frames.get(0)[0].length;
        StoredArray array = new StoredArray(
                Path.of("the array in memory"),
                "",
                new int[] {frames.size(), sensors, samples},
                "float64",
                (offset, extent) -> NdArray.stack(frames.get(offset[0]), 1, sensors, samples)
                        .slice(new int[] {0, offset[1], offset[2]}, extent));
        TraceArray traces = TraceArray.open(
                request,
                array,
                new TraceArray.Described(
                        List.of("frame", "sensor", "time"), new double[0][], Double.NaN, new double[3], 0));
        return traces.scan(traces::read, traces.layout().pixels(), Optional.empty(), Instrument.UNKNOWN, List.of());
    }
}
