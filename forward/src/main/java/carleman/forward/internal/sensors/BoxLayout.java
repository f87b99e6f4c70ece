package carleman.forward.internal.sensors;

import carleman.forward.Box;
import carleman.forward.CauchyData;
import carleman.forward.Grid;
import carleman.forward.Interval;
import carleman.forward.Sensors;
import carleman.numerics.internal.Kernels;
import carleman.numerics.internal.Tensors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Sensors that stand on the boundary points of a uniform grid, in any order, on two or more of its sides.
 *
 * @param sensorAt the sensor at each [side][point], or −1 where there is none
 * @param sides those on which most points have a sensor; the rest are open
 */
public record BoxLayout(Sensors sensors, Grid grid, int[][] sensorAt, List<Integer> sides) implements SensorLayout {
    /** A side on which a smaller fraction of the points has a sensor is open. */
    private static final double LEAST_FILLED = 0.55;

    /** A side may have at most this many points for each sensor of the box. */
    private static final double MOST_VACANCY = 4;

    /** How far a sensor may lie from its point, in cells. */
    private static final double LARGEST_MISS = 0.02;

    /** Returns the layout, if the sensors have one. */
    static Optional<BoxLayout> match(Sensors sensors) {
        return gridOf(sensors).flatMap(grid -> on(grid, sensors)).filter(box -> box.sides.size() > 1);
    }

    private static Optional<BoxLayout> on(Grid grid, Sensors sensors) {
        int[][] sensorAt = new int[2 * grid.dimension()][];
        for (int side = 0; side < sensorAt.length; side++) {
            sensorAt[side] = new int[grid.sidePoints(side)];
            Arrays.fill(sensorAt[side], -1);
        }
        for (int sensor = 0; sensor < sensors.count(); sensor++) {
            int[] points = pointsOnSides(grid, sensors.position(sensor));
            if (Arrays.stream(points).allMatch(point -> point < 0)) {
                return Optional.empty();
            }
            for (int side = 0; side < points.length; side++) {
                if (points[side] >= 0) {
                    sensorAt[side][points[side]] = sensor;
                }
            }
        }
        List<Integer> sides = IntStream.range(0, sensorAt.length)
                .filter(side -> isFilled(sideShape(grid, side), sensorAt[side]))
                .boxed()
                .toList();
        return Optional.of(new BoxLayout(sensors, grid, sensorAt, sides));
    }

    /** The edge of a side is not counted, because the adjacent sides fill it. */
    private static boolean isFilled(int[] shape, int[] sensorAt) {
        return IntStream.range(0, sensorAt.length)
                        .filter(point -> {
                            int[] indices = Tensors.indices(point, shape);
                            return IntStream.range(0, shape.length)
                                    .allMatch(a -> shape[a] < 3 || indices[a] % (shape[a] - 1) > 0);
                        })
                        .map(point -> sensorAt[point] < 0 ? 0 : 1)
                        .average()
                        .orElseThrow()
                >= LEAST_FILLED;
    }

    private static Optional<Grid> gridOf(Sensors sensors) {
        List<Interval> axes = new ArrayList<>();
        double[] spacings = new double[sensors.dimension()];
        for (int axis = 0; axis < spacings.length; axis++) {
            double[] sorted = sensors.coordinates(axis);
            Arrays.sort(sorted);
            double length = sorted[sorted.length - 1] - sorted[0];
            double[] steps = IntStream.range(1, sorted.length)
                    .mapToDouble(i -> sorted[i] - sorted[i - 1])
                    .filter(step -> step > Raster.SAME_COORDINATE * length)
                    .toArray();
            if (steps.length == 0 || steps.length == 2) {
                return Optional.empty();
            }
            axes.add(new Interval(sorted[0], sorted[sorted.length - 1]));
            spacings[axis] = steps.length == 1 ? 0 : Tensors.median(steps);
        }
        // If only two opposite sides have sensors, the spacing between them is unknown, and is taken to be that along
        // the sides.
        double widest = Tensors.maxAbs(spacings);
        if (Arrays.stream(spacings).filter(spacing -> spacing == 0).count() > 1) {
            return Optional.empty();
        }
        List<Integer> counts = IntStream.range(0, spacings.length)
                .mapToObj(a -> (int) Math.min(
                        1e9, Math.rint(axes.get(a).length() / (spacings[a] == 0 ? widest : spacings[a])) + 1))
                .toList();
        return Collections.min(counts) < 4
                ? Optional.empty()
                : Optional.of(new Grid(new Box(axes), counts))
                        .filter(grid ->
                                (double) grid.size() / Collections.min(counts) <= MOST_VACANCY * sensors.count());
    }

    /** Returns a position's point on each side of a grid, or −1 for a side on which it does not stand. */
    private static int[] pointsOnSides(Grid grid, double[] position) {
        int[] points = new int[2 * position.length];
        Arrays.fill(points, -1);
        int[] indices = new int[position.length];
        for (int axis = 0; axis < position.length; axis++) {
            double cells = (position[axis] - grid.box().axis(axis).low()) / grid.spacing(axis);
            indices[axis] = (int) Math.round(cells);
            if (Math.abs(cells - indices[axis]) > LARGEST_MISS) {
                return points;
            }
        }
        for (int side = 0; side < points.length; side++) {
            if (indices[side / 2] == side % 2 * (grid.points(side / 2) - 1)) {
                int[] onSide = indices.clone();
                onSide[side / 2] = 0;
                points[side] = Tensors.flat(onSide, sideShape(grid, side));
            }
        }
        return points;
    }

    private static int[] sideShape(Grid grid, int side) {
        int[] shape = grid.shape();
        shape[side / 2] = 1;
        return shape;
    }

    @Override
    public List<Element> elements() {
        List<Element> elements = new ArrayList<>();
        for (int side : sides) {
            int[] shape = sideShape(grid, side);
            for (int point = 0; point < sensorAt[side].length; point++) {
                int[] indices = Tensors.indices(point, shape);
                double[] normal = new double[shape.length];
                normal[side / 2] = side % 2 * 2 - 1;
                for (int axis = 0; axis < shape.length; axis++) {
                    if (axis != side / 2) {
                        normal[side / 2] *= grid.spacing(axis) * (indices[axis] % (shape[axis] - 1) == 0 ? 0.5 : 1);
                    }
                }
                int sensor = sensorAt[side][point];
                if (sensor >= 0) {
                    elements.add(new Element(sensor, sensors.position(sensor), normal));
                }
            }
        }
        return elements;
    }

    @Override
    public boolean surrounds() {
        return true;
    }

    @Override
    public boolean isClosed() {
        return sides.size() == sensorAt.length;
    }

    @Override
    public boolean hasOppositeViews() {
        return sides.stream().anyMatch(side -> sides.contains(side ^ 1));
    }

    @Override
    public boolean encloses(double[] point) {
        for (int side : sides) {
            Interval range = grid.box().axis(side / 2);
            if ((side % 2 * 2 - 1) * (point[side / 2] - range.center()) >= range.length() * (0.5 - 1e-9)) {
                return false;
            }
        }
        return true;
    }

    @Override
    public String describe() {
        return isClosed() ? "a box" : sides.size() + " of the " + sensorAt.length + " sides of a box";
    }

    @Override
    public Optional<Grid> pixels() {
        return Optional.of(grid);
    }

    /** Returns the number of points without a sensor, open sides apart. */
    public int missing() {
        return (int) sides.stream()
                .flatMapToInt(side -> Arrays.stream(sensorAt[side]))
                .filter(s -> s < 0)
                .count();
    }

    /** Returns the traces [sensor, time] that the sensors record of a wave on their box. */
    public double[] tracesOf(CauchyData wave) {
        int samples = wave.time().samples();
        double[] traces = new double[sensors.count() * samples];
        for (int sensor = 0; sensor < sensors.count(); sensor++) {
            int[] points = pointsOnSides(grid, sensors.position(sensor));
            int side = IntStream.range(0, points.length)
                    .filter(s -> points[s] >= 0)
                    .findFirst()
                    .orElseThrow();
            System.arraycopy(wave.dirichlet(side), points[side] * samples, traces, sensor * samples, samples);
        }
        return traces;
    }

    /**
     * Sorts an array [sensor, time] into the sides. A point without a sensor gets the mean of its nearest neighbours,
     * or on an open side zero.
     */
    public double[][] onSides(double[] traces, int samples) {
        double[][] values = new double[sensorAt.length][];
        for (int side = 0; side < values.length; side++) {
            values[side] = new double[sensorAt[side].length * samples];
            for (int point = 0; point < sensorAt[side].length; point++) {
                List<Integer> nearest = nearest(side, point);
                for (int sensor : nearest) {
                    Kernels.FASTEST.add(
                            samples, 1.0 / nearest.size(), traces, sensor * samples, values[side], point * samples);
                }
            }
        }
        return values;
    }

    private List<Integer> nearest(int side, int point) {
        int[] shape = sideShape(grid, side);
        List<Integer> found = new ArrayList<>();
        if (sensorAt[side][point] >= 0) {
            found.add(sensorAt[side][point]);
        }
        for (int reach = 1;
                found.isEmpty() && sides.contains(side) && reach < Collections.max(grid.counts());
                reach++) {
            for (int direction = 0; direction < 2 * shape.length; direction++) {
                int[] indices = Tensors.indices(point, shape);
                int axis = direction / 2;
                indices[axis] += direction % 2 == 0 ? -reach : reach;
                if (indices[axis] >= 0
                        && indices[axis] < shape[axis]
                        && sensorAt[side][Tensors.flat(indices, shape)] >= 0) {
                    found.add(sensorAt[side][Tensors.flat(indices, shape)]);
                }
            }
        }
        return found;
    }
}
