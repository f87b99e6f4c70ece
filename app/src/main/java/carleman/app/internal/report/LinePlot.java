package carleman.app.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.stream.IntStream;

/**
 * Curves over one axis.
 *
 * @param categories the names of the positions 0, 1, 2, … if the axis is not numeric, or else empty
 */
public record LinePlot(
        String title, String xLabel, String yLabel, boolean logarithmic, List<Curve> curves, List<String> categories) {

    /** One curve. */
    public record Curve(String name, double[] x, double[] y) {
        /** Returns the curve through some points, with x in a unit. */
        public static Curve of(String name, SortedMap<Double, Double> points, double unit) {
            return new Curve(
                    name,
                    points.keySet().stream().mapToDouble(x -> x / unit).toArray(),
                    points.values().stream().mapToDouble(y -> y).toArray());
        }
    }

    /** Returns the plot of an iteration's history. */
    public static LinePlot history(String title, String yLabel, List<Double> values) {
        double[] y = values.stream().mapToDouble(Double::doubleValue).toArray();
        Curve curve = new Curve(
                yLabel, IntStream.rangeClosed(1, y.length).asDoubleStream().toArray(), y);
        return new LinePlot(title, "iteration", yLabel, true, List.of(curve), List.of());
    }

    /** Returns the curves without the points that the axes cannot show. */
    List<Curve> drawable() {
        List<Curve> drawable = new ArrayList<>();
        for (Curve curve : curves) {
            int[] kept = IntStream.range(0, curve.y.length)
                    .filter(i -> Math.abs(curve.y[i]) < 1e300 && (!logarithmic || curve.y[i] > 1e-300))
                    .toArray();
            if (kept.length > 0) {
                drawable.add(new Curve(
                        curve.name,
                        Arrays.stream(kept).mapToDouble(i -> curve.x[i]).toArray(),
                        Arrays.stream(kept).mapToDouble(i -> curve.y[i]).toArray()));
            }
        }
        return drawable;
    }

    public byte[] png() {
        PixelCanvas canvas = new PixelCanvas(Chart.WIDTH, Chart.height(this));
        new Chart(this, canvas).draw();
        return canvas.png();
    }

    /** Returns the plot as an element of a page. */
    String svg() {
        SvgCanvas canvas = new SvgCanvas(Chart.WIDTH, Chart.height(this));
        new Chart(this, canvas).draw();
        return canvas.svg();
    }
}
