package carleman.imaging;

import carleman.forward.Image;
import carleman.forward.Traces;
import carleman.imaging.check.Finding;
import java.util.List;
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

    Inverted invert(Traces traces, DoubleConsumer progress);
}
