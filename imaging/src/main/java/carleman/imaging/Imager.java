package carleman.imaging;

import carleman.forward.Measurement;
import java.util.List;

/**
 * A method at work on the frames of a scan. What depends on the sensors' layout is set up at the first frame, and again
 * only if they change. Each frame gets the very image that it would get alone. An instance belongs to one thread.
 */
public interface Imager {
    /** Reconstructs one frame. Measured traces need {@link carleman.reduction.Conditioning} first. */
    Estimate run(Measurement frame);

    /**
     * Reconstructs several frames, each to the image that it would get alone. Back-projection is several times faster
     * so, with up to eight at once.
     */
    default List<Estimate> runAll(List<? extends Measurement> frames) {
        return frames.stream().map(this::run).toList();
    }

    /**
     * Returns an imager that does not check its images against their data, which is faster. Each of its estimates has the
     * finding {@code unchecked}, and is distrusted only if the method itself fails. A linear method gives the same image
     * as with the check. A nonlinear reconstruction tries its remedies only if its iteration does not converge.
     */
    default Imager withoutCheck() {
        return this;
    }
}
