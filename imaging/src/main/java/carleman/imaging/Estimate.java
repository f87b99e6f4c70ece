package carleman.imaging;

import carleman.forward.Image;
import carleman.imaging.check.Finding;
import java.util.List;

/** An initial pressure that a method has recovered, with its diagnostics. */
public interface Estimate {
    /** Returns p. Look at {@link #trusted} and {@link #warnings} before using it. */
    Image image();

    /** Returns whether the image passed its checks. If not, the warnings give the likely causes. */
    boolean trusted();

    /** Returns what may be wrong with the data or the image, in sentences. */
    List<String> warnings();

    /** Returns the same as the {@link #warnings}, each with its kind and its evidence, the likeliest cause first. */
    default List<Finding> findings() {
        return warnings().stream().map(warning -> Finding.of("other", warning)).toList();
    }

    /**
     * Returns whether the image is in the unit of pressure of the data. A delay-and-sum image has an arbitrary scale
     * instead.
     */
    boolean isQuantitative();

    /**
     * Returns the relative L² misfit to the data. For back-projection and time reversal it compares the low frequencies
     * of the data with those predicted from the image, and is NaN if the image is not p or lacks some of the sources.
     */
    double misfit();

    /**
     * Returns a figure for each iteration: the misfit of a fit, or the change of a contraction. Other methods have
     * none.
     */
    List<Double> history();

    /** Returns which form of the method ran, such as "filtered" or "rays", or nothing if there was no choice. */
    default String variant() {
        return "";
    }
}
