package carleman.forward.internal.sensors;

import carleman.forward.Grid;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.function.Predicate;

/**
 * A grid that is divided into blocks of one shape, for sums over sensors. The arrays of a block, and the short part of
 * a trace that they refer to, fit in the fastest cache. Coordinates are relative to the corner of the block, so single
 * precision suffices however distant the sensors are. The last block along an axis may extend beyond the grid.
 */
public final class GridBlocks {
    private static final int[] LARGEST_2D = {24, 24};
    private static final int[] LARGEST_3D = {12, 12, 12};

    private static final int CORNERS = 8;

    private final int[] shape;
    private final double[][] coordinates;
    private final double perLength;
    private final int[] extents;
    private final int[] counts;
    private final float diagonal;

    /** For x, y and z, each node's offset from the corner. */
    private final float[][] offsets;

    private GridBlocks(Grid grid, double perLength, int[] largest) {
        this.perLength = perLength;
        shape = grid.shape();
        coordinates = grid.coordinates();

        counts = new int[shape.length];
        extents = new int[shape.length];
        Arrays.setAll(counts, a -> (shape[a] - 1) / largest[a] + 1);
        Arrays.setAll(extents, a -> (shape[a] - 1) / counts[a] + 1);
        offsets = new float[3][Tensors.size(extents)];
        for (int node = 0; node < size(); node++) {
            int[] indices = Tensors.indices(node, extents);
            for (int a = 0; a < shape.length; a++) {
                offsets[a][node] = (float) (indices[a] * grid.spacing(a) * perLength);
            }
        }
        diagonal = (float) Tensors.norm(Arrays.stream(offsets)
                .mapToDouble(axis -> axis[axis.length - 1])
                .toArray());
    }

    private GridBlocks(GridBlocks whole, float[][] offsets) {
        this.offsets = offsets;
        shape = whole.shape;
        coordinates = whole.coordinates;
        perLength = whole.perLength;
        extents = whole.extents;
        counts = whole.counts;
        diagonal = whole.diagonal;
    }

    /**
     * Returns the same blocks with only their eight corners, where bit a of a corner's number is its end along axis a.
     */
    public GridBlocks corners() {
        float[][] ends = new float[offsets.length][CORNERS];
        for (int a = 0; a < ends.length; a++) {
            for (int corner = 0; corner < CORNERS; corner++) {
                ends[a][corner] = (corner >> a & 1) * offsets[a][size() - 1];
            }
        }
        return new GridBlocks(this, ends);
    }

    /** Writes at the nodes the linear function that is nearest to some values at the {@link #corners}. */
    public void interpolate(float[] atCorners, float[] result) {
        float[] slopes = new float[offsets.length];
        float first = 0;
        for (int a = 0; a < slopes.length; a++) {
            float rise = 0;
            for (int corner = 0; corner < CORNERS; corner++) {
                rise += ((corner >> a & 1) == 1 ? 2f : -2f) / CORNERS * atCorners[corner];
                first += a == 0 ? atCorners[corner] / CORNERS : 0;
            }
            float width = offsets[a][size() - 1];
            slopes[a] = width > 0 ? rise / width : 0;
            first -= rise / 2;
        }
        linear(first, slopes[0], slopes[1], slopes[2], offsets[0], offsets[1], offsets[2], result);
    }

    private static void linear(
            float first, float a, float b, float c, float[] x, float[] y, float[] z, float[] result) {
        for (int i = 0; i < result.length; i++) {
            result[i] = first + a * x[i] + b * y[i] + c * z[i];
        }
    }

    /** Divides a grid into blocks. Distances are measured in steps, of which a unit of length has {@code perLength}. */
    public static GridBlocks of(Grid grid, double perLength) {
        return new GridBlocks(grid, perLength, grid.dimension() == 2 ? LARGEST_2D : LARGEST_3D);
    }

    /** Returns a small grid as one block. */
    static GridBlocks whole(Grid grid, double perLength) {
        return new GridBlocks(grid, perLength, grid.shape());
    }

    public int count() {
        return Tensors.size(counts);
    }

    /** Returns the number of nodes in each block. */
    public int size() {
        return offsets[0].length;
    }

    public int dimension() {
        return shape.length;
    }

    /** Returns the diagonal of a block, in steps. */
    float diagonal() {
        return diagonal;
    }

    public double perLength() {
        return perLength;
    }

    float[] offsets(int axis) {
        return offsets[axis];
    }

    int extent(int axis) {
        return extents[axis];
    }

    public Block get(int number) {
        return new Block(number);
    }

    /** One of the blocks. */
    public final class Block {
        private final int[] first;
        private final double[] corner;

        private Block(int number) {
            first = Tensors.indices(number, counts);
            corner = new double[first.length];
            for (int a = 0; a < first.length; a++) {
                first[a] *= extents[a];
                corner[a] = coordinates[a][first[a]];
            }
        }

        /** Returns the index in the grid of a node along an axis, or the last one for a node beyond the grid. */
        int index(int axis, int node) {
            return Math.min(shape[axis] - 1, first[axis] + node);
        }

        /** Returns a coordinate of a position, in steps from the corner. In 2-D its z is 0. */
        float relative(double[] position, int axis) {
            return axis < corner.length ? (float) ((position[axis] - corner[axis]) * perLength) : 0;
        }

        /** Returns the flat index in the grid of each node, or −1 for one beyond the grid. */
        public int[] nodes() {
            int[] nodes = {0};
            for (int a = 0; a < shape.length; a++) {
                int[] longer = new int[nodes.length * extents[a]];
                for (int outer = 0; outer < nodes.length; outer++) {
                    for (int i = 0; i < extents[a]; i++) {
                        longer[outer * extents[a] + i] = nodes[outer] < 0 || first[a] + i >= shape[a]
                                ? -1
                                : nodes[outer] * shape[a] + first[a] + i;
                    }
                }
                nodes = longer;
            }
            return nodes;
        }

        /** Returns those indices, with −1 also for each node whose position fails a test. */
        public int[] nodes(Predicate<double[]> test) {
            int[] nodes = nodes();
            double[] point = new double[shape.length];
            for (int node = 0; node < nodes.length; node++) {
                for (int a = shape.length - 1, rest = nodes[node]; a >= 0 && rest >= 0; rest /= shape[a--]) {
                    point[a] = coordinates[a][rest % shape[a]];
                }
                nodes[node] = nodes[node] >= 0 && test.test(point) ? nodes[node] : -1;
            }
            return nodes;
        }
    }
}
