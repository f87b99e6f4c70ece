package carleman.solver.elliptic;

import java.util.Arrays;

/**
 * A symmetric matrix over the interior nodes of a mesh, which couples nodes at most {@link #REACH} apart on each axis.
 */
final class StencilMatrix {
    static final int REACH = 4;
    static final int WIDTH = 2 * REACH + 1;

    private final double[] entries;

    /** Each node's place in a stencil centred on the origin, or −1 on the boundary. Only differences matter. */
    private final int[] places;

    StencilMatrix(Mesh mesh) {
        entries = new double[Math.multiplyExact(mesh.size(), WIDTH * WIDTH)];
        places = new int[mesh.size()];
        Arrays.setAll(places, n -> mesh.isInterior(n) ? mesh.index(0, n) * WIDTH + mesh.index(1, n) : -1);
    }

    /** Adds factor v vᵀ for the sparse vector in a range of two arrays. */
    void addOuterProduct(double factor, int[] nodes, double[] values, int from, int to) {
        for (int i = from; i < to; i++) {
            if (places[nodes[i]] >= 0) {
                int row = nodes[i] * WIDTH * WIDTH + WIDTH * WIDTH / 2 - places[nodes[i]];
                for (int j = from; j < to; j++) {
                    if (places[nodes[j]] >= 0) {
                        entries[row + places[nodes[j]]] += factor * values[i] * values[j];
                    }
                }
            }
        }
    }

    /** Returns the entry between a node and the one at an offset from it. */
    double get(int node, int dx, int dy) {
        return entries[(node * WIDTH + dx + REACH) * WIDTH + dy + REACH];
    }
}
