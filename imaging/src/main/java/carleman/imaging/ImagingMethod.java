package carleman.imaging;

import carleman.forward.Grid;
import carleman.forward.Measurement;
import carleman.forward.Medium;
import java.util.function.ObjDoubleConsumer;

/**
 * A way to recover the initial pressure, with its settings: {@link Backprojection}, {@link TimeReversal},
 * {@link IterativeFit}, or {@code carleman.app.CarlemanMethod}. Methods are immutable.
 *
 * <pre>{@code
 * Estimate estimate = Backprojection.DEFAULT.run(frame, medium, pixels);
 * }</pre>
 *
 * <p>The pixels only set where the result is sampled. Their number does not change the resolution of the method. Bad
 * input raises {@link IllegalArgumentException}.
 */
public interface ImagingMethod {
    /** Returns the name by which a configuration chooses this method. */
    String name();

    /**
     * Prepares for any number of frames.
     *
     * @param progress receives the name of the current stage and its completed fraction
     */
    Imager prepare(Medium medium, Grid pixels, ObjDoubleConsumer<String> progress);

    /** Prepares for any number of frames, and reports no progress. */
    default Imager prepare(Medium medium, Grid pixels) {
        return prepare(medium, pixels, (stage, done) -> {});
    }

    /** Reconstructs one frame. */
    default Estimate run(Measurement frame, Medium medium, Grid pixels) {
        return prepare(medium, pixels).run(frame);
    }
}
