package carleman.imaging;

import carleman.forward.Grid;
import carleman.forward.Medium;
import java.util.Optional;
import java.util.function.ObjDoubleConsumer;

/**
 * Time reversal. It imposes the reversed traces as a Dirichlet condition in a k-space solver, inside an absorbing
 * layer.
 *
 * <p>Neighbouring sensors are joined into a curve or a surface, so that the wave does not leak between them. The trace
 * of each grid node is shifted by the travel time from that surface to the node, which removes most of the staircase
 * error. A partial view recovers only part of the amplitude, half for a line or a plane, and the image is scaled to
 * correct that.
 */
public final class TimeReversal implements ImagingMethod {
    /** The method has no settings. */
    public static final TimeReversal DEFAULT = new TimeReversal();

    private TimeReversal() {}

    @Override
    public String name() {
        return "time-reversal";
    }

    @Override
    public Imager prepare(Medium medium, Grid pixels, ObjDoubleConsumer<String> progress) {
        return new LinearImager(
                name(),
                medium,
                pixels,
                Optional.empty(),
                progress,
                layout -> Inversion.ofEach(new TimeReversalSolver(layout, medium, pixels)::invert));
    }
}
