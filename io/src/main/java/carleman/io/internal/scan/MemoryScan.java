package carleman.io.internal.scan;

import carleman.io.internal.StoredArray;
import java.util.List;
import java.util.Optional;

/** Opens arrays in memory as a scan, so that they are described and validated in the same way as a file of traces. */
public final class MemoryScan {
    private MemoryScan() {}

    /** Opens an array [frame, sensor, time]. The request gives its sensors and sampling. */
    public static StoredScan open(ScanRequest request, StoredArray array) {
        TraceArray traces = TraceArray.open(
                request,
                array,
                new TraceArray.Described(
                        List.of("frame", "sensor", "time"), new double[0][], Double.NaN, new double[3], 0));
        return traces.scan(traces::read, traces.layout().pixels(), Optional.empty(), Instrument.UNKNOWN, List.of());
    }
}
