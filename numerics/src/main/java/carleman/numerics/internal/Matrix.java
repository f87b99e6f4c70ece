package carleman.numerics.internal;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/** A dense matrix, stored by rows, that acts along one axis of a flat array. */
public record Matrix(int rows, int columns, double[] values) {
    /** The columns, or rows, of the result that one task computes. A multiple of every tile's width and height. */
    private static final int PER_TASK = 192;

    private static final int STRIP = 32;

    /** The entry in a row and a column. */
    @FunctionalInterface
    public interface Entry {
        double at(int row, int column);
    }

    /** Eigenvalues in ascending order, and the orthonormal eigenvectors as rows. */
    public record Eigensystem(double[] values, Matrix vectors) {}

    public static Matrix zero(int rows, int columns) {
        return new Matrix(rows, columns, new double[Math.multiplyExact(rows, columns)]);
    }

    public static Matrix of(int rows, int columns, Entry entry) {
        Matrix matrix = zero(rows, columns);
        for (int i = 0; i < rows; i++) {
            for (int j = 0; j < columns; j++) {
                matrix.values[i * columns + j] = entry.at(i, j);
            }
        }
        return matrix;
    }

    public static Matrix identity(int size) {
        return of(size, size, (i, j) -> i == j ? 1 : 0);
    }

    /** Returns a copy of one or more equally long rows. */
    public static Matrix ofRows(double[][] rows) {
        Matrix matrix = zero(rows.length, rows[0].length);
        for (int i = 0; i < rows.length; i++) {
            System.arraycopy(rows[i], 0, matrix.values, i * matrix.columns, matrix.columns);
        }
        return matrix;
    }

    public double get(int row, int column) {
        return values[row * columns + column];
    }

    /** Returns the rows of this matrix, followed by those of another. */
    public Matrix above(Matrix other) {
        double[] both = Arrays.copyOf(values, values.length + other.values.length);
        System.arraycopy(other.values, 0, both, values.length, other.values.length);
        return new Matrix(rows + other.rows, columns, both);
    }

    public Matrix transposed() {
        Matrix result = zero(columns, rows);
        // Strips of rows fill whole cache lines of the result.
        for (int first = 0; first < rows; first += STRIP) {
            int end = Math.min(rows, first + STRIP);
            for (int j = 0; j < columns; j++) {
                for (int i = first; i < end; i++) {
                    result.values[j * rows + i] = values[i * columns + j];
                }
            }
        }
        return result;
    }

    public Matrix times(Matrix other) {
        return other.values.length == 0
                ? zero(rows, other.columns)
                : new Matrix(rows, other.columns, along(other.values, other.columns));
    }

    /** Returns this matrix times the transpose of another. */
    public Matrix timesTransposed(Matrix other) {
        return new Matrix(rows, other.rows, other.along(values, 1));
    }

    /** Returns this matrix applied to the middle axis of an array [outer, columns, inner]. */
    public double[] along(double[] input, int inner) {
        double[] output = new double[Math.multiplyExact(input.length / columns, rows)];
        along(input, inner, output, true);
        return output;
    }

    /** Applies this matrix to the middle axis of [outer, columns, inner], and adds to or overwrites {@code output}. */
    public void along(double[] input, int inner, double[] output, boolean add) {
        int outer = input.length / (columns * inner);
        if (inner == 1) {
            tasks(outer, 1).forEach(task -> {
                int first = task * PER_TASK;
                int count = Math.min(PER_TASK, outer - first);
                if (!add) {
                    Arrays.fill(output, first * rows, (first + count) * rows, 0);
                }
                MatrixProduct.ofThread()
                        .add(
                                count,
                                rows,
                                columns,
                                input,
                                first * columns,
                                columns,
                                values,
                                0,
                                1,
                                columns,
                                output,
                                first * rows,
                                rows);
            });
            return;
        }
        tasks(inner, outer).forEach(task -> {
            int first = task / outer * PER_TASK;
            int count = Math.min(PER_TASK, inner - first);
            int from = task % outer * columns * inner + first;
            int to = task % outer * rows * inner + first;
            for (int i = 0; i < rows && !add; i++) {
                Arrays.fill(output, to + i * inner, to + i * inner + count, 0);
            }
            MatrixProduct.ofThread()
                    .add(rows, count, columns, values, 0, columns, input, from, inner, 1, output, to, inner);
        });
    }

    private static IntStream tasks(int extent, int copies) {
        return IntStream.range(0, (extent + PER_TASK - 1) / PER_TASK * copies).parallel();
    }

    /** Returns the eigensystem of this matrix, which must be symmetric. */
    public Eigensystem eigensystem() {
        var decomposition = DecompositionFactory_DDRM.eig(rows, true, true);
        if (!decomposition.decompose(new DMatrixRMaj(rows, columns, true, values))) {
            throw new ArithmeticException("no eigenvalues found for a symmetric matrix of size " + rows);
        }
        int[] order = IntStream.range(0, rows)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> decomposition.getEigenvalue(i).real))
                .mapToInt(Integer::intValue)
                .toArray();
        double[] eigenvalues = new double[rows];
        Matrix vectors = zero(rows, rows);
        for (int i = 0; i < rows; i++) {
            eigenvalues[i] = decomposition.getEigenvalue(order[i]).real;
            System.arraycopy(decomposition.getEigenVector(order[i]).data, 0, vectors.values, i * rows, rows);
        }
        return new Eigensystem(eigenvalues, vectors);
    }
}
