package carleman.imaging;

import carleman.forward.Measurement;

/**
 * A method at work on the frames of a scan. What depends on the sensors' layout is set up at the first frame, and again
 * only if they change. Each frame gets the very image that it would get alone. An instance belongs to one thread.
 */
public interface Imager {
    /** Reconstructs one frame. Measured traces need {@link carleman.reduction.Conditioning} first. */
    Estimate run(Measurement frame);
}
