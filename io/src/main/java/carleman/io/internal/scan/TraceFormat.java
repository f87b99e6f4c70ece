package carleman.io.internal.scan;

import carleman.io.internal.ArrayFile;
import carleman.io.internal.ImageFile;
import carleman.io.internal.Recording;
import carleman.io.internal.StoredArray;
import carleman.io.internal.TimeBase;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Pressure traces as a plain array. The file does not describe the sensors, but may give their times. */
final class TraceFormat implements ScanFormat {
    @Override
    public boolean recognises(ArrayFile file) {
        return ContentGuess.of(file).isPresent();
    }

    @Override
    public List<String> roles() {
        return List.of("sensor", "time", "x", "y", "z");
    }

    @Override
    public StoredScan open(ScanRequest request) {
        ScanRequest.Input input = request.inputs().get(0);
        int cuboids = request.sensors().map(ScanRequest.Placement::cuboids).orElse(0);
        Optional<StoredArray> joined =
                ScanPart.FILE.blame(() -> KWaveMask.ofMatlab(input.file(), input.name(), cuboids));
        Recording recording = joined.map(Recording::of)
                .orElseGet(() -> ScanPart.FILE.blame(() -> input.file().recording(input.name())));
        int[] shape = recording.array().shape();
        Optional<TimeBase> timeBase = recording
                .timeBase()
                .filter(TimeBase::isRecognised)
                .filter(times ->
                        times.heading() != TimeBase.Heading.NOTHING || mayBeTime(times.axis(), shape, request));
        int time = joined.isPresent()
                ? 0
                : timeBase.filter(any -> shape.length == 2).map(TimeBase::axis).orElse(-1);
        TraceArray traces = TraceArray.open(
                request,
                recording.array(),
                new TraceArray.Described(
                        time < 0 ? List.of() : time == 0 ? List.of("time", "sensor") : List.of("sensor", "time"),
                        new double[0][],
                        timeBase.map(TimeBase::step).orElse(Double.NaN),
                        new double[3],
                        0,
                        timeBase.stream().mapToInt(TimeBase::axis).findFirst()));
        List<String> warnings = new ArrayList<>(recording.warnings());
        if (input.file().format().equals(ImageFile.FORMAT)) {
            warnings.add(
                    "The rows of " + input.file().path()
                            + " were counted from the bottom, as in any picture. If they count from the top, save the traces as an array.");
        }
        double start = recording
                .timeBase()
                .map(times -> new TimeColumn(times, recording.array().file(), request, traces))
                .filter(column -> timeBase.isPresent() || (!column.timeBase().isRecognised() && column.matches()))
                .map(column -> column.start(warnings::add))
                .orElseGet(() -> kWaveStart(new ContentGuess(input.file(), recording.array()), request, traces));
        return traces.scan(
                traces::read, traces.layout().pixels(), Optional.empty(), Instrument.of(start, false), warnings);
    }

    /** Returns the time of the first sample that is used, if a workspace says that k-Wave began to record late. */
    private static double kWaveStart(ContentGuess workspace, ScanRequest request, TraceArray traces) {
        int samples = workspace.data().shape()[traces.axes().roles().indexOf("time")];
        int late = ScanPart.FILE.blame(() -> workspace.unrecorded(samples));
        return late == 0 ? 0 : (late + request.skipped()) * traces.time().step();
    }

    /**
     * Returns whether an evenly rising column without a heading can be the time. It could also hold the angles of the
     * sensors.
     */
    private static boolean mayBeTime(int axis, int[] shape, ScanRequest request) {
        return request.axes().isEmpty()
                ? request.sensors().stream()
                        .flatMapToInt(sensors -> sensors.count().stream())
                        .noneMatch(count -> count == shape[axis])
                : request.axes().indexOf("time") == axis;
    }
}
