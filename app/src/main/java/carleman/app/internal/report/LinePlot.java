package carleman.app.internal.report;

import carleman.io.internal.Png;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.Styler;
import org.knowm.xchart.style.XYStyler;
import org.knowm.xchart.style.markers.SeriesMarkers;

/**
 * Curves over one axis.
 *
 * @param categories the names of the positions 0, 1, 2, … if the axis is not numeric, or else empty
 */
public record LinePlot(
        String title, String xLabel, String yLabel, boolean logarithmic, List<Curve> curves, List<String> categories) {
    /** Colours that stay apart under colour blindness. */
    static final int[] COLORS = {0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x444444, 0x8C6D31};

    /** One curve. */
    public record Curve(String name, double[] x, double[] y) {}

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
        BufferedImage picture =
                new BufferedImage(640, curves.size() > 1 ? 380 + 22 * curves.size() : 380, BufferedImage.TYPE_INT_RGB);
        Graphics2D graphics = picture.createGraphics();
        graphics.fillRect(0, 0, picture.getWidth(), picture.getHeight());
        if (Fonts.AVAILABLE && !drawable().isEmpty()) {
            chart(picture).paint(graphics, picture.getWidth(), picture.getHeight());
        }
        graphics.dispose();
        return Png.encode(picture);
    }

    private XYChart chart(BufferedImage picture) {
        XYChart chart = new XYChart(picture.getWidth(), picture.getHeight());
        chart.setTitle(title);
        chart.setXAxisTitle(xLabel);
        chart.setYAxisTitle(yLabel);
        XYStyler style = chart.getStyler();
        style.setChartBackgroundColor(Color.WHITE);
        style.setChartTitleFont(Fonts.PLAIN);
        style.setLegendFont(Fonts.PLAIN);
        style.setLegendVisible(curves.size() > 1);
        style.setLegendPosition(Styler.LegendPosition.OutsideS);
        style.setLegendBorderColor(Color.WHITE);
        style.setAxisTitleFont(Fonts.PLAIN);
        style.setAxisTickLabelsFont(Fonts.PLAIN);
        style.setPlotGridLinesColor(new Color(0xE2E2E2));
        style.setPlotGridLinesStroke(new BasicStroke(1));
        style.setYAxisLogarithmic(logarithmic);
        style.setLocale(Locale.ROOT);
        if (!categories.isEmpty()) {
            style.setXAxisTickLabelsFormattingFunction(
                    x -> Math.abs(x - Math.rint(x)) < 1e-6 && x > -0.5 && x < categories.size() - 0.5
                            ? categories.get((int) Math.rint(x))
                            : " ");
            style.setPlotContentSize(0.84);
            style.setXAxisMax(categories.size() - 0.5);
        }
        List<Curve> shown = drawable();
        if (logarithmic) {
            style.setYAxisTickLabelsFormattingFunction(y -> Axis.text(y, 4));
            DoubleSummaryStatistics range = shown.stream()
                    .flatMapToDouble(curve -> Arrays.stream(curve.y))
                    .map(Math::log10)
                    .summaryStatistics();
            style.setYAxisMin(Math.pow(10, Math.floor(range.getMin())));
            style.setYAxisMax(Math.pow(10, Math.floor(range.getMax()) + 1));
        }
        for (int i = 0; i < shown.size(); i++) {
            Curve curve = shown.get(i);
            // The library wants distinct names.
            XYSeries series = chart.addSeries(curve.name + " ".repeat(i + 1), curve.x, curve.y);
            Color color = new Color(COLORS[i % COLORS.length]);
            series.setLineColor(color);
            series.setLineStyle(new BasicStroke(1.8f));
            series.setMarkerColor(color);
            series.setMarker(curve.x.length <= 60 ? SeriesMarkers.CIRCLE : SeriesMarkers.NONE);
        }
        return chart;
    }
}
