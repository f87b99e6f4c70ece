package carleman.app.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.stream.IntStream;

/**
 * Curves over one axis.
 *
 * @param logarithmic whether values that span a decade or more get a logarithmic axis
 * @param categories the names of the positions 0, 1, 2, … if the axis is not numeric, or else empty
 */
public record LinePlot(
        String title, String xLabel, String yLabel, boolean logarithmic, List<Curve> curves, List<String> categories) {

    /** A plot has this many colours. */
    public static final int MOST_CURVES = 8;

    /** A curve with more points is reduced to the minimum and the maximum of each of half as many intervals. */
    private static final int MOST_POINTS = 1200;

    /**
     * One curve, or points that are not joined.
     *
     * @param doubtful the values of x at which the points are not to be trusted. They are drawn as crosses.
     */
    public record Curve(String name, double[] x, double[] y, boolean joined, Set<Double> doubtful) {
        public Curve(String name, double[] x, double[] y, boolean joined) {
            this(name, x, y, joined, Set.of());
        }

        public Curve(String name, double[] x, double[] y) {
            this(name, x, y, true);
        }

        /** Returns the curve through some points, with x in a unit. */
        public static Curve of(String name, SortedMap<Double, Double> points, double unit) {
            return new Curve(
                    name,
                    points.keySet().stream().mapToDouble(x -> x / unit).toArray(),
                    points.values().stream().mapToDouble(y -> y).toArray());
        }

        public Curve withDoubtful(Set<Double> places) {
            return new Curve(name, x, y, joined, places);
        }
    }

    /** Returns a plot on linear axes of numbers. */
    public static LinePlot of(String title, String xLabel, String yLabel, Curve... curves) {
        return new LinePlot(title, xLabel, yLabel, false, List.of(curves), List.of());
    }

    /** Returns the plot of an iteration's history. */
    public static LinePlot history(String title, String yLabel, List<Double> values) {
        double[] y = values.stream().mapToDouble(Double::doubleValue).toArray();
        Curve curve = new Curve(
                yLabel, IntStream.rangeClosed(1, y.length).asDoubleStream().toArray(), y);
        return new LinePlot(title, "iteration", yLabel, true, List.of(curve), List.of());
    }

    /** Returns the curves without the points that a linear or a logarithmic axis cannot show. */
    List<Curve> drawable(boolean positive) {
        List<Curve> drawable = new ArrayList<>();
        for (Curve curve : curves) {
            int[] kept = outline(
                    curve.y,
                    IntStream.range(0, curve.y.length)
                            .filter(i -> Math.abs(curve.y[i]) < 1e300 && (!positive || curve.y[i] > 1e-300))
                            .toArray());
            if (kept.length > 0) {
                drawable.add(new Curve(
                        curve.name,
                        Arrays.stream(kept).mapToDouble(i -> curve.x[i]).toArray(),
                        Arrays.stream(kept).mapToDouble(i -> curve.y[i]).toArray(),
                        curve.joined,
                        curve.doubtful));
            }
        }
        return drawable;
    }

    private static int[] outline(double[] y, int[] points) {
        if (points.length <= MOST_POINTS) {
            return points;
        }
        int run = 2 * points.length / MOST_POINTS + 1;
        return IntStream.iterate(0, from -> from < points.length, from -> from + run)
                .flatMap(from -> IntStream.of(-1, 1)
                        .map(sign -> Arrays.stream(points, from, Math.min(points.length, from + run))
                                .reduce(points[from], (best, at) -> sign * y[at] > sign * y[best] ? at : best))
                        .sorted())
                .toArray();
    }

    /** Returns the plot as an element of a page. */
    String svg() {
        Chart chart = new Chart(this, title);
        int height = chart.height(Chart.NARROW);
        SvgCanvas canvas = new SvgCanvas(FigureSize.Sheet.onScreen(Chart.NARROW, height), title);
        chart.draw(canvas, Chart.NARROW, height);
        return canvas.svg();
    }
}
