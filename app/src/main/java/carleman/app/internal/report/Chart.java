package carleman.app.internal.report;

import carleman.numerics.internal.Units;
import java.awt.Dimension;
import java.awt.Rectangle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.DoubleStream;

/** Draws a {@link LinePlot}. The same code serves pages and files. */
final class Chart implements Drawing {
    /** The widths of a chart in a file, of one that a phone can show, and of the smallest. */
    private static final int WIDE = 640;

    static final int NARROW = 400;
    private static final int LEAST = 280;

    /** The room around the curves. That above them holds one line of the title. */
    private static final int LEFT = 72;

    private static final int RIGHT = 20;
    private static final int TOP = 34;
    private static final int BELOW = 50;

    /** Curves of more points than this get no dots. */
    private static final int MOST_DOTS = 30;

    /** The legend lists at most this many categories. */
    private static final int MOST_LISTED = 60;

    /** The room beyond the outermost points, as a fraction of their range. */
    private static final double MARGIN = 0.04;

    /** A few positive values that span this ratio get a logarithmic horizontal axis. */
    private static final double MANY_DECADES = 1000;

    private static final int GRID = 0xE2E2E2;

    /** Colours that stay apart under colour blindness. */
    private static final int[] COLORS = {0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x444444, 0x8C6D31
    };

    private final LinePlot plot;
    private final String title;
    private final List<LinePlot.Curve> curves;

    /** Whether each axis is logarithmic. The vertical one is linear for values that span less than a decade. */
    private final boolean decadesAcross;

    private final boolean decadesUp;
    private final Axis across;
    private final Axis up;

    Chart(LinePlot plot, String title) {
        this.plot = plot;
        this.title = title;
        DoubleSummaryStatistics levels =
                values(plot.drawable(true), LinePlot.Curve::y).summaryStatistics();
        decadesUp = plot.logarithmic() && levels.getCount() > 0 && levels.getMax() >= 10 * levels.getMin();
        curves = plot.drawable(decadesUp);
        DoubleSummaryStatistics places = values(curves, LinePlot.Curve::x).summaryStatistics();
        decadesAcross = places.getMin() > 0
                && places.getMax() >= MANY_DECADES * places.getMin()
                && places.getCount() <= (long) MOST_DOTS * curves.size();
        across = plot.categories().isEmpty()
                ? range(plot.xLabel(), values(curves, LinePlot.Curve::x).map(this::place))
                : new Axis(plot.xLabel(), -0.5, plot.categories().size() - 0.5);
        Axis range = range(plot.yLabel(), values(curves, LinePlot.Curve::y).map(this::level));
        up = decadesUp ? new Axis(range.label(), Math.floor(range.low()), Math.ceil(range.high())) : range;
    }

    private static DoubleStream values(List<LinePlot.Curve> curves, Function<LinePlot.Curve, double[]> part) {
        return curves.stream().map(part).flatMapToDouble(Arrays::stream);
    }

    private static Axis range(String label, DoubleStream values) {
        DoubleSummaryStatistics range = values.summaryStatistics();
        if (range.getCount() == 0) {
            return new Axis(label, 0, 1);
        }
        double span = range.getMax() - range.getMin();
        double size = Math.abs(range.getMax());
        // The labels have six digits, so a smaller span would give them all the same text.
        double room = span > 1e-4 * size ? MARGIN * span : size > 0 ? size / 20 : 0.5;
        return new Axis(label, range.getMin() - room, range.getMax() + room);
    }

    private double place(double value) {
        return decadesAcross ? Math.log10(value) : value;
    }

    private double level(double value) {
        return decadesUp ? Math.log10(value) : value;
    }

    @Override
    public String title() {
        return plot.title();
    }

    @Override
    public int usualWidth() {
        return WIDE;
    }

    @Override
    public int height(int width) {
        return labels(width) + width / 2 - TOP;
    }

    @Override
    public Dimension least() {
        return new Dimension(LEAST, height(LEAST));
    }

    /** Returns the height of all that stands above and below the curves. */
    private int labels(int width) {
        return top(width) + BELOW + legend(width).height(width - LEFT);
    }

    private int top(int width) {
        return TOP + TextLines.HEIGHT * (TextLines.of(title, width - LEFT).size() - 1);
    }

    /** Returns whether the categories are numbered, because their names would overlap. */
    private boolean isNumbered(int width) {
        List<String> names = plot.categories();
        return names.stream().anyMatch(name -> (TextLines.width(name) + 8) * names.size() > width - LEFT - RIGHT);
    }

    private Legend legend(int width) {
        List<Legend.Entry> entries = new ArrayList<>();
        for (int i = 0; i < curves.size() && plot.curves().size() > 1; i++) {
            int index = i;
            entries.add(new Legend.Entry(
                    (canvas, x, y) -> {
                        line(canvas, index, new double[] {x - 12, x + 12}, new double[] {y, y});
                        marker(canvas, index, x, y, false);
                    },
                    curves.get(i).name()));
        }
        if (curves.stream().anyMatch(curve -> !curve.doubtful().isEmpty())) {
            entries.add(new Legend.Entry((canvas, x, y) -> canvas.cross(x, y, Canvas.INK), "not to be trusted"));
        }
        List<String> names = isNumbered(width) ? plot.categories() : List.of();
        for (int i = 0; i < Math.min(names.size(), MOST_LISTED); i++) {
            entries.add(Legend.Entry.numbered(i + 1, names.get(i)));
        }
        if (names.size() > MOST_LISTED) {
            entries.add(Legend.Entry.numbered(MOST_LISTED + 1, "and so on, in the order of the table"));
        }
        return new Legend(entries);
    }

    @Override
    public void draw(Canvas canvas, int width, int height) {
        Rectangle area = new Rectangle(LEFT, top(width), width - LEFT - RIGHT, height - labels(width));
        canvas.lines(TextLines.of(title, width - LEFT), LEFT, TOP - 12);
        axes(canvas, area, isNumbered(width));
        for (int i = 0; i < curves.size(); i++) {
            LinePlot.Curve curve = curves.get(i);
            double[] x = Arrays.stream(curve.x()).map(v -> x(area, place(v))).toArray();
            double[] y = Arrays.stream(curve.y()).map(v -> y(area, level(v))).toArray();
            line(canvas, i, x, y);
            for (int point = 0; point < x.length; point++) {
                marker(canvas, i, x[point], y[point], curve.doubtful().contains(curve.x()[point]));
            }
        }
        legend(width).draw(canvas, LEFT, area.y + area.height + BELOW, width - LEFT);
    }

    private double x(Rectangle area, double place) {
        return Math.rint(10 * (area.x + area.width * across.share(place))) / 10;
    }

    private double y(Rectangle area, double level) {
        return Math.rint(10 * (area.getMaxY() - area.height * up.share(level))) / 10;
    }

    private void axes(Canvas canvas, Rectangle area, boolean isNumbered) {
        double bottom = area.getMaxY();
        ticksAcross(area.width, isNumbered).forEach((tick, label) -> {
            canvas.rule(x(area, tick), area.y, x(area, tick), bottom, GRID);
            canvas.text(label, x(area, tick), bottom + 18, 0.5, false);
        });
        int room = Math.max(2, area.height / (decadesUp ? 35 : 27));
        for (double tick : up.ticks(decadesUp ? (int) Math.min(room, up.span()) : room)) {
            canvas.rule(area.x, y(area, tick), area.getMaxX(), y(area, tick), GRID);
            canvas.text(Units.text(decadesUp ? Math.pow(10, tick) : tick, 6), area.x - 6, y(area, tick) + 4, 1, false);
        }
        canvas.frame(area.x, area.y, area.getMaxX(), bottom);
        canvas.text(across.label(), area.getCenterX(), bottom + 40, 0.5, false);
        canvas.text(up.label(), 14, area.getCenterY(), 0.5, true);
    }

    /** Returns the labels of the horizontal axis, by their positions. */
    private Map<Double, String> ticksAcross(int width, boolean isNumbered) {
        Map<Double, String> ticks = new TreeMap<>();
        List<String> names = plot.categories();
        int step = isNumbered ? 1 + names.size() * 26 / width : 1;
        for (int i = 0; i < names.size(); i += step) {
            ticks.put((double) i, isNumbered ? String.valueOf(i + 1) : names.get(i));
        }
        boolean counts = decadesAcross || values(curves, LinePlot.Curve::x).allMatch(x -> x == Math.rint(x));
        for (double tick : names.isEmpty() ? across.ticks(width / 60) : new double[0]) {
            if (!counts || Math.abs(tick - Math.rint(tick)) < 1e-9) {
                ticks.put(tick, Units.text(decadesAcross ? Math.pow(10, tick) : tick, 6));
            }
        }
        return ticks;
    }

    /** Categories are not joined by lines. */
    private boolean isJoined(int index) {
        return curves.get(index).joined() && plot.categories().isEmpty();
    }

    private boolean isDotted(int index) {
        return !isJoined(index) || curves.get(index).x().length <= MOST_DOTS;
    }

    /** Later curves without dots are dashed, so that they do not hide the first. */
    private void line(Canvas canvas, int index, double[] x, double[] y) {
        if (isJoined(index)) {
            canvas.curve(x, y, COLORS[index % COLORS.length], index > 0 && !isDotted(index));
        }
    }

    private void marker(Canvas canvas, int index, double x, double y, boolean isDoubtful) {
        if (isDoubtful) {
            canvas.cross(x, y, COLORS[index % COLORS.length]);
        } else if (isDotted(index)) {
            canvas.dot(x, y, COLORS[index % COLORS.length]);
        }
    }
}
