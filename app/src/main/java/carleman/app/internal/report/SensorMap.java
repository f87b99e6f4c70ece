package carleman.app.internal.report;

import carleman.forward.Image;
import carleman.forward.Interval;
import carleman.forward.Sensors;
import carleman.forward.internal.sensors.Points;
import carleman.numerics.internal.Tensors;
import java.awt.Rectangle;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Draws the sensors around the domain, for comparison with the real scanner. No check of the data can detect mirrored
 * or rotated sensors.
 *
 * @param bad the channels to cross out
 * @param axes the axes of the image
 */
public record SensorMap(Sensors sensors, Set<Integer> bad, Image image, List<Axis> axes) {
    private static final int SIDE = 290;
    private static final int TOP = 28;
    private static final int BELOW = 48;
    private static final int BESIDE = 22;

    /** The room around the outermost sensors, as a fraction of their extent. */
    private static final double ROOM = 0.14;

    private static final int MOST_DOTS = 600;
    private static final int MOST_NUMBERS = 12;

    /** The length of the arrow, and its distance from the sensors, in pixels. */
    private static final int ARROW = 40;

    private static final int OFFSET = 13;

    /** A direction of rotation is stated if this fraction of the steps between channels has it. */
    private static final double ONE_WAY = 0.9;

    private static final int BAD = 0xD00000;

    /** Returns the one view of a plane, or the three of a volume. */
    public List<Figure> figures() {
        return sensors.dimension() == 2
                ? List.of(figure())
                : List.of(figure(), new View(0, 1).figure("Seen along z."), new View(1, 2).figure("Seen along x."));
    }

    /** Returns the view of a plane, or that of a volume from the side. */
    public Figure figure() {
        String first = IntStream.range(0, axes.size())
                .mapToObj(a -> axes.get(a).at(shown(a, 0)))
                .collect(Collectors.joining(", "));
        return new View(0, axes.size() - 1)
                .figure("Channel 0 is at " + first + ". The numbers run " + turning()
                        + "along the arrow, from dark to light."
                        + (bad.isEmpty() ? "" : " Crosses mark the " + bad.size() + " at fault.")
                        + (sensors.count() > MOST_DOTS ? " Not all " + sensors.count() + " are drawn." : ""));
    }

    /** Returns a sensor's coordinate in the unit of the axes. */
    private double shown(int axis, int sensor) {
        Axis range = axes.get(axis);
        Interval box = image.grid().box().axis(axis);
        return range.low() + (range.high() - range.low()) * (sensors.position(sensor)[axis] - box.low()) / box.length();
    }

    private String turning() {
        double[] center = image.grid().box().center();
        double turns = IntStream.range(1, sensors.count())
                .mapToDouble(s -> {
                    double[] from = Points.between(center, sensors.position(s - 1));
                    double[] to = Points.between(center, sensors.position(s));
                    return Math.signum(from[0] * to[1] - from[1] * to[0]);
                })
                .average()
                .orElse(0);
        // Putting a probe at the top may mirror the map.
        boolean hasProbe = axes.stream().anyMatch(axis -> axis.probe() != Axis.End.NONE);
        return sensors.dimension() == 3 || hasProbe || Math.abs(turns) < ONE_WAY
                ? ""
                : (turns > 0 ? "counter-clockwise" : "clockwise") + " around the domain, ";
    }

    /** The sensors as seen across two axes. */
    private final class View {
        private final int[] plane;
        private final Axis[] ranges = new Axis[2];
        private final SvgCanvas canvas = new SvgCanvas(
                FigureSize.Sheet.onScreen(Canvas.MARGIN + SIDE + BESIDE, TOP + SIDE + BELOW), "The sensors");

        View(int first, int second) {
            plane = axes.get(first).probe() == Axis.End.NONE ? new int[] {first, second} : new int[] {second, first};
            List<DoubleSummaryStatistics> extents = Arrays.stream(plane)
                    .mapToObj(a -> DoubleStream.concat(
                                    DoubleStream.of(
                                            axes.get(a).low(), axes.get(a).high()),
                                    IntStream.range(0, sensors.count()).mapToDouble(s -> shown(a, s)))
                            .summaryStatistics())
                    .toList();
            double half = (0.5 + ROOM)
                    * extents.stream()
                            .mapToDouble(e -> e.getMax() - e.getMin())
                            .max()
                            .orElseThrow();
            Arrays.setAll(ranges, i -> {
                double middle = (extents.get(i).getMin() + extents.get(i).getMax()) / 2;
                Axis axis = axes.get(plane[i]);
                return new Axis(axis.label(), middle - half, middle + half, axis.probe()).upward();
            });
        }

        private double[] at(double x, double y) {
            return new double[] {
                Math.rint(10 * (Canvas.MARGIN + SIDE * ranges[0].share(x))) / 10,
                Math.rint(10 * (TOP + SIDE * (1 - ranges[1].share(y)))) / 10
            };
        }

        private double[] at(int sensor) {
            return at(shown(plane[0], sensor), shown(plane[1], sensor));
        }

        Figure figure(String caption) {
            canvas.axes(
                    new Rectangle(Canvas.MARGIN, TOP, SIDE, SIDE),
                    sensors.count() + " sensors and the domain",
                    ranges[0],
                    ranges[1]);
            double[] from =
                    at(axes.get(plane[0]).low(), axes.get(plane[1]).upward().high());
            double[] to =
                    at(axes.get(plane[0]).high(), axes.get(plane[1]).upward().low());
            if (sensors.dimension() == 2) {
                Axis scale = HeatMap.scale("", ColorMap.GREY, image.values());
                Panel panel = new Panel("", Panel.valuesOf(image), axes.get(0), axes.get(1), true).upright();
                Rectangle area = new Rectangle();
                area.setFrameFromDiagonal(from[0], from[1], to[0], to[1]);
                canvas.picture(
                        area,
                        (width, height) ->
                                panel.pixels(width, height, scale, ColorMap.GREY.colors(), HeatMapDrawing.BLANK));
            }
            int[] colors = ColorMap.SEQUENTIAL.colors();
            int stride = (sensors.count() - 1) / MOST_DOTS + 1;
            for (int s = 0; s < sensors.count(); s += stride) {
                // The palest colours would not show on white.
                canvas.dot(at(s)[0], at(s)[1], colors[(int) (0.9 * s / sensors.count() * colors.length)]);
            }
            canvas.frame(from[0], from[1], to[0], to[1]);
            double[] middle = {(from[0] + to[0]) / 2, (from[1] + to[1]) / 2};
            bad.stream().sorted().limit(MOST_DOTS).forEach(s -> cross(s, middle));
            arrow(middle);
            return new Figure(canvas.svg(), caption);
        }

        /** Returns the point at some pixels from a sensor, on its side away from the middle of the domain. */
        private double[] beside(int sensor, double[] middle, double pixels) {
            double[] outward = Points.between(middle, at(sensor));
            return Tensors.sum(
                    at(sensor), pixels, Tensors.norm(outward) > 1 ? Points.unit(outward) : new double[] {0, -1});
        }

        private void cross(int sensor, double[] middle) {
            double[] at = at(sensor);
            canvas.cross(at[0], at[1], BAD);
            if (bad.size() <= MOST_NUMBERS && sensor > 0 && !bad.contains(sensor - 1)) {
                double[] label = beside(sensor, middle, 1.4 * OFFSET);
                canvas.text(String.valueOf(sensor), label[0], label[1] + 4, 0.5, false);
            }
        }

        /** Labels the first sensor, and draws an arrow towards the next one that is visibly separate from it. */
        private void arrow(double[] middle) {
            double[] label = beside(0, middle, OFFSET);
            canvas.text("0", label[0], label[1] + 4, 0.5, false);
            IntStream.range(1, sensors.count())
                    .mapToObj(s -> Points.between(at(0), at(s)))
                    .filter(step -> Tensors.norm(step) > OFFSET)
                    .findFirst()
                    .map(Points::unit)
                    .ifPresent(way -> {
                        double[] tail = Tensors.sum(label, 9, way);
                        double[] tip = Tensors.sum(label, ARROW, way);
                        double[] base = Tensors.sum(tip, -8, way);
                        canvas.curve(
                                new double[] {tail[0], tip[0], base[0] + 4 * way[1], tip[0], base[0] - 4 * way[1]},
                                new double[] {tail[1], tip[1], base[1] - 4 * way[0], tip[1], base[1] + 4 * way[0]},
                                Canvas.INK,
                                false);
                    });
        }
    }
}
