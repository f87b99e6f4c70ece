package carleman.numerics.internal;

/**
 * A matrix that is stored in the order in which {@link Kernels#tile} reads it. A product with a few vectors then reads it
 * once from first to last, and copies nothing. Threads may share an instance.
 */
public final class PackedMatrix {
    private final Kernels kernels = Kernels.FASTEST;
    private final int rows;
    private final int columns;

    /** [strip of rows][column, row] */
    private final double[][] strips;

    public PackedMatrix(Matrix matrix) {
        rows = matrix.rows();
        columns = matrix.columns();
        int width = kernels.tileColumns();
        strips = new double[(rows + width - 1) / width][columns * width];
        for (int i = 0; i < rows; i++) {
            double[] strip = strips[i / width];
            for (int j = 0, at = i % width; j < columns; j++, at += width) {
                strip[at] = matrix.values()[i * columns + j];
            }
        }
    }

    public int rows() {
        return rows;
    }

    

    /** Applies this matrix to consecutive vectors of an array, and returns [vector, row]. Both may end in zeros. */
    public Matrix times(double[] vectors, int first, int count) {
        int width = kernels.tileColumns();
        int padded = (count + Kernels.TILE_ROWS - 1) / Kernels.TILE_ROWS * Kernels.TILE_ROWS;
        double[] own = new double[padded * columns];
        System.arraycopy(vectors, first * columns, own, 0, count * columns);
        Matrix result = Matrix.zero(padded, strips.length * width);
        for (int strip = 0; strip < strips.length; strip++) {
            for (int i = 0; i < padded; i += Kernels.TILE_ROWS) {
                kernels.tile(columns, own, i * columns, columns, strips[strip], result.values(), i * result.columns() + strip * width, result.columns());
            }
        }
        return result;
    }
}
