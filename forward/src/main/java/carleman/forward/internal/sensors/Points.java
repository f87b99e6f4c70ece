package carleman.forward.internal.sensors;

import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Interval;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Arithmetic on positions and directions. */
public final class Points {
    private Points() {}

    public static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int axis = 0; axis < a.length; axis++) {
            sum += a[axis] * b[axis];
        }
        return sum;
    }

    /** Returns the step from one point to another. */
    public static double[] between(double[] from, double[] to) {
        return Tensors.sum(to, -1, from);
    }

    public static double[] unit(double[] direction) {
        return Tensors.scaled(1 / Tensors.norm(direction), direction);
    }

    /** Returns orthonormal directions across a unit normal. Where they can, they follow the coordinate axes. */
    public static double[][] tangents(double[] normal) {
        if (normal.length == 2) {
            return new double[][] {{-normal[1], normal[0]}};
        }
        int least = IntStream.range(0, 3)
                .reduce((a, b) -> Math.abs(normal[b]) < Math.abs(normal[a]) ? b : a)
                .orElseThrow();
        double[] axis = new double[3];
        axis[least] = 1;
        double[] first = unit(Tensors.sum(axis, -normal[least], normal));
        double[] second = new double[3];
        Arrays.setAll(second, a -> normal[(a + 1) % 3] * first[(a + 2) % 3] - normal[(a + 2) % 3] * first[(a + 1) % 3]);
        return new double[][] {first, second};
    }

    /** Returns the distance from a point to the nearest point of a box, which is 0 inside. */
    public static double nearest(Box box, double[] point) {
        return fromBox(box, point, -1);
    }

    /** Returns the distance from a point to the farthest corner of a box. */
    public static double farthest(Box box, double[] point) {
        return fromBox(box, point, 1);
    }

    private static double fromBox(Box box, double[] point, int side) {
        double square = 0;
        for (int axis = 0; axis < box.dimension(); axis++) {
            Interval range = box.axis(axis);
            double along = Math.max(0, Math.abs(point[axis] - range.center()) + side * range.length() / 2);
            square += along * along;
        }
        return Math.sqrt(square);
    }

    /** Returns the smallest box that holds two. */
    public static Box union(Box a, Box b) {
        return new Box(IntStream.range(0, a.dimension())
                .mapToObj(axis -> new Interval(
                        Math.min(a.axis(axis).low(), b.axis(axis).low()),
                        Math.max(a.axis(axis).high(), b.axis(axis).high())))
                .toList());
    }

    /**
     * Returns the smallest box that holds the chosen points of a grid, given by their flat indices, and their neighbours.
     */
    public static Optional<Box> bounds(Grid grid, IntPredicate chosen) {
        int[] shape = grid.shape();
        List<int[]> found = IntStream.range(0, Tensors.size(shape))
                .filter(chosen)
                .mapToObj(i -> Tensors.indices(i, shape))
                .toList();
        double[][] coordinates = grid.coordinates();
        return found.isEmpty()
                ? Optional.empty()
                : Optional.of(new Box(IntStream.range(0, shape.length)
                        .mapToObj(a -> {
                            IntSummaryStatistics range = found.stream()
                                    .mapToInt(indices -> indices[a])
                                    .summaryStatistics();
                            return new Interval(
                                    coordinates[a][Math.max(0, range.getMin() - 1)],
                                    coordinates[a][Math.min(shape[a] - 1, range.getMax() + 1)]);
                        })
                        .toList()));
    }

    /** Returns a box with a margin on every side. */
    public static Box grown(Box box, double margin) {
        return new Box(box.axes().stream()
                .map(a -> new Interval(a.low() - margin, a.high() + margin))
                .toList());
    }
}
