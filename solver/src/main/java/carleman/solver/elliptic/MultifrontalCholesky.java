package carleman.solver.elliptic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The Cholesky factorisation of a {@link StencilMatrix} under nested dissection.
 *
 * <p>A separator must be four nodes thick here, which makes the factor sixteen times as full as the five-point
 * Laplacian's. A general sparse Cholesky spends seconds on it. Here the elimination tree follows directly from the
 * geometry, and each of its nodes is a dense matrix that uses the fast product.
 */
final class MultifrontalCholesky {
    private static final int REACH = StencilMatrix.REACH;
    private static final int LEAF_SIDE = 12;

    /** A rectangle of nodes, from its first indices up to but not including its last. */
    private record Region(int x0, int x1, int y0, int y1) {
        boolean contains(int x, int y) {
            return x >= x0 && x < x1 && y >= y0 && y < y1;
        }
    }

    private final Mesh mesh;
    private final Region interior;
    private final List<FrontalMatrix> order = new ArrayList<>();
    private final double[] scratch;

    MultifrontalCholesky(Mesh mesh, StencilMatrix matrix) {
        this.mesh = mesh;
        interior = new Region(1, mesh.xPoints() - 1, 1, mesh.yPoints() - 1);
        eliminate(interior, matrix).collect(order);
        scratch = new double
                [order.stream().mapToInt(front -> front.nodes().length).max().orElseThrow()];
    }

    /** Overwrites the interior entries of a right-hand side with the solution. */
    void solve(double[] values) {
        for (FrontalMatrix front : order) {
            front.forward(values, scratch);
        }
        for (int i = order.size() - 1; i >= 0; i--) {
            order.get(i).backward(values, scratch);
        }
    }

    private FrontalMatrix eliminate(Region r, StencilMatrix matrix) {
        int width = r.x1 - r.x0;
        int height = r.y1 - r.y0;
        Region pivots = r;
        List<Region> halves = List.of();
        if (width >= height && width > LEAF_SIDE) {
            int cut = r.x0 + (width - REACH) / 2;
            pivots = new Region(cut, cut + REACH, r.y0, r.y1);
            halves = List.of(new Region(r.x0, cut, r.y0, r.y1), new Region(cut + REACH, r.x1, r.y0, r.y1));
        } else if (height > LEAF_SIDE) {
            int cut = r.y0 + (height - REACH) / 2;
            pivots = new Region(r.x0, r.x1, cut, cut + REACH);
            halves = List.of(new Region(r.x0, r.x1, r.y0, cut), new Region(r.x0, r.x1, cut + REACH, r.y1));
        }
        List<FrontalMatrix> children =
                halves.parallelStream().map(half -> eliminate(half, matrix)).toList();
        // The front is the pivots, then the ring of later nodes that the region touches.
        Region halo = new Region(r.x0 - REACH, r.x1 + REACH, r.y0 - REACH, r.y1 + REACH);
        int[] slots = new int[(width + 2 * REACH) * (height + 2 * REACH)];
        Arrays.fill(slots, -1);
        int[] nodes = new int[slots.length];
        int pivotCount = (pivots.x1 - pivots.x0) * (pivots.y1 - pivots.y0);
        int nextPivot = 0;
        int nextOther = pivotCount;
        for (int x = halo.x0; x < halo.x1; x++) {
            for (int y = halo.y0; y < halo.y1; y++) {
                if (pivots.contains(x, y) || (interior.contains(x, y) && !r.contains(x, y))) {
                    int slot = pivots.contains(x, y) ? nextPivot++ : nextOther++;
                    slots[place(halo, x, y)] = slot;
                    nodes[slot] = x * mesh.yPoints() + y;
                }
            }
        }
        FrontalMatrix front = new FrontalMatrix(Arrays.copyOf(nodes, nextOther), pivotCount, children);
        for (int pivot = 0; pivot < pivotCount; pivot++) {
            addRow(front, pivot, matrix, halo, slots);
        }
        front.factor(node -> slots[place(halo, mesh.index(0, node), mesh.index(1, node))]);
        return front;
    }

    private void addRow(FrontalMatrix front, int pivot, StencilMatrix matrix, Region halo, int[] slots) {
        int node = front.nodes()[pivot];
        for (int dx = -REACH; dx <= REACH; dx++) {
            int line = place(halo, mesh.index(0, node) + dx, mesh.index(1, node));
            for (int dy = -REACH; dy <= REACH; dy++) {
                if (slots[line + dy] >= pivot) {
                    front.add(pivot, slots[line + dy], matrix.get(node, dx, dy));
                }
            }
        }
    }

    private static int place(Region halo, int x, int y) {
        return (x - halo.x0) * (halo.y1 - halo.y0) + y - halo.y0;
    }
}
