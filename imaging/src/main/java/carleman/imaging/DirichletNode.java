package carleman.imaging;

import carleman.forward.Sensors;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.BoxLayout;
import carleman.forward.internal.sensors.Points;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.numerics.internal.PeriodicGrid;
import carleman.numerics.internal.Tensors;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A grid node at which time reversal imposes the measured pressure.
 *
 * @param blend the weight of the second sensor, in the interpolation between two
 * @param delay the time shift in samples that accounts for the offset of the node from the sensors
 * @param miss the distance from the node to the point that it stands for
 */
record DirichletNode(int node, int first, int second, double blend, double delay, double miss) {
    /**
     * The wave has a kink at a Dirichlet node, which a Fourier grid rounds off. The node is therefore given the value
     * of a point this many cells farther inward.
     */
    private static final double ROUNDING = 2 / (Math.PI * Math.PI);

    /** The segment between two sensors is sampled at this many points per cell, so that no node on it is missed. */
    private static final int PIECES_PER_CELL = 8;

    /** Discs of this radius, in units of the square root of a sensor's area, cover the surface without holes. */
    private static final double PATCH = 0.8;

    /** Neighbours that are this many times farther apart than the median are separated by a gap, and are not joined. */
    private static final int GAP_IN_STEPS = 6;

    /** Returns this node's value at a time that is measured in samples. */
    double value(Traces traces, double sample) {
        return (1 - blend) * read(traces, first, sample - delay)
                + (blend == 0 ? 0 : blend * read(traces, second, sample - delay));
    }

    /** Returns the Dirichlet nodes of a grid. Sound travels a unit of length in {@code samplesPerLength} samples. */
    static List<DirichletNode> along(
            PeriodicGrid space, SensorLayout layout, double[] center, double samplesPerLength) {
        Sensors sensors = layout.sensors();
        double h = space.smallestSpacing();
        Map<Integer, DirichletNode> drivers = new TreeMap<>();
        Consumer<DirichletNode> offer =
                driver -> drivers.merge(driver.node, driver, (a, b) -> a.miss <= b.miss ? a : b);
        for (int[] link : links(sensors)) {
            double[] from = sensors.position(link[0]);
            double[] step = Points.between(from, sensors.position(link[1]));
            int pieces = 1 + (int) (PIECES_PER_CELL * Tensors.norm(step) / h);
            for (int piece = 0; piece <= pieces; piece++) {
                double blend = link[0] == link[1] ? 0 : (double) piece / pieces;
                double[] point = Tensors.sum(from, blend, step);
                offer.accept(new DirichletNode(0, link[0], link[1], blend, 0, 0)
                        .nearest(space, point, point, center, samplesPerLength));
            }
        }
        // A box's sensors stand on every node already.
        if (sensors.dimension() == 3 && !(layout instanceof BoxLayout)) {
            for (SensorLayout.Element element : layout.elements()) {
                DirichletNode own = new DirichletNode(0, element.sensor(), element.sensor(), 0, 0, 0);
                for (double[] point : patch(element, h)) {
                    offer.accept(own.nearest(space, point, element.position(), center, samplesPerLength));
                }
            }
        }
        return List.copyOf(drivers.values());
    }

    /**
     * Returns this node moved to the grid node nearest to {@code point}, with the delay from the place of the
     * measurement.
     */
    private DirichletNode nearest(
            PeriodicGrid space, double[] point, double[] measuredAt, double[] center, double samplesPerLength) {
        int[] indices = new int[point.length];
        double[] node = new double[point.length];
        for (int a = 0; a < point.length; a++) {
            double cells = space.position(a, point[a]);
            indices[a] = (int) Math.round(cells);
            node[a] = point[a] + (indices[a] - cells) * space.spacing(a);
            indices[a] = Math.floorMod(indices[a], space.points(a));
        }
        double outward = Tensors.norm(Points.between(center, node)) - Tensors.norm(Points.between(center, measuredAt));
        return new DirichletNode(
                Tensors.flat(indices, space.shape()),
                first,
                second,
                blend,
                (outward - ROUNDING * space.smallestSpacing()) * samplesPerLength,
                Tensors.norm(Points.between(measuredAt, node)));
    }

    /** Returns points, half a cell apart, on a disc that overlaps the element's neighbours. */
    private static List<double[]> patch(SensorLayout.Element element, double h) {
        List<double[]> points = new ArrayList<>();
        if (element.normal().length > 0) {
            double[][] tangents = Points.tangents(Points.unit(element.normal()));
            double reach = PATCH * Math.sqrt(Tensors.norm(element.normal())) / (h / 2);
            for (int i = -(int) reach; i <= reach; i++) {
                for (int j = -(int) reach; j <= reach; j++) {
                    if (Math.hypot(i, j) <= reach) {
                        points.add(Tensors.sum(
                                Tensors.sum(element.position(), i * h / 2, tangents[0]), j * h / 2, tangents[1]));
                    }
                }
            }
        }
        return points;
    }

    /**
     * Returns each sensor paired with itself and, in 2-D, with its nearest neighbour on either side unless that is far.
     */
    private static List<int[]> links(Sensors sensors) {
        List<int[]> links = new ArrayList<>();
        IntStream.range(0, sensors.count()).forEach(s -> links.add(new int[] {s, s}));
        if (sensors.dimension() == 3 || sensors.count() < 3) {
            return links;
        }
        double[] x = sensors.coordinates(0);
        double[] y = sensors.coordinates(1);
        List<int[]> neighbours = new ArrayList<>();
        for (int s = 0; s < x.length; s++) {
            int first = nearest(x, y, s, 0, 0);
            neighbours.add(new int[] {s, first});
            neighbours.add(new int[] {s, nearest(x, y, s, x[first] - x[s], y[first] - y[s])});
        }
        ToDoubleFunction<int[]> length = link -> Math.hypot(x[link[0]] - x[link[1]], y[link[0]] - y[link[1]]);
        double longest = GAP_IN_STEPS
                * Tensors.median(neighbours.stream().mapToDouble(length).toArray());
        neighbours.stream().filter(link -> length.applyAsDouble(link) < longest).forEach(links::add);
        return links;
    }

    /** Returns the nearest sensor that does not lie in the given direction, or the sensor itself if there is none. */
    private static int nearest(double[] x, double[] y, int sensor, double awayX, double awayY) {
        int best = sensor;
        double least = Double.POSITIVE_INFINITY;
        for (int s = 0; s < x.length; s++) {
            double dx = x[s] - x[sensor];
            double dy = y[s] - y[sensor];
            double square = dx * dx + dy * dy;
            if (square > 0 && square < least && dx * awayX + dy * awayY <= 0) {
                least = square;
                best = s;
            }
        }
        return best;
    }

    /** Interpolates a trace by a cubic. The wave is even in time. */
    private static double read(Traces traces, int sensor, double position) {
        int samples = traces.time().samples();
        int base = (int) Math.floor(position);
        double s = position - base;
        double sum = 0;
        for (int tap = -1; tap <= 2; tap++) {
            double weight = switch (tap) {
                case -1 -> -s * (s - 1) * (s - 2) / 6;
                case 0 -> (s + 1) * (s - 1) * (s - 2) / 2;
                case 1 -> -(s + 1) * s * (s - 2) / 2;
                default -> (s + 1) * s * (s - 1) / 6;
            };
            sum += weight * traces.values()[sensor * samples + Math.min(samples - 1, Math.abs(base + tap))];
        }
        return sum;
    }
}
