package carleman.numerics.internal;

/**
 * The factor U of a dense symmetric positive definite matrix A = UᵀU. Panels of rows are updated by {@link
 * MatrixProduct}, which makes it several times faster than EJML's on thousands of rows. Threads may share an instance.
 */
public final class Cholesky {
    private static final int PANEL = 64;

    private final Kernels kernels = Kernels.FASTEST;
    private final int size;
    private final double[] upper;

    private Cholesky(Matrix matrix) {
        size = matrix.rows();
        upper = matrix.values();
    }

    /**
     * Factors a matrix in place. Only its upper triangle is read.
     *
     * @throws ArithmeticException if the matrix is not positive definite in double precision
     */
    public static Cholesky of(Matrix matrix) {
        Cholesky factor = new Cholesky(matrix);
        factor.eliminate(matrix.values(), matrix.rows(), true);
        return factor;
    }

    /** Factors a semidefinite matrix in place, after adding a fraction of its largest entry to the diagonal. */
    public static Cholesky withRidge(Matrix matrix, double fraction) {
        double ridge = fraction * Tensors.maxAbs(matrix.values()) + Double.MIN_NORMAL;
        for (int i = 0; i < matrix.rows(); i++) {
            matrix.values()[i * (matrix.rows() + 1)] += ridge;
        }
        return of(matrix);
    }

    /** Replaces the rows of B by those of U⁻ᵀB. With B = A, whose lower triangle is skipped, that gives U itself. */
    private void eliminate(double[] b, int width, boolean isFactoring) {
        double[] negated = new double[PANEL * size];
        for (int first = 0; first < size; first += PANEL) {
            int rows = Math.min(PANEL, size - first);
            int from = isFactoring ? first : 0;
            for (int above = 0; above < first; above++) {
                for (int i = 0; i < rows; i++) {
                    negated[i * first + above] = -upper[above * size + first + i];
                }
            }
            MatrixProduct.ofThread()
                    .add(
                            rows,
                            width - from,
                            first,
                            negated,
                            0,
                            first,
                            b,
                            from,
                            width,
                            1,
                            b,
                            first * width + from,
                            width);
            for (int row = first; row < first + rows; row++) {
                int start = isFactoring ? row : 0;
                for (int above = first; above < row; above++) {
                    kernels.add(
                            width - start,
                            -upper[above * size + row],
                            b,
                            above * width + start,
                            b,
                            row * width + start);
                }
                double pivot = upper[row * size + row];
                if (!(pivot > 0)) {
                    throw new ArithmeticException("a matrix of size " + size + " is not positive definite");
                }
                Tensors.scale(b, row * width + start, width - start, 1 / (isFactoring ? Math.sqrt(pivot) : pivot));
            }
        }
    }

    /** Replaces a matrix B by U⁻ᵀB, and returns it. */
    public Matrix forward(Matrix b) {
        eliminate(b.values(), b.columns(), false);
        return b;
    }

    /** Replaces a matrix B by U⁻¹B, and returns it. */
    public Matrix backward(Matrix b) {
        int width = b.columns();
        double[] values = b.values();
        for (int end = size; end > 0; end -= PANEL) {
            int first = Math.max(0, end - PANEL);
            // The product can only add, so the panel changes its sign until each row is divided by its pivot.
            Tensors.scale(values, first * width, (end - first) * width, -1);
            MatrixProduct.ofThread()
                    .add(
                            end - first,
                            width,
                            size - end,
                            upper,
                            first * size + end,
                            size,
                            values,
                            end * width,
                            width,
                            1,
                            values,
                            first * width,
                            width);
            for (int row = end - 1; row >= first; row--) {
                for (int below = row + 1; below < end; below++) {
                    kernels.add(width, upper[row * size + below], values, below * width, values, row * width);
                }
                Tensors.scale(values, row * width, width, -1 / upper[row * size + row]);
            }
        }
        return b;
    }

    /** Replaces a vector b by U⁻ᵀb, and returns it. */
    public double[] forward(double[] b) {
        for (int row = 0; row < size; row++) {
            b[row] /= upper[row * size + row];
            kernels.add(size - row - 1, -b[row], upper, row * size + row + 1, b, row + 1);
        }
        return b;
    }

    /** Replaces a vector b by U⁻¹b, and returns it. */
    public double[] backward(double[] b) {
        for (int row = size - 1; row >= 0; row--) {
            b[row] = (b[row] - kernels.dot(size - row - 1, upper, row * size + row + 1, b, row + 1))
                    / upper[row * size + row];
        }
        return b;
    }

    /** Returns U. */
    public Matrix root() {
        return Matrix.of(size, size, (i, j) -> i <= j ? upper[i * size + j] : 0);
    }

    /** Returns U⁻ᵀ. */
    public Matrix inverseRootTransposed() {
        return forward(Matrix.identity(size));
    }

    /** Returns A⁻¹. */
    public Matrix inverse() {
        Matrix half = inverseRootTransposed();
        return half.transposed().times(half);
    }
}
