package carleman.io.internal.scan;

import carleman.forward.Grid;
import carleman.forward.internal.sensors.BoxLayout;
import carleman.forward.internal.sensors.FlatLayout;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.io.internal.ArrayFile;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/** Opens a {@link KWaveRun}: as Cauchy data where it has recorded the velocity on a box, and otherwise as traces. */
public final class KWaveFormat implements ScanFormat {
    KWaveFormat() {}

    /** Tells a run's input file from its output. */
    public static boolean isInput(ArrayFile file) {
        return file.find("c0").isPresent() && !"output".equals(file.notes().get("@file_type"));
    }

    @Override
    public boolean recognises(ArrayFile file) {
        return file.format().equals("HDF5") && Stream.of("Nx", "Nz", "dt").allMatch(file.arrays()::containsKey);
    }

    @Override
    public StoredScan open(ScanRequest request) {
        KWaveRun run = ScanPart.FILE.blame(() -> new KWaveRun(
                request.inputs().get(0).file(), request.inputs().get(1).file()));
        TraceArray traces = TraceArray.open(
                request,
                ScanPart.FILE.blame(run::pressure),
                ScanPart.FILE.blame(() -> run.described(request.options().contains(ScanRequest.Option.SLICE))));
        return ScanPart.FILE.blame(() -> scan(run, traces, request.options().contains(ScanRequest.Option.VELOCITY)));
    }

    private static StoredScan scan(KWaveRun run, TraceArray traces, boolean velocity) {
        SensorLayout layout = traces.layout();
        boolean sameSpace = layout.sensors().dimension() == run.dimension();
        IntFunction<StoredScan.Frame> reader = traces::read;
        if (layout instanceof BoxLayout box && sameSpace && velocity && run.hasVelocity() && run.startTime() == 0) {
            reader = frame -> StoredScan.Frame.whole(ScanPart.FILE.blame(() -> run.cauchyData(box, traces.time())));
        }
        KWaveLayer layer = run.layer();
        Grid own = layer.pixels(layout);
        KWaveMedium medium = run.medium(traces.plane(), traces.plane().project(own.box()));
        return traces.scan(
                        reader,
                        sameSpace && !(layout instanceof BoxLayout) ? Optional.of(own) : layout.pixels(),
                        Optional.of(medium::in),
                        Instrument.of(run.startTime(), !sameSpace),
                        Stream.of(
                                        layer.warning().stream().toList(),
                                        onACurve(layout),
                                        medium.warnings(),
                                        run.warnings())
                                .flatMap(List::stream)
                                .toList())
                .withSource(medium::source);
    }

    /** Warns if the sensors of a 3-D run lie on a curve, from which a volume cannot be recovered. */
    private static List<String> onACurve(SensorLayout layout) {
        boolean isCurve = layout instanceof FlatLayout flat
                && flat.sensors().dimension() == 3
                && flat.raster().isEmpty()
                && SensorLayout.of(PlacedSensors.of(SensorLayout.positions(flat.sensors()), 0, new double[3])
                                .sensors())
                        .surrounds();
        return isCurve
                ? List.of(
                        "The k-Wave run is 3-D, but its sensors lie on a curve in one plane, and give little information across that plane. For a sharper image of that plane alone, give a 2-D domain.")
                : List.of();
    }
}
