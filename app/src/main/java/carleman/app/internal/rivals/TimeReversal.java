package carleman.app.internal.rivals;

import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Interval;
import carleman.forward.Medium;
import carleman.forward.Sensors;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.numerics.internal.PeriodicGrid;
import carleman.numerics.internal.Tensors;
import carleman.reduction.Conditioning;
import carleman.reduction.internal.sensors.BoxLayout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleConsumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Plays the traces backwards as a Dirichlet condition in a k-space solver, inside an absorbing layer.
 *
 * <p>In 2-D, neighbouring sensors are joined into a curve, so that the wave does not leak between them. A node beside that
 * curve gets its trace shifted by the time that sound needs for the difference, which removes most of the staircase.
 */
public final class TimeReversal {
    private static final int LAYER = 24;

    /**
     * The wave has a kink where it is driven, which a Fourier grid rounds off. A driven node therefore holds the value of a
     * point this many cells farther in.
     */
    private static final double ROUNDING = 2 / (Math.PI * Math.PI);

    /** The most cells across the sensors. */
    private static final int WIDEST_2D = 700;

    private static final int WIDEST_3D = 128;

    /** A grid node that follows a blend of two sensors, {@code delay} samples later, from {@code miss} away. */
    private record Driver(int node, int first, int second, double blend, double delay, double miss) {}

    private TimeReversal() {}

    /** Reconstructs onto pixels, and tells {@code progress} the share that is done. */
    public static Image reconstruct(Traces recorded, Medium medium, Grid pixels, DoubleConsumer progress) {
        Sensors sensors = recorded.sensors();
        Grid aligned = BoxLayout.match(sensors).map(BoxLayout::grid).orElseGet(() -> gridFor(sensors, pixels));
        double h = aligned.smallestSpacing();
        double carried = medium.slowestSpeed() / (2 * h);
        // What the grid cannot carry would be aliased. Sensors on the grid itself have already sampled the wave as it
        // does.
        Traces traces = BoxLayout.match(sensors).isPresent()
                        || carried > 0.5 / recorded.time().step()
                ? recorded
                : Conditioning.NONE.withBand(0, 0.85 * carried).apply(recorded, pixels.box(), medium.fastestSpeed());
        PeriodicGrid space = Propagator.around(aligned, sensors, 2 * LAYER * h);
        TimeAxis time = traces.time();
        int steps = (int) Math.ceil(time.duration() * medium.fastestSpeed() / (Propagator.COURANT * h));
        double dt = time.duration() / steps;
        Propagator propagator = new Propagator(space, medium, dt);
        Collection<Driver> drivers =
                drivers(space, sensors, pixels.box().center(), 1 / (medium.backgroundSpeed() * time.step()));
        double[] damping = damping(space, medium.backgroundSpeed() * dt / h);
        double[] now = new double[space.size()];
        Aperture aperture = Aperture.of(sensors);
        if (aperture.surrounds()) {
            // A 2-D wave leaves a nearly level tail behind. Starting from that level, not from zero, removes an offset.
            Arrays.fill(
                    now,
                    drivers.stream()
                            .mapToDouble(d -> read(traces, d.first, time.samples() - 1))
                            .average()
                            .orElse(0));
        }
        double[] later = now.clone();
        for (int step = steps; step >= 0; step--) {
            propagator.step(now, later, 1, false);
            for (int i = 0; i < now.length; i++) {
                now[i] *= damping[i];
                later[i] *= damping[i];
            }
            double[] earlier = later;
            later = now;
            now = earlier;
            for (Driver driver : drivers) {
                double sample = step * dt / time.step() - driver.delay;
                now[driver.node] = (1 - driver.blend) * read(traces, driver.first, sample)
                        + (driver.blend == 0 ? 0 : driver.blend * read(traces, driver.second, sample));
            }
            progress.accept(1 - (double) step / steps);
        }
        double[] support = aperture.support(pixels);
        double[] values = asImage(space, now).sample(pixels.coordinates());
        Arrays.setAll(values, i -> values[i] * support[i]);
        return Image.of(pixels, values);
    }

    private static Grid gridFor(Sensors sensors, Grid pixels) {
        double[] center = pixels.box().center();
        double across = 2
                * IntStream.range(0, sensors.count())
                        .mapToDouble(s -> sensors.distance(s, center))
                        .max()
                        .orElseThrow();
        boolean planar = pixels.dimension() == 2;
        double coarsest = pixels.box().halfWidth() / (planar ? 64 : 16);
        double spacing =
                Math.max(Math.min(pixels.smallestSpacing(), coarsest), across / (planar ? WIDEST_2D : WIDEST_3D));
        return Grid.withSpacing(pixels.box(), spacing);
    }

    private static Collection<Driver> drivers(
            PeriodicGrid space, Sensors sensors, double[] center, double samplesPerLength) {
        double[][] coordinates = space.coordinates();
        int[] shape = Arrays.stream(coordinates).mapToInt(axis -> axis.length).toArray();
        Map<Integer, Driver> drivers = new TreeMap<>();
        for (int[] link : links(sensors)) {
            double[] from = sensors.position(link[0]);
            double[] to = sensors.position(link[1]);
            int pieces = 1 + (int) (8 * sensors.distance(link[0], to) / space.smallestSpacing());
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

    /** Returns each sensor paired with itself and, in 2-D, with its nearest neighbour on either side unless that is far. */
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
        double longest =
                6 * Tensors.median(neighbours.stream().mapToDouble(length).toArray());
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

    private static double[] damping(PeriodicGrid space, double courant) {
        double[][] factors = new double[space.dimension()][];
        for (int axis = 0; axis < factors.length; axis++) {
            int n = space.points(axis);
            factors[axis] = IntStream.range(0, n)
                    .mapToDouble(i -> Math.max(0, 1 - Math.min(i, n - i) / (LAYER - 2.0)))
                    .map(depth -> Math.exp(-0.5 * courant * depth * depth))
                    .toArray();
        }
        return Tensors.outer(factors, (a, b) -> a * b);
    }

    private static Image asImage(PeriodicGrid space, double[] values) {
        double[][] coordinates = space.coordinates();
        Box box = new Box(Arrays.stream(coordinates)
                .map(axis -> new Interval(axis[0], axis[axis.length - 1]))
                .toList());
        return Image.of(
                Grid.of(
                        box,
                        Arrays.stream(coordinates).mapToInt(axis -> axis.length).toArray()),
                values);
    }
}
