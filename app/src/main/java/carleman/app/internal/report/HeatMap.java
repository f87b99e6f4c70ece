package carleman.app.internal.report;

import carleman.forward.Image;
import carleman.io.internal.NdArray;
import carleman.numerics.internal.Tensors;
import carleman.numerics.internal.Units;
import java.awt.Rectangle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Panels of values over two axes, which share one colour bar.
 *
 * @param scale the label and the range of the colour bar
 */
public record HeatMap(List<Panel> panels, ColorMap colors, Axis scale) {
    private static final int LEFT = Canvas.MARGIN;
    private static final int TOP = 32;
    private static final int BOTTOM = 50;
    private static final int GAP = 18;
    private static final int BAR = 104;
    private static final int CONTOUR = 0x00E5FF;
    private static final int BLANK = 0xD9D9D9;

    /**
     * One picture.
     * @param values [x, y], with NaN for what is left blank
     * @param toScale whether the two axes share a unit, and so fix the aspect
     */
    public record Panel(String title, NdArray values, Axis x, Axis y, boolean toScale) {}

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
        return new HeatMap(
                panels(title, image.values(), image, through, axes, colors == ColorMap.SIGNED), colors, scale);
    }

    /** Shows a ratio in the same way. A projection shows the ratio at the point where the weight is greatest. */
    public static HeatMap ofRatio(String title, double[] ratio, Image weight, List<Axis> axes, Axis scale) {
        return new HeatMap(panels(title, ratio, weight, peak(weight), axes, false), ColorMap.SEQUENTIAL, scale);
    }

    /** @param signed whether a projection goes by the magnitude of the weight */
    private static List<Panel> panels(
            String title, double[] values, Image weight, int[] through, List<Axis> axes, boolean signed) {
        int[] shape = weight.grid().shape();
        if (shape.length == 2) {
            return List.of(new Panel(title, new NdArray(shape, values), axes.get(0), axes.get(1), true));
        }
        IntToDoubleFunction size = at -> signed ? Math.abs(weight.values()[at]) : weight.values()[at];
        int[] strides = {shape[1] * shape[2], shape[2], 1};
        List<Panel> panels = new ArrayList<>();
        for (int panel = 0; panel < 6; panel++) {
            int normal = 2 - panel % 3;
            int[] plane = IntStream.range(0, 3).filter(axis -> axis != normal).toArray();
            double[] shown = new double[shape[plane[0]] * shape[plane[1]]];
            for (int i = 0; i < shown.length; i++) {
                int first = i / shape[plane[1]] * strides[plane[0]] + i % shape[plane[1]] * strides[plane[1]];
                int best = first + through[normal] * strides[normal];
                for (int layer = 0; layer < shape[normal] && panel >= 3; layer++) {
                    int at = first + layer * strides[normal];
                    best = size.applyAsDouble(at) > size.applyAsDouble(best) ? at : best;
                }
                shown[i] = values[best];
            }
            Axis across = axes.get(normal);
            String where = panel < 3
                    ? " at " + across.at(across.points(shape[normal])[through[normal]])
                    : ", maximum along " + across.label().charAt(0);
            panels.add(new Panel(
                    title + where,
                    new NdArray(new int[] {shape[plane[0]], shape[plane[1]]}, shown),
                    axes.get(plane[0]),
                    axes.get(plane[1]),
                    true));
        }
        return panels;
    }

    /**
     * Returns the indices of the value of largest magnitude, ignoring the outer tenth, which mostly repeats the
     * boundary data.
     */
    public static int[] peak(Image image) {
        int[] shape = image.grid().shape();
        int[] margin = Arrays.stream(shape).map(extent -> extent / 10).toArray();
        int[] inner = IntStream.range(0, shape.length)
                .map(a -> shape[a] - 2 * margin[a])
                .toArray();
        double[] values =
                new NdArray(shape, image.values()).slice(margin, inner).values();
        int best = 0;
        for (int i = 1; i < values.length; i++) {
            best = Math.abs(values[i]) > Math.abs(values[best]) ? i : best;
        }
        int[] indices = Tensors.indices(best, inner);
        Arrays.setAll(indices, a -> indices[a] + margin[a]);
        return indices;
    }

    /** Draws the panels, three to a row. A single panel's longer side has {@code size} pixels. */
    public byte[] png(int size) {
        return png(size, List.of());
    }

    /** Draws the panels, each with the contour at which its counterpart in {@code shares} equals one half. */
    byte[] png(int size, List<Panel> shares) {
        int side = panels.size() == 1 ? size : size * 3 / 5;
        int width = panels.stream()
                .mapToInt(panel -> extent(panel, side, true))
                .max()
                .orElseThrow();
        int height = panels.stream()
                .mapToInt(panel -> extent(panel, side, false))
                .max()
                .orElseThrow();
        int columns = Math.min(3, panels.size());
        int rows = (panels.size() + 2) / 3;
        PixelCanvas canvas = new PixelCanvas(columns * (LEFT + width + GAP) + BAR, rows * (TOP + height + BOTTOM));
        int[] pixels = canvas.pixels();
        int[] table = colors.colors();
        for (int i = 0; i < panels.size(); i++) {
            Panel panel = panels.get(i);
            Rectangle area = new Rectangle(
                    i % 3 * (LEFT + width + GAP) + LEFT,
                    i / 3 * (TOP + height + BOTTOM) + TOP,
                    extent(panel, side, true),
                    extent(panel, side, false));
            for (int y = 0; y < area.height; y++) {
                paintRow(
                        panel.values,
                        1 - y / (area.height - 1.0),
                        table,
                        pixels,
                        (area.y + y) * canvas.width() + area.x,
                        area.width);
            }
            if (!shares.isEmpty()) {
                contour(shares.get(i).values, canvas, area);
            }
            canvas.axes(area, panel.title, panel.x, panel.y);
        }
        int left = canvas.width() - BAR;
        for (int y = 0; y < height; y++) {
            int at = (TOP + y) * canvas.width() + left;
            Arrays.fill(pixels, at, at + 16, table[(height - 1 - y) * ColorMap.LEVELS / height]);
        }
        canvas.frame(left - 1, TOP - 1, left + 16, TOP + height);
        for (double tick : scale.ticks(Math.max(2, height / 55))) {
            int y = TOP + (int) Math.round((1 - scale.share(tick)) * (height - 1));
            canvas.rule(left + 17, y, left + 20, y, Canvas.INK);
            canvas.text(Units.text(tick, 5), left + 24, y + 5, 0, false);
        }
        canvas.text(scale.label(), left, TOP - 11, 0, false);
        return canvas.png();
    }

    /** Draws the first panel alone in a square, without axes. */
    byte[] bare(int side) {
        PixelCanvas canvas = new PixelCanvas(side, side);
        int[] table = colors.colors();
        for (int y = 0; y < side; y++) {
            paintRow(panels.get(0).values, 1 - y / (side - 1.0), table, canvas.pixels(), y * side, side);
        }
        return canvas.png();
    }

    private static int extent(Panel panel, int side, boolean horizontal) {
        double aspect = panel.toScale ? (panel.x.high() - panel.x.low()) / (panel.y.high() - panel.y.low()) : 1.3;
        return (int) Math.max(24, side * Math.min(1, horizontal ? aspect : 1 / aspect));
    }

    /** Paints one row of pixels by bilinear interpolation, at a fraction of the way up. */
    private void paintRow(NdArray array, double up, int[] table, int[] pixels, int at, int width) {
        int nx = array.shape()[0];
        int ny = array.shape()[1];
        int j = Math.min(ny - 2, (int) (up * (ny - 1)));
        double t = up * (ny - 1) - j;
        double[] v = array.values();
        double low = scale.low();
        double perUnit = ColorMap.LEVELS / (scale.high() - low);
        double step = (nx - 1.0) / (width - 1);
        for (int x = 0; x < width; x++) {
            int i = Math.min(nx - 2, (int) (x * step));
            int k = i * ny + j;
            double left = v[k] + t * (v[k + 1] - v[k]);
            double right = v[k + ny] + t * (v[k + ny + 1] - v[k + ny]);
            double value = left + (x * step - i) * (right - left);
            // Next to a NaN the nearest value is used instead of interpolating.
            value = Double.isNaN(value) ? v[(int) Math.round(x * step) * ny + j + (int) Math.round(t)] : value;
            pixels[at + x] = Double.isNaN(value)
                    ? BLANK
                    : table[Math.max(0, Math.min(ColorMap.LEVELS - 1, (int) ((value - low) * perUnit)))];
        }
    }

    private static void contour(NdArray share, PixelCanvas canvas, Rectangle area) {
        HeatMap sides = new HeatMap(List.of(), ColorMap.SEQUENTIAL, new Axis("", 0, 1));
        int[] table = IntStream.range(0, ColorMap.LEVELS)
                .map(level -> 2 * level / ColorMap.LEVELS)
                .toArray();
        int[] inside = new int[area.width * area.height];
        for (int y = 0; y < area.height; y++) {
            sides.paintRow(share, 1 - y / (area.height - 1.0), table, inside, y * area.width, area.width);
        }
        for (int y = 1; y < area.height - 1; y++) {
            for (int x = 1; x < area.width - 1; x++) {
                int at = y * area.width + x;
                if (inside[at - 1] != inside[at + 1] || inside[at - area.width] != inside[at + area.width]) {
                    canvas.pixels()[(area.y + y) * canvas.width() + area.x + x] = CONTOUR;
                }
            }
        }
    }
}
