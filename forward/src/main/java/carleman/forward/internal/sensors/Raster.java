package carleman.forward.internal.sensors;

import carleman.forward.Box;
import carleman.forward.Sensors;
import carleman.numerics.internal.Tensors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Sensors in a coordinate plane, or in 2-D on such a line, that stand in rows and columns. Some points may be vacant.
 *
 * @param normal the axis across the plane
 * @param coordinates those of the rows and columns, ascending, and a single one along the normal
 * @param sensors the sensors that belong to it
 * @param places for each of those, its index along each axis
 */
public record Raster(int normal, double[][] coordinates, int[] sensors, int[][] places) {
    /** Coordinates that differ by less than this fraction of the sensors' extent are the same one, rounded. */
    static final double SAME_COORDINATE = 1e-5;

    /**
     * Sensors are not treated as a raster if its rows and columns have this many times more points than there are
     * sensors.
     */
    private static final int MOST_VACANCY = 2;

    /** Steps that differ from their mean by less than this share are even. */
    private static final double EVENNESS = 0.01;

    /**
     * Returns rasters that together hold each sensor once, or an empty list if that takes more rasters than a box has
     * sides.
     */
    static List<Raster> cover(Sensors all) {
        int dimension = all.dimension();
        double[][] positions = SensorLayout.positions(all);
        double slack =
                SAME_COORDINATE * SensorLayout.distances(all, positions[0]).getMax();
        List<Raster> rasters = new ArrayList<>();
        BitSet left = new BitSet();
        left.set(0, all.count());
        while (!left.isEmpty() && rasters.size() < 2 * dimension) {
            int normal = 0;
            int[] plane = new int[0];
            for (int axis = 0; axis < dimension; axis++) {
                for (int[] level : levels(positions, left.stream().toArray(), axis, slack)) {
                    if (level.length > plane.length) {
                        normal = axis;
                        plane = level;
                    }
                }
            }
            Raster raster = of(positions, plane, normal, slack);
            if (Arrays.stream(raster.shape()).asDoubleStream().reduce(1, (a, b) -> a * b)
                    > MOST_VACANCY * plane.length) {
                return List.of();
            }
            rasters.add(raster);
            Arrays.stream(plane).forEach(left::clear);
        }
        return left.isEmpty() ? rasters : List.of();
    }

    private static Raster of(double[][] positions, int[] members, int normal, double slack) {
        int dimension = positions[0].length;
        double[][] coordinates = new double[dimension][];
        int[][] places = new int[positions.length][dimension];
        for (int axis = 0; axis < dimension; axis++) {
            List<int[]> levels = levels(positions, members, axis, slack);
            coordinates[axis] = new double[levels.size()];
            for (int index = 0; index < levels.size(); index++) {
                coordinates[axis][index] = positions[levels.get(index)[0]][axis];
                for (int sensor : levels.get(index)) {
                    places[sensor][axis] = index;
                }
            }
        }
        return new Raster(
                normal,
                coordinates,
                members,
                Arrays.stream(members).mapToObj(s -> places[s]).toArray(int[][]::new));
    }

    /** Groups sensors by one coordinate, in ascending order. */
    private static List<int[]> levels(double[][] positions, int[] members, int axis, double slack) {
        int[] sorted = Arrays.stream(members)
                .boxed()
                .sorted(Comparator.comparingDouble(s -> positions[s][axis]))
                .mapToInt(Integer::intValue)
                .toArray();
        List<int[]> levels = new ArrayList<>();
        int start = 0;
        for (int i = 1; i <= sorted.length; i++) {
            if (i == sorted.length || positions[sorted[i]][axis] - positions[sorted[start]][axis] > slack) {
                levels.add(Arrays.copyOfRange(sorted, start, i));
                start = i;
            }
        }
        return levels;
    }

    public int[] shape() {
        return Arrays.stream(coordinates).mapToInt(axis -> axis.length).toArray();
    }

    /** Returns the mean step along an axis of the plane. */
    public double pitch(int axis) {
        double[] along = coordinates[axis];
        return (along[along.length - 1] - along[0]) / (along.length - 1);
    }

    /** Returns the length or area that each point stands for. */
    public double cell() {
        return alongPlane().mapToDouble(this::pitch).reduce(1, (a, b) -> a * b);
    }

    /** Returns, for each axis, how far apart a sensor and a point of a box can be along it. */
    public double[] separations(Box box) {
        return IntStream.range(0, coordinates.length)
                .mapToDouble(a -> Math.max(
                        box.axis(a).high() - coordinates[a][0],
                        coordinates[a][coordinates[a].length - 1] - box.axis(a).low()))
                .toArray();
    }

    /** Returns whether the rows and columns are evenly spaced, with one sensor at each point. */
    boolean isUniform() {
        int[] shape = shape();
        return Tensors.size(shape) == sensors.length
                && Arrays.stream(places)
                                .mapToInt(place -> Tensors.flat(place, shape))
                                .distinct()
                                .count()
                        == sensors.length
                && alongPlane()
                        .allMatch(axis -> shape[axis] > 1
                                && IntStream.range(1, shape[axis])
                                        .allMatch(i ->
                                                Math.abs((coordinates[axis][i] - coordinates[axis][i - 1]) / pitch(axis)
                                                                - 1)
                                                        < EVENNESS));
    }

    /** Returns the axes that lie in the plane. */
    public IntStream alongPlane() {
        return IntStream.range(0, coordinates.length).filter(axis -> axis != normal);
    }
}
