package carleman.forward;

import java.util.ArrayList;
import java.util.List;

/** The domain Ω: a rectangle or a cuboid, given by its extent along x, y and possibly z. */
public record Box(List<Interval> axes) {
    /** Checks that there are two or three axes. */
    public Box {
        axes = List.copyOf(axes);
        if (axes.size() != 2 && axes.size() != 3) {
            throw new IllegalArgumentException("a box has 2 or 3 axes, not " + axes.size());
        }
    }

    /** Returns the box with the bounds xLow, xHigh, yLow, yHigh and, in 3-D, zLow, zHigh. */
    public static Box of(double... bounds) {
        if (bounds.length % 2 != 0) {
            throw new IllegalArgumentException("a box needs two bounds for each axis");
        }
        List<Interval> axes = new ArrayList<>();
        for (int i = 0; i < bounds.length; i += 2) {
            axes.add(new Interval(bounds[i], bounds[i + 1]));
        }
        return new Box(axes);
    }

    /** Returns 2 or 3. */
    public int dimension() {
        return axes.size();
    }

    /** Returns the extent along an axis: 0 is x, 1 is y, 2 is z. */
    public Interval axis(int axis) {
        return axes.get(axis);
    }

    /** Returns the coordinates of the centre. */
    public double[] center() {
        return axes.stream().mapToDouble(Interval::center).toArray();
    }

    /** Returns half the longest side, which is the unit of length in scaled coordinates. */
    public double halfWidth() {
        return axes.stream().mapToDouble(Interval::length).max().orElseThrow() / 2;
    }

    /** Returns the distance from the centre to a corner. */
    public double halfDiagonal() {
        return Math.sqrt(axes.stream().mapToDouble(a -> a.length() * a.length()).sum()) / 2;
    }
}
