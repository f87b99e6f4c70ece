package carleman.io.internal.scan;

import carleman.io.internal.ArrayFile;
import java.util.List;
import java.util.Optional;

/** Pressure traces as a plain array, which says nothing about its sensors or its sampling. */
final class TraceFormat implements ScanFormat {
    @Override
    public boolean recognises(ArrayFile file) {
        return Survey.of(file).isPresent();
    }

    @Override
    public List<String> roles() {
        return List.of("sensor", "time", "x", "y", "z");
    }

    @Override
    public StoredScan open(ScanRequest request) {
        TraceArray traces = TraceArray.open(
                request, ScanPart.FILE.blame(request.inputs().get(0)::array), TraceArray.Described.NOTHING);
        return traces.scan(traces::read, traces.layout().pixels(), Optional.empty(), 0, List.of());
    }
}
