package carleman.solver.elliptic;

import carleman.numerics.internal.Kernels;
import carleman.numerics.internal.MatrixProduct;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * One node of an elimination tree: a dense symmetric matrix, of which the upper triangle is kept, whose first rows are
 * eliminated. Those become rows of the factor U, and the rest is passed to the parent.
 */
final class FrontalMatrix {
    private static final int PANEL = 48;
    private static final int STRIP = 96;

    private final Kernels kernels = Kernels.FASTEST;
    private final int[] nodes;
    private final int pivots;
    private final int size;
    private final int rest;
    private final List<FrontalMatrix> children;

    /** The pivots' rows, [pivot, size]. */
    private final double[] upper;

    /** The other rows and columns, [rest, rest], until the parent has taken them. */
    private double[] update;

    FrontalMatrix(int[] nodes, int pivots, List<FrontalMatrix> children) {
        this.nodes = nodes;
        this.pivots = pivots;
        this.children = children;
        size = nodes.length;
        rest = size - pivots;
        upper = new double[pivots * size];
        update = new double[rest * rest];
    }

    int[] nodes() {
        return nodes;
    }

    /** Adds to an entry, with row ≤ column. */
    void add(int row, int column, double value) {
        if (row < pivots) {
            upper[row * size + column] += value;
        } else {
            update[(row - pivots) * rest + column - pivots] += value;
        }
    }

    /**
     * Assembles the update matrices of the children, given the index of each node in this front, and eliminates the
     * pivots.
     */
    void factor(IntUnaryOperator slotOf) {
        for (FrontalMatrix child : children) {
            int[] slots = new int[child.rest];
            Arrays.setAll(slots, i -> slotOf.applyAsInt(child.nodes[child.pivots + i]));
            for (int i = 0; i < slots.length; i++) {
                absorb(child.update, slots, i);
            }
            child.update = new double[0];
        }
        // −Uᵀ, as the left factor of the products: [column of U, row of U].
        double[] negated = new double[size * pivots];
        for (int first = 0; first < pivots; first += PANEL) {
            int end = Math.min(pivots, first + PANEL);
            MatrixProduct.ofThread()
                    .add(
                            end - first,
                            size - first,
                            first,
                            negated,
                            first * pivots,
                            pivots,
                            upper,
                            first,
                            size,
                            1,
                            upper,
                            first * size + first,
                            size);
            for (int row = first; row < end; row++) {
                eliminate(first, row, negated);
            }
        }
        IntStream.range(0, (rest + STRIP - 1) / STRIP).parallel().forEach(strip -> {
            int first = strip * STRIP;
            int columns = Math.min(STRIP, rest - first);
            MatrixProduct.ofThread()
                    .add(
                            first + columns,
                            columns,
                            pivots,
                            negated,
                            pivots * pivots,
                            pivots,
                            upper,
                            pivots + first,
                            size,
                            1,
                            update,
                            first,
                            rest);
        });
    }

    private void absorb(double[] contribution, int[] slots, int i) {
        for (int j = i; j < slots.length; j++) {
            add(Math.min(slots[i], slots[j]), Math.max(slots[i], slots[j]), contribution[i * slots.length + j]);
        }
    }

    /** Finishes one row of U, to which the panels before {@code first} have been applied. */
    private void eliminate(int first, int row, double[] negated) {
        int diagonal = row * size + row;
        for (int above = first; above < row; above++) {
            kernels.add(size - row, negated[row * pivots + above], upper, above * size + row, upper, diagonal);
        }
        if (!(upper[diagonal] > 0)) {
            throw new IllegalArgumentException(
                    "the Carleman weight is too steep for this mesh: the normal equations are singular. Lower lambda.");
        }
        double scale = 1 / Math.sqrt(upper[diagonal]);
        for (int column = row; column < size; column++) {
            upper[row * size + column] *= scale;
            negated[column * pivots + row] = -upper[row * size + column];
        }
    }

    /** Appends this subtree in the order of elimination. */
    void collect(List<FrontalMatrix> order) {
        children.forEach(child -> child.collect(order));
        order.add(this);
    }

    /** This front's part of solving with Uᵀ. */
    void forward(double[] values, double[] local) {
        gather(values, local);
        for (int row = 0; row < pivots; row++) {
            local[row] /= upper[row * size + row];
            kernels.add(size - row - 1, -local[row], upper, row * size + row + 1, local, row + 1);
        }
        scatter(local, values, size);
    }

    /** This front's part of solving with U. */
    void backward(double[] values, double[] local) {
        gather(values, local);
        for (int row = pivots - 1; row >= 0; row--) {
            local[row] = (local[row] - kernels.dot(size - row - 1, upper, row * size + row + 1, local, row + 1))
                    / upper[row * size + row];
        }
        scatter(local, values, pivots);
    }

    private void gather(double[] values, double[] local) {
        for (int i = 0; i < size; i++) {
            local[i] = values[nodes[i]];
        }
    }

    private void scatter(double[] local, double[] values, int count) {
        for (int i = 0; i < count; i++) {
            values[nodes[i]] = local[i];
        }
    }
}
