package carleman.forward.internal.sensors;

import carleman.forward.Grid;

/**
 * The excess paths E of the {@link Eikonal} equation from one point in 2-D, and their exact derivative with respect to the
 * refractive index n. By Fermat's principle it integrates a change of n along the bent rays.
 *
 * <p>The derivative is a triangular system with a row for each node, in the order in which the rays reach them:
 * δE = length δn + Σ (share δE + length δn) over the upwind neighbours. Threads may share an instance.
 */
public final class TravelTimeJacobian {
    private final double[] detours;

    /** For each row, its node and the coefficient of δn there. */
    private final int[] nodes;

    private final float[] lengths;

    /** For each row and axis, the upwind neighbour and the coefficients of its δE and δn, which are 0 if it has none. */
    private final int[] upwind;

    private final float[] upwindShares;
    private final float[] upwindLengths;

    /** The number of rows that are filled in, and the place of the next neighbour. */
    private int rows;

    private int next;

    /** @param index c₀/c at the nodes of the grid, beyond which it is 1 */
    public TravelTimeJacobian(Grid grid, double[] index, double[] point) {
        nodes = new int[index.length];
        lengths = new float[index.length];
        upwind = new int[2 * index.length];
        upwindShares = new float[upwind.length];
        upwindLengths = new float[upwind.length];
        detours = Eikonal.detours(grid, index, point, this);
    }

    void startRow(int node, double length) {
        nodes[rows] = node;
        lengths[rows] = (float) length;
        next = 2 * rows++;
    }

    void addUpwind(int node, double share, double length) {
        upwind[next] = node;
        upwindShares[next] = (float) share;
        upwindLengths[next++] = (float) length;
    }

    /** Returns E at the nodes: the travel time times c₀, minus the straight distance. The array is not a copy. */
    public double[] detours() {
        return detours;
    }

    /** Returns the change of E for a change of n. Values beyond the number of nodes are ignored. */
    public float[] apply(float[] change) {
        float[] paths = new float[nodes.length];
        for (int row = 0; row < nodes.length; row++) {
            int x = upwind[2 * row];
            int y = upwind[2 * row + 1];
            paths[nodes[row]] = lengths[row] * change[nodes[row]]
                    + upwindLengths[2 * row] * change[x]
                    + upwindLengths[2 * row + 1] * change[y]
                    + upwindShares[2 * row] * paths[x]
                    + upwindShares[2 * row + 1] * paths[y];
        }
        return paths;
    }

    /** Adds the adjoint of {@link #apply} to {@code change}, and overwrites {@code paths} as it does so. */
    public void addAdjoint(float[] paths, float[] change) {
        for (int row = nodes.length - 1; row >= 0; row--) {
            int x = upwind[2 * row];
            int y = upwind[2 * row + 1];
            float path = paths[nodes[row]];
            change[nodes[row]] += lengths[row] * path;
            change[x] += upwindLengths[2 * row] * path;
            change[y] += upwindLengths[2 * row + 1] * path;
            paths[x] += upwindShares[2 * row] * path;
            paths[y] += upwindShares[2 * row + 1] * path;
        }
    }
}
