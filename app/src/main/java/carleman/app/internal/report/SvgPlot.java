package carleman.app.internal.report;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * Draws a plot over a numeric axis as inline SVG. The chart library would add a fifth to the time of a typical run, so it
 * draws only the plots that are also written as files.
 */
final class SvgPlot {
    private static final int LEFT = 72;
    private static final int RIGHT = 620;
    private static final int TOP = 34;
    private static final int BOTTOM = 320;

    private final StringBuilder svg = new StringBuilder(
            "<svg width=\"640\" height=\"370\" viewBox=\"0 0 640 370\" font-size=\"13\" role=\"img\">\n");
    private final LinePlot plot;
    private final Axis across;
    private final Axis up;

    private SvgPlot(LinePlot plot, List<LinePlot.Curve> curves) {
        this.plot = plot;
        across = range(plot.xLabel(), curves.stream().flatMapToDouble(curve -> Arrays.stream(curve.x())), 0);
        Axis values = range(
                plot.yLabel(),
                curves.stream()
                        .flatMapToDouble(curve -> Arrays.stream(curve.y()))
                        .map(this::height),
                0.04);
        up = plot.logarithmic() ? new Axis(values.label(), Math.floor(values.low()), Math.ceil(values.high())) : values;
    }

    static String of(LinePlot plot) {
        List<LinePlot.Curve> curves = plot.drawable();
        SvgPlot drawing = new SvgPlot(plot, curves);
        drawing.axes();
        for (int i = 0; i < curves.size(); i++) {
            drawing.curve(curves.get(i), i, curves.size() > 1);
        }
        return drawing.svg + "</svg>\n";
    }

    private static Axis range(String label, DoubleStream values, double margin) {
        DoubleSummaryStatistics range = values.summaryStatistics();
        if (range.getCount() == 0) {
            return new Axis(label, 0, 1);
        }
        double span = range.getMax() - range.getMin();
        double room =
                span > 1e-9 * Math.abs(range.getMax()) ? margin * span : Math.max(0.5, Math.abs(range.getMax()) / 2);
        return new Axis(label, range.getMin() - room, range.getMax() + room);
    }

    private double height(double value) {
        return plot.logarithmic() ? Math.log10(value) : value;
    }

    private double x(double value) {
        return Math.rint(10 * (LEFT + (RIGHT - LEFT) * across.share(value))) / 10;
    }

    private double y(double height) {
        return Math.rint(10 * (BOTTOM - (BOTTOM - TOP) * up.share(height))) / 10;
    }

    private void axes() {
        StringBuilder grid = new StringBuilder();
        for (double tick : across.ticks(9)) {
            grid.append('M').append(x(tick)).append(' ').append(TOP).append('V').append(BOTTOM);
            text(Axis.text(tick, 6), x(tick), BOTTOM + 18, "text-anchor=\"middle\"");
        }
        for (double tick : up.ticks(plot.logarithmic() ? (int) Math.min(8, up.high() - up.low()) : 7)) {
            grid.append('M')
                    .append(LEFT)
                    .append(' ')
                    .append(y(tick))
                    .append('H')
                    .append(RIGHT);
            text(
                    Axis.text(plot.logarithmic() ? Math.pow(10, tick) : tick, 6),
                    LEFT - 6,
                    y(tick) + 4,
                    "text-anchor=\"end\"");
        }
        svg.append("<path stroke=\"#e2e2e2\" d=\"")
                .append(grid)
                .append("\"/>\n<path fill=\"none\" stroke=\"#222\" d=\"");
        svg.append("M" + LEFT + " " + TOP + "H" + RIGHT + "V" + BOTTOM + "H" + LEFT + "Z\"/>\n");
        text(plot.title(), LEFT, TOP - 12, "");
        text(across.label(), (LEFT + RIGHT) / 2.0, BOTTOM + 40, "text-anchor=\"middle\"");
        text(up.label(), -(TOP + BOTTOM) / 2.0, 14, "text-anchor=\"middle\" transform=\"rotate(-90)\"");
    }

    /** Later curves are dashed, so that one which lies on the first leaves it visible. */
    private void curve(LinePlot.Curve curve, int index, boolean named) {
        String color = "#"
                + Integer.toHexString(0x1000000 | LinePlot.COLORS[index % LinePlot.COLORS.length])
                        .substring(1);
        svg.append("<polyline fill=\"none\" stroke-width=\"1.8\" stroke=\"").append(color);
        svg.append(index == 0 ? "" : "\" stroke-dasharray=\"5 4").append("\" points=\"");
        for (int i = 0; i < curve.x().length; i++) {
            svg.append(x(curve.x()[i]))
                    .append(',')
                    .append(y(height(curve.y()[i])))
                    .append(' ');
        }
        svg.append("\"/>\n");
        if (named) {
            text(
                    curve.name(),
                    RIGHT - 52.0 * (plot.curves().size() - 1 - index),
                    TOP - 12,
                    "text-anchor=\"end\" font-weight=\"bold\" fill=\"" + color + "\"");
        }
    }

    private void text(String text, double x, double y, String attributes) {
        svg.append("<text x=\"")
                .append(x)
                .append("\" y=\"")
                .append(y)
                .append("\" ")
                .append(attributes)
                .append('>');
        svg.append(Page.escaped(text)).append("</text>\n");
    }
}
