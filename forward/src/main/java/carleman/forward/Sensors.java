package carleman.forward;

import carleman.numerics.internal.Tensors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The positions of point sensors, in the order of their traces. */
public final class Sensors {
    private final double[][] positions;

    private Sensors(double[][] positions) {
        this.positions = positions;
    }

    /** Returns sensors at the given positions, [sensor][2 or 3]. */
    public static Sensors at(double[]... positions) {
        if (positions.length == 0 || positions[0].length < 2 || positions[0].length > 3) {
            throw new IllegalArgumentException("sensors need at least one position, of 2 or 3 coordinates");
        }
        double[][] copy = new double[positions.length][];
        for (int i = 0; i < copy.length; i++) {
            Tensors.require("the position of sensor " + i, positions[i], positions[0].length);
            copy[i] = positions[i].clone();
        }
        return new Sensors(copy);
    }

    /** Returns a full ring about the origin, counter-clockwise from +x. */
    public static Sensors ring(double radius, int count) {
        return arc(new double[2], radius, 0, 2 * Math.PI / count, count);
    }

    /** Returns an arc. Angles are in radians, counter-clockwise from +x; a negative step runs clockwise. */
    public static Sensors arc(double[] center, double radius, double firstAngle, double step, int count) {
        if (!(radius > 0)) {
            throw new IllegalArgumentException("the radius must be positive, not " + radius);
        }
        double[][] positions = new double[count][];
        Arrays.setAll(positions, i -> new double[] {
            center[0] + radius * Math.cos(firstAngle + i * step), center[1] + radius * Math.sin(firstAngle + i * step)
        });
        return at(positions);
    }

    /**
     * Returns sensors spread evenly over a sphere or a bowl, on a spiral from its lowest point upward. Sensor i stands
     * at the height below which lies the share (i + ½) / count of the area, and i + ½ golden angles counter-clockwise
     * from +x.
     *
     * @param opening the angle that the bowl spans from rim to rim: π for a hemisphere, 2π for a sphere
     */
    public static Sensors bowl(double[] center, double radius, double opening, int count) {
        if (!(radius > 0 && opening > 0 && opening <= 2 * Math.PI * (1 + 1e-9))) {
            throw new IllegalArgumentException(String.format(
                    Locale.ROOT,
                    "a bowl needs a positive radius and an opening of up to 360°, but got %.4g and %.0f°. Bare angles are radians.",
                    radius,
                    Math.toDegrees(opening)));
        }
        double[][] positions = new double[count][];
        Arrays.setAll(positions, i -> {
            double z = (1 - Math.cos(opening / 2)) * (i + 0.5) / count - 1;
            double across = radius * Math.sqrt(1 - z * z);
            double angle = Math.PI * (3 - Math.sqrt(5)) * (i + 0.5);
            return new double[] {
                center[0] + across * Math.cos(angle), center[1] + across * Math.sin(angle), center[2] + radius * z
            };
        });
        return at(positions);
    }

    /** Returns evenly spaced sensors on a segment, both ends included. */
    public static Sensors line(double[] from, double[] to, int count) {
        double[][] positions = new double[count][from.length];
        for (int i = 0; i < count; i++) {
            for (int axis = 0; axis < from.length; axis++) {
                positions[i][axis] = from[axis] + (to[axis] - from[axis]) * i / Math.max(1, count - 1);
            }
        }
        return at(positions);
    }

    /** Returns the points on the sides of a grid, in the order of {@link CauchyData}. */
    public static Sensors onBoundary(Grid grid) {
        return onSides(grid, IntStream.range(0, 2 * grid.dimension()).toArray());
    }

    /** Returns the points on some sides of a grid, which are numbered as in {@link CauchyData}. */
    public static Sensors onSides(Grid grid, int... sides) {
        List<double[]> positions = new ArrayList<>();
        for (int side : sides) {
            double[][] coordinates = grid.side(side);
            int[] shape = grid.shape();
            shape[side / 2] = 1;
            for (int point = 0; point < Tensors.size(shape); point++) {
                int[] indices = Tensors.indices(point, shape);
                double[] position = new double[shape.length];
                Arrays.setAll(position, axis -> coordinates[axis][indices[axis]]);
                positions.add(position);
            }
        }
        return at(positions.toArray(double[][]::new));
    }

    /** Returns the number of sensors. */
    public int count() {
        return positions.length;
    }

    /** Returns 2 or 3. */
    public int dimension() {
        return positions[0].length;
    }

    /** Returns the position of a sensor. */
    public double[] position(int sensor) {
        return positions[sensor].clone();
    }

    /** Returns the distance from a sensor to a point. */
    public double distance(int sensor, double[] point) {
        double square = 0;
        for (int axis = 0; axis < point.length; axis++) {
            square += (positions[sensor][axis] - point[axis]) * (positions[sensor][axis] - point[axis]);
        }
        return Math.sqrt(square);
    }

    /** Returns one coordinate of every sensor. */
    public double[] coordinates(int axis) {
        return Arrays.stream(positions).mapToDouble(position -> position[axis]).toArray();
    }

    /** Returns the sensors with these indices, in this order. */
    public Sensors select(int... sensors) {
        return at(Arrays.stream(sensors).mapToObj(i -> positions[i]).toArray(double[][]::new));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Sensors that && Arrays.deepEquals(positions, that.positions);
    }

    @Override
    public int hashCode() {
        return Arrays.deepHashCode(positions);
    }
}
