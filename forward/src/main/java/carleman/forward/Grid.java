package carleman.forward;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** Uniform points in a box, with both ends of each axis included: pixels, or the sensors on its sides. */
public record Grid(Box box, List<Integer> counts) {
    /** Checks that every axis has at least two points. */
    public Grid {
        counts = List.copyOf(counts);
        if (counts.size() != box.dimension() || counts.stream().anyMatch(count -> count < 2)) {
            throw new IllegalArgumentException(
                    "a grid needs 2 or more points on each of its " + box.dimension() + " axes, but got " + counts);
        }
    }

    /** Returns the grid with one count for all axes, or one for each. */
    public static Grid of(Box box, int... counts) {
        return new Grid(
                box,
                counts.length == 1
                        ? Collections.nCopies(box.dimension(), counts[0])
                        : Arrays.stream(counts).boxed().toList());
    }

    /** Returns the coarsest grid whose spacing is at most {@code spacing} on every axis. */
    public static Grid withSpacing(Box box, double spacing) {
        return new Grid(
                box,
                box.axes().stream()
                        .map(axis -> (int) Math.min(1e9, Math.ceil(axis.length() / spacing - 1e-9) + 1))
                        .toList());
    }

    /** Returns 2 or 3. */
    public int dimension() {
        return counts.size();
    }

    /** Returns the number of points along an axis. */
    public int points(int axis) {
        return counts.get(axis);
    }

    /** Returns the number of points along each axis. */
    public int[] shape() {
        return counts.stream().mapToInt(Integer::intValue).toArray();
    }

    /** Returns the number of points in all, or the largest long if there are more. */
    public long size() {
        return (long) counts.stream().mapToDouble(Integer::doubleValue).reduce(1, (a, b) -> a * b);
    }

    /** Returns the distance between neighbours along an axis. */
    public double spacing(int axis) {
        return box.axis(axis).length() / (points(axis) - 1);
    }

    /** Returns the smallest of the spacings. */
    public double smallestSpacing() {
        return IntStream.range(0, dimension()).mapToDouble(this::spacing).min().orElseThrow();
    }

    /** Returns the ascending coordinates along each axis. */
    public double[][] coordinates() {
        double[][] coordinates = new double[dimension()][];
        for (int axis = 0; axis < dimension(); axis++) {
            Interval range = box.axis(axis);
            int last = points(axis) - 1;
            coordinates[axis] = new double[last + 1];
            Arrays.setAll(coordinates[axis], i -> i == last ? range.high() : range.low() + range.length() * i / last);
        }
        return coordinates;
    }

    /** Returns the {@link #coordinates} of one side, of x−, x+, y−, y+, z−, z+: a single one along its normal. */
    public double[][] side(int side) {
        double[][] coordinates = coordinates();
        Interval normal = box.axis(side / 2);
        coordinates[side / 2] = new double[] {side % 2 == 0 ? normal.low() : normal.high()};
        return coordinates;
    }

    /** Returns the number of points on one side, corners included. */
    public int sidePoints(int side) {
        return Math.toIntExact(size() / points(side / 2));
    }
}
