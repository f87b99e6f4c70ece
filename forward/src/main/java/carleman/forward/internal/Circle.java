package carleman.forward.internal;

import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A circle on which sensors lie.
 *
 * @param angles the angle of each sensor, counter-clockwise from +x
 */
public record Circle(double[] center, double radius, double[] angles) {
    /** Sensors count as lying on the circle if their offsets turn the shortest wave by less than this many radians. */
    private static final double ROUNDNESS = 1e-3;

    /** Sensors whose radius is more than this many times their extent lie on a line, or nearly so. */
    private static final double FLATTEST = 2;

    /** Returns the circle through points in a plane, if they lie on one for waves up to a wave number. */
    public static Optional<Circle> through(double[][] points, double highest) {
        if (points[0].length != 2) {
            return Optional.empty();
        }
        double[] first = points[0];
        double[] a = greatest(points, p -> Math.hypot(p[0] - first[0], p[1] - first[1]));
        double ax = a[0] - first[0];
        double ay = a[1] - first[1];
        double[] b = greatest(points, p -> Math.abs(ax * (p[1] - first[1]) - ay * (p[0] - first[0])));
        double bx = b[0] - first[0];
        double by = b[1] - first[1];
        double area = 2 * (ax * by - ay * bx);
        double x = (by * (ax * ax + ay * ay) - ay * (bx * bx + by * by)) / area;
        double y = (ax * (bx * bx + by * by) - bx * (ax * ax + ay * ay)) / area;
        double[] center = {first[0] + x, first[1] + y};
        double radius = Math.hypot(x, y);
        boolean fits = radius < FLATTEST * Math.hypot(ax, ay)
                && Arrays.stream(points)
                        .allMatch(p -> Math.abs(Math.hypot(p[0] - center[0], p[1] - center[1]) - radius) * highest
                                < ROUNDNESS);
        return fits
                ? Optional.of(new Circle(
                        center,
                        radius,
                        Arrays.stream(points)
                                .mapToDouble(p -> Math.atan2(p[1] - center[1], p[0] - center[0]))
                                .toArray()))
                : Optional.empty();
    }

    private static double[] greatest(double[][] points, ToDoubleFunction<double[]> measure) {
        return points[
                Tensors.greatest(Arrays.stream(points).mapToDouble(measure).toArray())];
    }

    /** Returns the coordinates of a grid relative to the centre. */
    double[][] relative(double[][] coordinates) {
        return IntStream.range(0, 2)
                .mapToObj(axis -> Arrays.stream(coordinates[axis])
                        .map(x -> x - center[axis])
                        .toArray())
                .toArray(double[][]::new);
    }

    /** Returns the greatest distance of a grid's nodes from the centre. */
    public double reach(double[][] coordinates) {
        double[][] relative = relative(coordinates);
        return Math.hypot(Tensors.maxAbs(relative[0]), Tensors.maxAbs(relative[1]));
    }
}
