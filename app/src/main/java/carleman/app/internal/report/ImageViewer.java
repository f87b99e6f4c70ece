package carleman.app.internal.report;

import carleman.forward.Image;
import carleman.io.internal.NdArray;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * An interactive viewer in a page. A view is a combination of slider positions. Pictures are computed on demand, since
 * the page may have room for only a few.
 *
 * @param layers the layers, with the main one first
 * @param shape the shape of the largest picture
 * @param captions gives the caption of each view
 * @param through the indices at which a volume is first sliced
 * @param style the look with which the main layer starts, unless that is the usual one for its kind
 */
public record ImageViewer(
        Kind kind,
        List<Slider> sliders,
        List<Layer> layers,
        int[] shape,
        Function<int[], Caption> captions,
        int[] through,
        Optional<PictureStyle> style) {
    /** The kind of picture, which determines how it is shown and how many bytes of the page it may take. */
    public enum Kind {
        /** Images that share a scale. */
        FRAMES(10_000_000),
        /** Images that each have their own scale. */
        CASES(10_000_000),
        /** Signed values over two axes of different units. */
        TRACES(2_000_000);

        private final int bytes;

        Kind(int bytes) {
            this.bytes = bytes;
        }

        int bytes() {
            return bytes;
        }
    }

    /** What a layer is for. */
    public enum Role {
        MAIN,
        /** A layer with which the main one is compared. The page computes their difference. */
        REFERENCE,
        /** Values from 0 to 1 that are drawn over the picture where they are not NaN. */
        OVERLAY,
        /** A layer that can be shown instead of the main one. */
        OTHER
    }

    /**
     * A slider that selects a picture.
     *
     * @param places the numbers that the labels stand for, or empty if the labels are names
     */
    public record Slider(String name, List<String> labels, List<Double> places) {}

    /** The line below the pictures of a view. Those of an untrusted result are framed in red. */
    public record Caption(String text, boolean trusted) {}

    /**
     * One displayed quantity.
     *
     * @param name its name, followed by any unit in brackets
     * @param sliders the sliders on which it depends
     * @param pictures gives the picture of a view, if there is one
     */
    public record Layer(String name, Role role, List<Integer> sliders, Function<int[], Optional<Picture>> pictures) {}

    /**
     * What one view shows of a layer.
     *
     * @param values [x, y] or [x, y, z], with NaN for what is blank
     */
    public record Picture(NdArray values, List<Axis> axes) {
        public static Picture of(Image image, List<Axis> axes) {
            return new Picture(new NdArray(image.grid().shape(), image.values()), axes);
        }
    }
}
