package carleman.forward.internal.sensors;

import carleman.forward.Grid;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The first arrivals from a point, by the eikonal equation |∇T| = n, where n = c₀/c and T is the travel time times c₀.
 *
 * <p>It is solved for the excess path E = T − R, with R the distance from the point, so a uniform medium is exact on
 * any grid. Each node follows from its neighbours toward the point by Godunov's upwind rule, in one pass outward. That
 * suits the weak contrast of soft tissue, where a ray bends by a few degrees. Beyond the grid n = 1.
 */
final class Eikonal {
    /** A 2-D grid is held as a 3-D one of a single layer. */
    private final double[][] offsets = {{0}, {0}, {0}};

    private final double[] spacings = {1, 1, 1};
    private final double[] inverseSquares = new double[3];
    private final int[] strides = new int[3];

    private final double[] index;
    private final double[] detours;

    /** For each axis of the current node, the E at which the derivative along that axis would vanish, and 1/h² or 0. */
    private final double[] levels = new double[3];

    private final double[] weights = new double[3];

    /** For each axis of the current node, its upwind neighbour or −1, and that neighbour's part in the mean of n. */
    private final int[] neighbours = new int[3];

    private final double[] parts = new double[3];
    private final @Nullable TravelTimeJacobian jacobian;

    private Eikonal(Grid grid, double[] index, double[] point, @Nullable TravelTimeJacobian jacobian) {
        this.index = index;
        this.jacobian = jacobian;
        detours = new double[index.length];
        double[][] coordinates = grid.coordinates();
        for (int a = 0; a < point.length; a++) {
            double origin = point[a];
            offsets[a + 3 - point.length] =
                    Arrays.stream(coordinates[a]).map(x -> x - origin).toArray();
            spacings[a + 3 - point.length] = grid.spacing(a);
        }
        Arrays.setAll(inverseSquares, a -> 1 / (spacings[a] * spacings[a]));
        strides[2] = 1;
        strides[1] = offsets[2].length;
        strides[0] = strides[1] * offsets[1].length;
    }

    /** Returns E at the nodes, given n there. */
    static double[] detours(Grid grid, double[] index, double[] point) {
        return detours(grid, index, point, null);
    }

    /** Returns E, and fills in its derivative with respect to n if one is given. */
    static double[] detours(Grid grid, double[] index, double[] point, @Nullable TravelTimeJacobian jacobian) {
        Eikonal eikonal = new Eikonal(grid, index, point, jacobian);
        int[][] orders = Arrays.stream(eikonal.offsets).map(Eikonal::outward).toArray(int[][]::new);
        int[] at = new int[3];
        for (int i : orders[0]) {
            for (int j : orders[1]) {
                for (int k : orders[2]) {
                    at[0] = i;
                    at[1] = j;
                    at[2] = k;
                    eikonal.update(at);
                }
            }
        }
        return eikonal.detours;
    }

    private static int[] outward(double[] offsets) {
        return IntStream.range(0, offsets.length)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> Math.abs(offsets[i])))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    private void update(int[] at) {
        int node = at[0] * strides[0] + at[1] * strides[1] + at[2];
        double square = Double.MIN_NORMAL;
        for (int a = 0; a < 3; a++) {
            square += offsets[a][at[a]] * offsets[a][at[a]];
        }
        double distance = Math.sqrt(square);
        double inverse = 1 / distance;
        double abreast = 0;
        double upwindIndex = 0;
        double shares = 0;
        boolean undisturbed = index[node] == 1;
        for (int a = 0; a < 3; a++) {
            double offset = offsets[a][at[a]];
            double slope = Math.abs(offset) * inverse;
            double h = spacings[a];
            weights[a] = 0;
            neighbours[a] = -1;
            if (Math.abs(offset) <= h * 0.500001) {
                // No neighbour along this axis is nearer to the point.
                abreast += slope * slope;
                continue;
            }
            int toward = offset > 0 ? -1 : 1;
            boolean inside = at[a] + toward >= 0 && at[a] + toward < offsets[a].length;
            neighbours[a] = inside ? node + toward * strides[a] : -1;
            parts[a] = slope;
            double upwind = inside ? detours[neighbours[a]] : 0;
            undisturbed &= upwind == 0;
            levels[a] = upwind - slope * h;
            weights[a] = inverseSquares[a];
            upwindIndex += slope * (inside ? index[neighbours[a]] : 1);
            shares += slope;
        }
        if (shares == 0) {
            detours[node] = (index[node] - 1) * distance;
            if (jacobian != null) {
                jacobian.startRow(node, distance);
            }
            return;
        }
        double n = (index[node] + upwindIndex / shares) / 2;
        detours[node] = undisturbed ? 0 : root(Math.max(0, n * n - abreast));
        if (jacobian != null) {
            differentiate(jacobian, node, n, shares);
        }
    }

    /** Differentiates the upwind rule: Σ weight (E − level) (δE − δE upwind) = n δn, with n the mean that it uses. */
    private void differentiate(TravelTimeJacobian rows, int node, double n, double shares) {
        double sum = Double.MIN_NORMAL;
        for (int a = 0; a < 3; a++) {
            weights[a] *= detours[node] - levels[a];
            sum += weights[a];
        }
        double length = n / (2 * sum);
        rows.startRow(node, length);
        for (int a = 0; a < 3; a++) {
            if (neighbours[a] >= 0) {
                rows.addUpwind(neighbours[a], weights[a] / sum, length * parts[a] / shares);
            }
        }
    }

    /** Solves Σ weight max(0, E − level)² = goal. */
    private double root(double goal) {
        while (true) {
            double sum = 0;
            double first = 0;
            double second = -goal;
            int highest = -1;
            for (int a = 0; a < 3; a++) {
                sum += weights[a];
                first += weights[a] * levels[a];
                second += weights[a] * levels[a] * levels[a];
                highest = weights[a] > 0 && (highest < 0 || levels[a] > levels[highest]) ? a : highest;
            }
            double root = (first + Math.sqrt(Math.max(0, first * first - sum * second))) / sum;
            if (root >= levels[highest] || sum == weights[highest]) {
                return root;
            }
            weights[highest] = 0;
        }
    }
}
