package carleman.io.internal.scan;

import carleman.forward.Traces;
import carleman.forward.internal.sensors.RoundLayout;
import carleman.io.internal.ArrayFile;
import java.util.List;
import java.util.Optional;

/** Cauchy data on a circle or a sphere, as two plain arrays that are each laid out like pressure traces. */
final class RoundCauchyFormat implements ScanFormat {
    /** Such arrays cannot be told from pressure traces. */
    @Override
    public boolean recognises(ArrayFile file) {
        return false;
    }

    @Override
    public List<String> roles() {
        return List.of("sensor", "time");
    }

    @Override
    public StoredScan open(ScanRequest request) {
        TraceArray f = TraceArray.open(
                request,
                ScanPart.FILE.blame(request.inputs().get(0)::array),
                new TraceArray.Described(List.of(), new double[0][], Double.NaN, new double[3], 0));
        if (!(f.layout() instanceof RoundLayout)) {
            throw ScanPart.SENSORS.refuse(
                    "Cauchy data need sensors on a circle or a sphere, but these lie on "
                            + f.layout().describe()
                            + ". For a box, give arrays [side, point, time] and no sensors. Otherwise leave out the Neumann data.",
                    ScanPart.SECOND_FILE);
        }
        FrameAxes g = CauchyFormat.neumann(request, f.axes());
        return f.scan(
                frame -> StoredScan.Frame.whole(
                        Traces.of(f.placed().sensors(), f.time(), read(ScanPart.FILE, f.axes(), frame))
                                .withNormalDerivative(read(ScanPart.SECOND_FILE, g, frame))),
                f.layout().pixels(),
                Optional.empty(),
                Instrument.UNKNOWN,
                List.of());
    }

    private static double[] read(ScanPart part, FrameAxes axes, int frame) {
        return part.blame(() -> axes.read(frame, "sensor", "time")
                .requireFinite(axes.array().label())
                .values());
    }
}
