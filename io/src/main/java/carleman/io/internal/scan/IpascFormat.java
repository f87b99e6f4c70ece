package carleman.io.internal.scan;

import carleman.forward.Medium;
import carleman.io.internal.ArrayFile;
import java.util.List;
import java.util.Optional;

/** Opens {@link Ipasc} files. */
final class IpascFormat implements ScanFormat {
    @Override
    public boolean recognises(ArrayFile file) {
        return file.find(Ipasc.DATA).isPresent();
    }

    @Override
    public StoredScan open(ScanRequest request) {
        Ipasc ipasc = ScanPart.FILE.blame(() -> Ipasc.of(request.inputs().get(0).file()));
        TraceArray traces = TraceArray.open(
                request,
                ipasc.data(),
                new TraceArray.Described(ipasc.roles(), ipasc.positions(), 1 / ipasc.rate(), ipasc.extents()));
        return traces.scan(
                traces::read,
                ipasc.pixels(traces.placed().axes(), traces.layout()),
                Optional.of(ipasc.speed()).filter(c -> c > 0).map(c -> box -> Medium.uniform(c)),
                0,
                request.axes().isEmpty() ? ipasc.doubts() : List.of());
    }
}
