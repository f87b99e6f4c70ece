package carleman.app.internal.report;

import carleman.numerics.internal.Units;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Draws a {@link LinePlot} on a canvas. The same code serves pages and PNG files. */
final class Chart {
    /** The widths of a chart in a file, and of one that a phone can show. */
    static final int WIDE = 640;

    static final int NARROW = 400;
    private static final int LEFT = 72;
    private static final int TOP = 34;

    /** The room for the axis below the curves, and for each row of the legend. */
    private static final int BELOW = 50;

    private static final int ROW = 20;

    /** Curves of more points than this get no dots. */
    private static final int MOST_DOTS = 30;

    /** The room beyond the outermost points, as a fraction of their range. */
    private static final double MARGIN = 0.04;

    /** A few positive values that span this ratio get a logarithmic axis. */
    private static final double MANY_DECADES = 1000;

    private static final int GRID = 0xE2E2E2;

    /** Colours that stay apart under colour blindness. */
    private static final int[] COLORS = {0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x444444, 0x8C6D31
    };

    private final LinePlot plot;
    private final Canvas canvas;
    private final int right;
    private final int bottom;
    private final List<LinePlot.Curve> curves;

    /** Whether the horizontal axis is logarithmic. */
    private final boolean decades;

    private final Axis across;
    private final Axis up;

    Chart(LinePlot plot, Canvas canvas, int width) {
        right = width - 20;
        bottom = width / 2;
        this.plot = plot;
        this.canvas = canvas;
        curves = plot.drawable();
        DoubleSummaryStatistics places = curves.stream()
                .flatMapToDouble(curve -> Arrays.stream(curve.x()))
                .summaryStatistics();
        decades = places.getMin() > 0
                && places.getMax() >= MANY_DECADES * places.getMin()
                && places.getCount() <= (long) MOST_DOTS * curves.size();
        across = plot.categories().isEmpty()
                ? range(plot.xLabel(), positions())
                : new Axis(plot.xLabel(), -0.5, plot.categories().size() - 0.5);
        Axis values = range(
                plot.yLabel(),
                curves.stream()
                        .flatMapToDouble(curve -> Arrays.stream(curve.y()))
                        .map(this::level));
        up = plot.logarithmic() ? new Axis(values.label(), Math.floor(values.low()), Math.ceil(values.high())) : values;
    }

    static int height(LinePlot plot, int width) {
        return width / 2
                + BELOW
                + (plot.curves().size() > 1 ? ROW * plot.drawable().size() + ROW / 2 : 0);
    }

    void draw() {
        axes();
        for (int i = 0; i < curves.size(); i++) {
            curve(curves.get(i), i);
        }
    }

    private static Axis range(String label, DoubleStream values) {
        DoubleSummaryStatistics range = values.summaryStatistics();
        if (range.getCount() == 0) {
            return new Axis(label, 0, 1);
        }
        double span = range.getMax() - range.getMin();
        double room =
                span > 1e-9 * Math.abs(range.getMax()) ? MARGIN * span : Math.max(0.5, Math.abs(range.getMax()) / 2);
        return new Axis(label, range.getMin() - room, range.getMax() + room);
    }

    private DoubleStream positions() {
        return curves.stream()
                .flatMapToDouble(curve -> Arrays.stream(curve.x()))
                .map(this::place);
    }

    private double place(double value) {
        return decades ? Math.log10(value) : value;
    }

    private double level(double value) {
        return plot.logarithmic() ? Math.log10(value) : value;
    }

    private double x(double value) {
        return Math.rint(10 * (LEFT + (right - LEFT) * across.share(value))) / 10;
    }

    private double y(double level) {
        return Math.rint(10 * (bottom - (bottom - TOP) * up.share(level))) / 10;
    }

    private void axes() {
        List<String> categories = plot.categories();
        boolean counts = decades || positions().allMatch(x -> x == Math.rint(x));
        for (double tick : categories.isEmpty()
                ? across.ticks((right - LEFT) / 60)
                : IntStream.range(0, categories.size()).asDoubleStream().toArray()) {
            if (!counts || Math.abs(tick - Math.rint(tick)) < 1e-9) {
                canvas.rule(x(tick), TOP, x(tick), bottom, GRID);
                canvas.text(
                        categories.isEmpty()
                                ? Units.text(decades ? Math.pow(10, tick) : tick, 6)
                                : categories.get((int) tick),
                        x(tick),
                        bottom + 18,
                        0.5,
                        false);
            }
        }
        for (double tick : up.ticks(
                plot.logarithmic()
                        ? (int) Math.min((bottom - TOP) / 35.0, up.high() - up.low())
                        : (bottom - TOP) / 27)) {
            canvas.rule(LEFT, y(tick), right, y(tick), GRID);
            canvas.text(Units.text(plot.logarithmic() ? Math.pow(10, tick) : tick, 6), LEFT - 6, y(tick) + 4, 1, false);
        }
        canvas.frame(LEFT, TOP, right, bottom);
        canvas.text(plot.title(), LEFT, TOP - 12, 0, false);
        canvas.text(across.label(), (LEFT + right) / 2.0, bottom + 40, 0.5, false);
        canvas.text(up.label(), 14, (TOP + bottom) / 2.0, 0.5, true);
    }

    /**
     * Draws one curve. Later curves without dots are dashed, so that they do not hide the first. Categories are not
     * joined by lines.
     */
    private void curve(LinePlot.Curve curve, int index) {
        int color = COLORS[index % COLORS.length];
        double[] x = Arrays.stream(curve.x()).map(value -> x(place(value))).toArray();
        double[] y = Arrays.stream(curve.y()).map(value -> y(level(value))).toArray();
        boolean joined = curve.joined() && plot.categories().isEmpty();
        boolean dotted = !joined || x.length <= MOST_DOTS;
        if (joined) {
            canvas.curve(x, y, color, index > 0 && !dotted);
        }
        for (int i = 0; i < x.length && dotted; i++) {
            canvas.dot(x[i], y[i], color);
        }
        if (plot.curves().size() > 1) {
            double row = bottom + BELOW + ROW * (index + 0.5);
            if (joined) {
                canvas.curve(new double[] {LEFT, LEFT + 24}, new double[] {row, row}, color, index > 0 && !dotted);
            }
            if (dotted) {
                canvas.dot(LEFT + 12, row, color);
            }
            canvas.text(curve.name(), LEFT + 32, row + 4, 0, false);
        }
    }
}
