package carleman.app.internal.report;

import carleman.forward.Image;
import carleman.io.internal.NdArray;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * Pictures that a page lets its reader explore. They are only made when the page asks for them, since it may have room
 * for a few. A view is the position of every slider.
 *
 * @param layers the main one first
 * @param shape that of the largest picture
 * @param captions gives the line under each view
 * @param through the indices at which a volume is first sliced
 */
public record ImageViewer(
        Kind kind,
        List<Slider> sliders,
        List<Layer> layers,
        int[] shape,
        Function<int[], String> captions,
        int[] through) {
    /** What the pictures are, which tells how they are shown and how many bytes of the page they get. */
    public enum Kind {
        /** Images that share a scale. */
        FRAMES(10_000_000),
        /** Images that need not. */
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
        /** What the main one is compared with. The page works out their difference. */
        REFERENCE,
        /** Shares from 0 to 1, which lie over the picture where they are not blank. */
        OVERLAY,
        /** One that can be shown in place of the main one. */
        OTHER
    }

    /**
     * What chooses among pictures.
     *
     * @param places the numbers that the labels stand for, or none if they are names
     */
    public record Slider(String name, List<String> labels, List<Double> places) {}

    /**
     * One quantity.
     *
     * @param name with any unit after it, in brackets
     * @param sliders those on which it depends
     * @param pictures gives that of a view, if it has one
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
