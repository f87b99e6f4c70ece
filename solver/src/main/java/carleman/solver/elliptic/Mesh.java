package carleman.solver.elliptic;

import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;

/**
 * A uniform grid on a rectangle, its boundary included. Arrays over it are flat, with x slowest. Its sides run x−, x+,
 * y−, y+, each with its corners and in ascending order.
 */
public record Mesh(double xLow, double xHigh, int xPoints, double yLow, double yHigh, int yPoints) {
    /** Checks that the bounds ascend, and that fourth-order differences fit. */
    public Mesh {
        if (!(xLow < xHigh && yLow < yHigh) || xPoints < 8 || yPoints < 8) {
            throw new IllegalArgumentException("a mesh needs ascending bounds and at least 8 points on each axis");
        }
    }

    /** Returns the number of nodes. */
    public int size() {
        return Math.multiplyExact(xPoints, yPoints);
    }

    /** Returns the x of a node. */
    public double x(int node) {
        return xLow + (xHigh - xLow) * Math.floorDiv(node, yPoints) / (xPoints - 1);
    }

    /** Returns the y of a node. */
    public double y(int node) {
        return yLow + (yHigh - yLow) * (node % yPoints) / (yPoints - 1);
    }

    /** Returns the nodes of a side. */
    public int[] side(int side) {
        int first = side % 2 * (points(side / 2) - 1) * stride(side / 2);
        return IntStream.range(0, points(1 - side / 2))
                .map(i -> first + i * stride(1 - side / 2))
                .toArray();
    }

    /** Returns the values of a function of x and y at the nodes. */
    public double[] sample(DoubleBinaryOperator function) {
        return IntStream.range(0, size())
                .mapToDouble(n -> function.applyAsDouble(x(n), y(n)))
                .toArray();
    }

    int points(int axis) {
        return axis == 0 ? xPoints : yPoints;
    }

    int stride(int axis) {
        return axis == 0 ? yPoints : 1;
    }

    int index(int axis, int node) {
        return axis == 0 ? node / yPoints : node % yPoints;
    }

    double spacing(int axis) {
        return (axis == 0 ? xHigh - xLow : yHigh - yLow) / (points(axis) - 1);
    }

    boolean isInterior(int node) {
        return index(0, node) % (xPoints - 1) != 0 && index(1, node) % (yPoints - 1) != 0;
    }
}
