package carleman.app.internal.report;

import carleman.forward.Image;
import carleman.io.internal.NdArray;
import carleman.numerics.internal.Tensors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * One rectangle of values in a {@link HeatMap}.
 *
 * @param name which part of a volume it shows, or nothing
 * @param values [x, y], with NaN for what is left blank
 * @param toScale whether the two axes share a unit, and so fix the aspect
 */
public record Panel(String name, NdArray values, Axis x, Axis y, boolean toScale) {
    /** Returns an image as [x, y] or [x, y, z]. */
    public static NdArray valuesOf(Image image) {
        return new NdArray(image.grid().shape(), image.values());
    }

    /**
     * Returns the panel of a plane, or for a volume three slices through a point and three projections.
     *
     * @param weight a projection shows the value at which this is greatest
     * @param signed whether it goes by the magnitude of the weight
     */
    static List<Panel> of(NdArray values, NdArray weight, boolean signed, int[] through, List<Axis> axes) {
        int[] shape = values.shape();
        if (shape.length == 2) {
            return List.of(new Panel("", values, axes.get(0), axes.get(1), true));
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
                shown[i] = values.values()[best];
            }
            Axis across = axes.get(normal);
            panels.add(new Panel(
                    panel < 3
                            ? across.at(across.points(shape[normal])[through[normal]])
                            : "maximum along " + across.label().charAt(0),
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
    public static int[] peak(NdArray image) {
        int[] shape = image.shape();
        int[] margin = Arrays.stream(shape).map(extent -> extent / 10).toArray();
        int[] inner = IntStream.range(0, shape.length)
                .map(a -> shape[a] - 2 * margin[a])
                .toArray();
        double[] values = image.slice(margin, inner).values();
        int best = 0;
        for (int i = 1; i < values.length; i++) {
            best = Math.abs(values[i]) > Math.abs(values[best]) ? i : best;
        }
        int[] indices = Tensors.indices(best, inner);
        Arrays.setAll(indices, a -> indices[a] + margin[a]);
        return indices;
    }

    /** Returns the panel with the axis towards any probe as its vertical one. */
    Panel upright() {
        return x.probe() == Axis.End.NONE ? this : new Panel(name, values.transposed(), y, x, toScale);
    }

    /** Returns the panel with a function applied to each value. */
    Panel mapped(DoubleUnaryOperator function) {
        return new Panel(
                name,
                new NdArray(
                        values.shape(),
                        Arrays.stream(values.values()).map(function).toArray()),
                x,
                y,
                toScale);
    }

    /** Returns its width over its height. */
    double aspect() {
        return toScale ? x.span() / y.span() : 1.3;
    }

    /**
     * Returns RGB pixels by rows from the top, interpolated bilinearly.
     *
     * @param table the colours from the low end of the scale to its high end
     * @param blank the colour of NaN
     */
    int[] pixels(int width, int height, Axis scale, int[] table, int blank) {
        int nx = values.shape()[0];
        int ny = values.shape()[1];
        double[] v = values.values();
        double perUnit = table.length / (scale.high() - scale.low());
        double step = (nx - 1.0) / Math.max(1, width - 1);
        int[] pixels = new int[width * height];
        for (int row = 0; row < height; row++) {
            double down = row / Math.max(1.0, height - 1);
            double place = (ny - 1) * (y.probe() == Axis.End.LOW ? down : 1 - down);
            int j = Math.min(ny - 2, (int) place);
            double t = place - j;
            for (int column = 0; column < width; column++) {
                int i = Math.min(nx - 2, (int) (column * step));
                int k = i * ny + j;
                double left = v[k] + t * (v[k + 1] - v[k]);
                double right = v[k + ny] + t * (v[k + ny + 1] - v[k + ny]);
                double value = left + (column * step - i) * (right - left);
                // Next to a NaN the nearest value is used instead of interpolating.
                value = Double.isNaN(value) ? v[(int) Math.round(column * step) * ny + (int) Math.round(place)] : value;
                pixels[row * width + column] = Double.isNaN(value)
                        ? blank
                        : table[Math.max(0, Math.min(table.length - 1, (int) ((value - scale.low()) * perUnit)))];
            }
        }
        return pixels;
    }
}
