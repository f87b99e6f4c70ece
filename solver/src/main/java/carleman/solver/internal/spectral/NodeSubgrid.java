package carleman.solver.internal.spectral;

import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The transforms between all modes and the nodes in a part of the box. A body usually lies in the middle, where the
 * nodes are sparsest, so transforming only there is much cheaper. An instance is not thread-safe.
 */
final class NodeSubgrid {
    /**
     * σ − 1 is neglected where it is less than this divided by the degree. That bounds the phase error of the shortest
     * wave across the box, in radians.
     */
    private static final double NEGLIGIBLE = 0.01;

    private final int[] shape;
    private final int[] first;
    private final int[] counts;
    private final int components;
    private final Matrix[] toNodes;
    private final Matrix[] toModes;

    /** The arrays that are at the nodes along the first one, two … axes. The last is so along all. */
    private final double[][] stages;

    private NodeSubgrid(SpectralBox box, IntPredicate needed) {
        shape = box.axes().stream().mapToInt(SpectralAxis::modes).toArray();
        components = box.components();
        first = shape.clone();
        int[] end = new int[shape.length];
        IntStream.range(0, box.modes()).filter(needed).forEach(node -> {
            int[] indices = Tensors.indices(node, shape);
            Arrays.setAll(first, a -> Math.min(first[a], indices[a]));
            Arrays.setAll(end, a -> Math.max(end[a], indices[a] + 1));
        });
        Arrays.setAll(first, a -> end[a] == 0 ? 0 : first[a]);
        counts = new int[shape.length];
        Arrays.setAll(counts, a -> Math.max(1, end[a] - first[a]));
        toNodes = new Matrix[shape.length];
        toModes = new Matrix[shape.length];
        stages = new double[shape.length][];
        int size = box.size();
        for (int a = 0; a < shape.length; a++) {
            SpectralAxis axis = box.axis(a);
            int from = first[a];
            toNodes[a] = Matrix.of(counts[a], shape[a], (i, k) -> axis.toNodes().get(from + i, k));
            toModes[a] = Matrix.of(shape[a], counts[a], (k, i) -> axis.toModes().get(k, from + i));
            size = size / shape[a] * counts[a];
            stages[a] = new double[size];
        }
    }

    /** Returns the smallest window outside which some terms vanish. A drift needs all nodes for its slopes. */
    static NodeSubgrid of(SpectralBox box, LowerOrderTerms terms) {
        double least = NEGLIGIBLE
                / box.axes().stream().mapToInt(SpectralAxis::modes).max().orElseThrow();
        return new NodeSubgrid(
                box,
                node -> !terms.drift().isEmpty()
                        || (terms.sigma().length > 0 && Math.abs(terms.sigma()[node] - 1) > least)
                        || (terms.loss().length > 0 && terms.loss()[node] != 0));
    }

    /** Returns the window's part of a coefficient at all nodes, or nothing for nothing. */
    double[] cut(double[] coefficient) {
        double[] part = new double[coefficient.length == 0 ? 0 : Tensors.size(counts)];
        Arrays.setAll(part, node -> {
            int[] indices = Tensors.indices(node, counts);
            Arrays.setAll(indices, a -> first[a] + indices[a]);
            return coefficient[Tensors.flat(indices, shape)];
        });
        return part;
    }

    /** Returns the length of an array of all components at the window's nodes. */
    int size() {
        return stages[stages.length - 1].length;
    }

    /** Returns the values at the nodes, in an array that the next call overwrites. */
    double[] toNodes(double[] modes) {
        for (int a = 0; a < shape.length; a++) {
            toNodes[a].along(a == 0 ? modes : stages[a - 1], stride(a), stages[a], false);
        }
        return stages[stages.length - 1];
    }

    /** Writes or adds the modes of values that vanish outside the window. */
    void toModes(double[] nodes, double[] modes, boolean add) {
        for (int a = shape.length - 1; a >= 0; a--) {
            toModes[a].along(
                    a == shape.length - 1 ? nodes : stages[a],
                    stride(a),
                    a == 0 ? modes : stages[a - 1],
                    add && a == 0);
        }
    }

    private int stride(int axis) {
        return components * Tensors.size(Arrays.copyOfRange(shape, axis + 1, shape.length));
    }
}
