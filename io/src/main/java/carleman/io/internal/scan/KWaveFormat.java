package carleman.io.internal.scan;

import carleman.forward.Grid;
import carleman.forward.internal.sensors.BoxLayout;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.io.internal.ArrayFile;
import java.util.Optional;
import java.util.function.IntFunction;

/** Opens a {@link KWaveRun}: as Cauchy data where it has recorded the velocity on a box, and otherwise as traces. */
public final class KWaveFormat implements ScanFormat {
    KWaveFormat() {}

    /** Tells a run's input file from its output. */
    public static boolean isInput(ArrayFile file) {
        return file.find("sensor_mask_index").isPresent() || file.find("c0").isPresent();
    }

    @Override
    public boolean recognises(ArrayFile file) {
        return file.find("Nx").isPresent() && file.find("dt").isPresent();
    }

    @Override
    public StoredScan open(ScanRequest request) {
        KWaveRun run = ScanPart.FILE.blame(() -> new KWaveRun(
                request.inputs().get(0).file(), request.inputs().get(1).file()));
        TraceArray traces =
                TraceArray.open(request, ScanPart.FILE.blame(run::pressure), ScanPart.FILE.blame(run::described));
        return ScanPart.FILE.blame(() -> scan(run, traces, request.velocity()));
    }

    private static StoredScan scan(KWaveRun run, TraceArray traces, boolean velocity) {
        SensorLayout layout = traces.layout();
        boolean sameSpace = layout.sensors().dimension() == run.dimension();
        IntFunction<StoredScan.Frame> reader = traces::read;
        if (layout instanceof BoxLayout box && sameSpace && velocity && run.hasVelocity() && run.startTime() == 0) {
            reader = frame -> StoredScan.Frame.whole(ScanPart.FILE.blame(() -> run.cauchyData(box, traces.time())));
        }
        Optional<Grid> pixels =
                sameSpace && !(layout instanceof BoxLayout) ? Optional.of(run.aroundMask()) : layout.pixels();
        return traces.scan(
                        reader,
                        pixels,
                        Optional.of(run.medium()::in),
                        run.startTime(),
                        run.warnings(layout.sensors().dimension()))
                .withSource(run.medium()::source);
    }
}
