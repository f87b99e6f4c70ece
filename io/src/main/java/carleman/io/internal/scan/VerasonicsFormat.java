package carleman.io.internal.scan;

import carleman.forward.Medium;
import carleman.io.internal.ArrayFile;
import carleman.io.internal.verasonics.Verasonics;
import java.util.List;
import java.util.Optional;

/** Opens the saved workspace of a {@link Verasonics} scanner. */
final class VerasonicsFormat implements ScanFormat {
    @Override
    public boolean recognises(ArrayFile file) {
        return Verasonics.isOne(file);
    }

    @Override
    public StoredScan open(ScanRequest request) {
        ArrayFile file = request.inputs().get(0).file();
        int entries = Verasonics.entries(file);
        if (request.receives().stream().anyMatch(entry -> entry > entries)) {
            throw ScanPart.RECEIVES.refuse("the entries of Receive in " + file.path() + " are numbered 1 to " + entries
                    + ". Name some of those.");
        }
        Verasonics workspace = ScanPart.FILE.blame(() -> new Verasonics(file, request.receives()));
        // A probe looks along z, so the image of a linear array lies in the plane of x and z.
        TraceArray traces = TraceArray.open(
                request,
                workspace.traces(),
                new TraceArray.Described(
                        List.of("frame", "frame", "sensor", "time"),
                        workspace.positions(),
                        1 / workspace.rate(),
                        new double[] {1, 0, 1},
                        0));
        return traces.scan(
                traces::read,
                traces.layout().pixels(),
                Optional.of(box -> Medium.uniform(workspace.speed())),
                Instrument.of(
                        workspace.startTime()
                                + request.skipped() * traces.time().step(),
                        true),
                workspace.warnings());
    }
}
