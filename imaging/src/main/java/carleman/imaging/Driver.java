package carleman.imaging;

import carleman.forward.Sensors;
import carleman.forward.Traces;
import carleman.numerics.internal.PeriodicGrid;
import carleman.numerics.internal.Tensors;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** A grid node that follows a blend of two sensors, {@code delay} samples later, from {@code miss} away. */
record Driver(int node, int first, int second, double blend, double delay, double miss) {
    /**
     * The wave has a kink where it is driven, which a Fourier grid rounds off. A driven node therefore holds the value
     * of a point this many cells farther in.
     */
    private static final double ROUNDING = 2 / (Math.PI * Math.PI);

    /** The curve between two sensors is tried at this many points a cell, so that no node along it is missed. */
    private static final int PIECES_PER_CELL = 8;

    /** Neighbours this many times as far apart as usual have a gap between them, and are not joined. */
    private static final int GAP_IN_STEPS = 6;

    /** Returns this node's value at a time that is measured in samples. */
    double value(Traces traces, double sample) {
        return (1 - blend) * read(traces, first, sample - delay)
                + (blend == 0 ? 0 : blend * read(traces, second, sample - delay));
    }

    /** Returns the driven nodes of a grid, whose samples are {@code 1 / samplesPerLength} of travel apart. */
    static List<Driver> along(PeriodicGrid space, Sensors sensors, double[] center, double samplesPerLength) {
        double[][] coordinates = space.coordinates();
        int[] shape = space.shape();
        Map<Integer, Driver> drivers = new TreeMap<>();
        for (int[] link : links(sensors)) {
            double[] from = sensors.position(link[0]);
            double[] to = sensors.position(link[1]);
            int pieces = 1 + (int) (PIECES_PER_CELL * sensors.distance(link[0], to) / space.smallestSpacing());
            for (int piece = 0; piece <= pieces; piece++) {
                double blend = link[0] == link[1] ? 0 : (double) piece / pieces;
                int[] indices = new int[shape.length];
                double miss = 0;
                double outward = 0;
                double range = Double.MIN_NORMAL;
                for (int a = 0; a < shape.length; a++) {
                    double x = from[a] + blend * (to[a] - from[a]);
                    indices[a] = (int) Math.round(space.position(a, x));
                    miss += Math.pow(coordinates[a][indices[a]] - x, 2);
                    outward += (coordinates[a][indices[a]] - x) * (x - center[a]);
                    range += (x - center[a]) * (x - center[a]);
                }
                Driver driver = new Driver(
                        Tensors.flat(indices, shape),
                        link[0],
                        link[1],
                        blend,
                        (outward / Math.sqrt(range) - ROUNDING * space.smallestSpacing()) * samplesPerLength,
                        miss);
                drivers.merge(driver.node, driver, (a, b) -> a.miss <= b.miss ? a : b);
            }
        }
        return List.copyOf(drivers.values());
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

    /** Returns the nearest other sensor that does not lie in the given direction, or the sensor itself. */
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
