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
     * @param misfits the misfit at each iteration, if the method iterates
     * @param findings the warnings of the method itself
     * @param variant which form of the method ran, or empty if it has only one
     */
    record Inverted(Image image, boolean quantitative, List<Double> misfits, List<Finding> findings, String variant) {}

    /** Inverts at most {@link ColumnKernels#FRAMES} frames that are sampled alike. */
    List<Inverted> invert(List<Traces> frames, DoubleConsumer progress);

    /** Returns an inversion that handles one frame at a time. */
    static Inversion ofEach(BiFunction<Traces, DoubleConsumer, Inverted> method) {
        return (frames, progress) ->
                frames.stream().map(traces -> method.apply(traces, progress)).toList();
    }
}
