package carleman.imaging;

import carleman.forward.Image;
import carleman.forward.Traces;
import carleman.imaging.check.Finding;
import carleman.numerics.internal.ColumnKernels;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.DoubleConsumer;

/** A linear method, prepared for one layout. */
@FunctionalInterface
interface Inversion {
    /**
     * An image before it is checked.
     *
     * @param misfits that of each iteration, if there are any
     * @param findings the method's own
     * @param variant which form of the method ran, or empty if it has only one
     */
    record Inverted(Image image, boolean quantitative, List<Double> misfits, List<Finding> findings, String variant) {}

    /** Inverts at most {@link ColumnKernels#FRAMES} frames that are sampled alike. */
    List<Inverted> invert(List<Traces> frames, DoubleConsumer progress);

    /** Returns a method that gains nothing from having several frames at once. */
    static Inversion ofEach(BiFunction<Traces, DoubleConsumer, Inverted> method) {
        return (frames, progress) ->
                frames.stream().map(traces -> method.apply(traces, progress)).toList();
    }
}
