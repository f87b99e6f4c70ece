package carleman.imaging;

import carleman.forward.Measurement;
import java.util.List;

/**
 * A method that is prepared for the frames of a scan. The setup that depends on the sensors is done at the first frame,
 * and repeated only if they change. Each frame gets exactly the image that it would get alone. An instance is not
 * thread-safe, except as {@link #isConcurrent} allows.
 */
public interface Imager {
    /** Reconstructs one frame. Measured traces need {@link carleman.reduction.Conditioning} first. */
    Estimate run(Measurement frame);

    /**
     * Reconstructs several frames, with the same images as one at a time. Back-projection sums up to eight together,
     * which is several times faster.
     */
    default List<Estimate> runAll(List<? extends Measurement> frames) {
        return frames.stream().map(this::run).toList();
    }

    /**
     * Returns whether {@link #run} may take this frame on one thread while it takes other frames on other threads. That
     * uses several cores better than one frame at a time does.
     */
    default boolean isConcurrent(Measurement frame) {
        return false;
    }

    /**
     * Returns an imager that does not check its images against their data, which is faster. Each of its estimates has
     * the finding {@code unchecked}, and is distrusted only if the method itself fails. A linear method gives the same
     * image as with the check. A nonlinear reconstruction tries steeper weights only if its iteration does not
     * converge.
     */
    default Imager withoutCheck() {
        return this;
    }
}
