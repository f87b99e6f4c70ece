package carleman.app.internal.report;

import carleman.forward.Image;
import carleman.io.internal.NdArray;
import java.util.List;

/**
 * Panels of values over two axes, which share a title and a colour bar.
 *
 * @param scale the label and the range of the colour bar
 * @param contours for each panel a mask whose contour at one half is drawn over it, or none
 */
public record HeatMap(String title, List<Panel> panels, ColorMap colors, Axis scale, List<Panel> contours) {
    /** The usual length of the longer side of a main picture and of a lesser one, in pixels. */
    public static final int LARGE = 520;

    public static final int SMALL = 380;

    public HeatMap(String title, List<Panel> panels, ColorMap colors, Axis scale) {
        this(title, panels, colors, scale, List.of());
    }

    /** Returns the range that shows values: all of it, or symmetric about zero for the diverging map. */
    public static Axis scale(String label, ColorMap colors, double[] values) {
        double low = Double.POSITIVE_INFINITY;
        double high = Double.NEGATIVE_INFINITY;
        for (double value : values) {
            low = value < low ? value : low;
            high = value > high ? value : high;
        }
        double size = Math.max(-low, high);
        if (!(size > 1e-300 && size < 1e300)) {
            return new Axis(label, -1, 1);
        }
        return colors == ColorMap.SIGNED || high - low < 1e-9 * size
                ? new Axis(label, -size, size)
                : new Axis(label, low, high);
    }

    /** Shows an image, or for a volume three slices through a point and three maximum projections. */
    public static HeatMap of(String title, Image image, int[] through, List<Axis> axes, ColorMap colors, Axis scale) {
        NdArray values = Panel.valuesOf(image);
        return new HeatMap(title, Panel.of(values, values, colors == ColorMap.SIGNED, through, axes), colors, scale);
    }

    /**
     * Shows a ratio in the same way. A projection shows the ratio at the point where the weight is greatest.
     *
     * @param ratio [x, y] or [x, y, z], like the weight
     */
    public static HeatMap ofRatio(String title, NdArray ratio, NdArray weight, List<Axis> axes, Axis scale) {
        return new HeatMap(title, Panel.of(ratio, weight, false, Panel.peak(weight), axes), ColorMap.SEQUENTIAL, scale);
    }

    /** Draws it for a page. A single panel's longer side has {@code side} pixels. */
    public byte[] png(int side) {
        return FigureSize.USUAL.png(new HeatMapDrawing(this, side, Annotations.USUAL));
    }
}
