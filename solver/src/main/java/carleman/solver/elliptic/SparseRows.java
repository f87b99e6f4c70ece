package carleman.solver.elliptic;

import java.util.Arrays;

/** A sparse matrix over the nodes of a mesh, built row by row. */
final class SparseRows {
    private int[] starts = new int[1024];
    private int[] columns = new int[1024];
    private double[] values = new double[1024];
    private int rows;
    private int entries;

    /** Adds to an entry of the row being built. */
    void add(int column, double value) {
        if (value == 0) {
            return;
        }
        for (int i = starts[rows]; i < entries; i++) {
            if (columns[i] == column) {
                values[i] += value;
                return;
            }
        }
        if (entries == columns.length) {
            columns = Arrays.copyOf(columns, 2 * entries);
            values = Arrays.copyOf(values, 2 * entries);
        }
        columns[entries] = column;
        values[entries++] = value;
    }

    void add(FiniteDifference difference, double factor) {
        for (int i = 0; i < difference.weights().length; i++) {
            add(
                    difference.first() + i * difference.stride(),
                    factor * difference.scale() * difference.weights()[i]);
        }
    }

    void endRow() {
        if (++rows == starts.length) {
            starts = Arrays.copyOf(starts, 2 * rows);
        }
        starts[rows] = entries;
    }

    int rows() {
        return rows;
    }

    /** Returns one row times the vector that starts at {@code offset}. */
    double times(int row, double[] vector, int offset) {
        double sum = 0;
        for (int i = starts[row]; i < starts[row + 1]; i++) {
            sum += values[i] * vector[offset + columns[i]];
        }
        return sum;
    }

    /** Adds a multiple of one row to a vector. */
    void addTo(int row, double factor, double[] vector) {
        for (int i = starts[row]; i < starts[row + 1]; i++) {
            vector[columns[i]] += factor * values[i];
        }
    }

    /** Adds a multiple of one row's product with itself to a matrix. */
    void addSquareTo(int row, double factor, StencilMatrix matrix) {
        matrix.addOuterProduct(factor, columns, values, starts[row], starts[row + 1]);
    }
}
