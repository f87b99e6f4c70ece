package carleman.forward.internal.sensors;

import carleman.forward.Box;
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
 * Sensors that stand on the boundary points of a uniform grid, in any order.
 *
 * @param sensorAt the sensor at each [side][point], or −1 where there is none
 */
public record BoxLayout(Sensors sensors, Grid grid, int[][] sensorAt) implements SensorLayout {
    /** The share of the points that may lack a sensor. */
    private static final double MOST_MISSING = 0.1;

    /** Coordinates that differ by less than this share of the box's side are the same one, rounded. */
    private static final double SAME_COORDINATE = 1e-5;

    /** How far a sensor may lie from its point, in cells. */
    private static final double LARGEST_MISS = 0.02;

    /** Returns the layout, if the sensors have one. */
    static Optional<BoxLayout> match(Sensors sensors) {
        List<Interval> axes = new ArrayList<>();
        List<Integer> counts = new ArrayList<>();
        for (int axis = 0; axis < sensors.dimension(); axis++) {
            double[] sorted = sensors.coordinates(axis);
            Arrays.sort(sorted);
            double length = sorted[sorted.length - 1] - sorted[0];
            double[] steps = IntStream.range(1, sorted.length)
                    .mapToDouble(i -> sorted[i] - sorted[i - 1])
                    .filter(step -> step > SAME_COORDINATE * length)
                    .toArray();
            if (steps.length < 3) {
                return Optional.empty();
            }
            axes.add(new Interval(sorted[0], sorted[sorted.length - 1]));
            counts.add((int) Math.round(length / Tensors.median(steps)) + 1);
        }
        Grid grid = new Grid(new Box(axes), counts);
        if ((double) grid.size() / Collections.min(counts) > sensors.count()) {
            return Optional.empty();
        }
        int[][] sensorAt = new int[2 * grid.dimension()][];
        for (int side = 0; side < sensorAt.length; side++) {
            sensorAt[side] = new int[grid.sidePoints(side)];
            Arrays.fill(sensorAt[side], -1);
        }
        for (int sensor = 0; sensor < sensors.count(); sensor++) {
            if (!place(grid, sensors.position(sensor), sensor, sensorAt)) {
                return Optional.empty();
            }
        }
        BoxLayout layout = new BoxLayout(sensors, grid, sensorAt);
        return layout.missing() <= MOST_MISSING * sensors.count() ? Optional.of(layout) : Optional.empty();
    }

    private static boolean place(Grid grid, double[] position, int sensor, int[][] sensorAt) {
        int[] indices = new int[position.length];
        for (int axis = 0; axis < position.length; axis++) {
            double cells = (position[axis] - grid.box().axis(axis).low()) / grid.spacing(axis);
            indices[axis] = (int) Math.round(cells);
            if (Math.abs(cells - indices[axis]) > LARGEST_MISS) {
                return false;
            }
        }
        boolean placed = false;
        for (int side = 0; side < sensorAt.length; side++) {
            if (indices[side / 2] == side % 2 * (grid.points(side / 2) - 1)) {
                int[] onSide = indices.clone();
                onSide[side / 2] = 0;
                sensorAt[side][Tensors.flat(onSide, sideShape(grid, side))] = sensor;
                placed = true;
            }
        }
        return placed;
    }

    private static int[] sideShape(Grid grid, int side) {
        int[] shape = grid.shape();
        shape[side / 2] = 1;
        return shape;
    }

    @Override
    public List<Element> elements() {
        List<Element> elements = new ArrayList<>();
        for (int side = 0; side < sensorAt.length; side++) {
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
        return true;
    }

    @Override
    public boolean hasOppositeViews() {
        return true;
    }

    @Override
    public boolean encloses(double[] point) {
        for (int axis = 0; axis < point.length; axis++) {
            Interval range = grid.box().axis(axis);
            if (Math.abs(point[axis] - range.center()) >= range.length() * (0.5 - 1e-9)) {
                return false;
            }
        }
        return true;
    }

    @Override
    public Optional<Grid> pixels() {
        return Optional.of(grid);
    }

    /** Returns the number of points without a sensor. */
    public int missing() {
        return (int) Arrays.stream(sensorAt)
                .flatMapToInt(Arrays::stream)
                .filter(s -> s < 0)
                .count();
    }

    /**
     * Sorts an array [sensor, time] into the sides. A point without a sensor gets the mean of its nearest neighbours.
     */
    public double[][] sides(double[] traces, int samples) {
        double[][] sides = new double[sensorAt.length][];
        for (int side = 0; side < sides.length; side++) {
            sides[side] = new double[sensorAt[side].length * samples];
            for (int point = 0; point < sensorAt[side].length; point++) {
                List<Integer> nearest = nearest(side, point);
                for (int sensor : nearest) {
                    Kernels.FASTEST.add(
                            samples, 1.0 / nearest.size(), traces, sensor * samples, sides[side], point * samples);
                }
            }
        }
        return sides;
    }

    private List<Integer> nearest(int side, int point) {
        int[] shape = sideShape(grid, side);
        List<Integer> found = new ArrayList<>();
        if (sensorAt[side][point] >= 0) {
            found.add(sensorAt[side][point]);
        }
        for (int reach = 1; found.isEmpty() && reach < Collections.max(grid.counts()); reach++) {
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
