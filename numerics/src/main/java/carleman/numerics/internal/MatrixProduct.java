package carleman.numerics.internal;

import java.util.Arrays;

/**
 * C += A B on one thread, for blocks of flat arrays. A panel of B is packed in strips, which {@link Kernels#tile} reads in
 * order. The tiles follow the rows of C, since those of a large array lie pages apart.
 */
public final class MatrixProduct {
    private static final int DEPTH = 200;
    private static final int PANEL = 96;
    private static final ThreadLocal<MatrixProduct> OF_THREAD =
            ThreadLocal.withInitial(() -> new MatrixProduct(Kernels.FASTEST));

    private final Kernels kernels;
    private final int width;
    private final double[][] strips;
    private final double[] edgeOfA = new double[Kernels.TILE_ROWS * DEPTH];
    private final double[] edgeOfC;

    MatrixProduct(Kernels kernels) {
        this.kernels = kernels;
        this.width = kernels.tileColumns();
        this.strips = new double[PANEL / width][DEPTH * width];
        this.edgeOfC = new double[Kernels.TILE_ROWS * width];
    }

    /** Returns the calling thread's own instance. */
    public static MatrixProduct ofThread() {
        return OF_THREAD.get();
    }

    /**
     * Adds the product of A (rows × depth) and B (depth × columns) to C. Each matrix is an array, the index of its
     * first entry and the distance between its rows; B's columns are {@code bStep} apart, so that it can be a
     * transpose.
     */
    public void add(
            int rows,
            int columns,
            int depth,
            double[] a,
            int aAt,
            int aStride,
            double[] b,
            int bAt,
            int bStride,
            int bStep,
            double[] c,
            int cAt,
            int cStride) {
        for (int k = 0; k < depth; k += DEPTH) {
            int deep = Math.min(DEPTH, depth - k);
            for (int j = 0; j < columns; j += PANEL) {
                CancellablePool.checkpoint();
                int panel = Math.min(PANEL, columns - j);
                pack(deep, panel, b, bAt + k * bStride + j * bStep, bStride, bStep);
                for (int i = 0; i < rows; i += Kernels.TILE_ROWS) {
                    int high = Math.min(Kernels.TILE_ROWS, rows - i);
                    int from = aAt + i * aStride + k;
                    for (int strip = 0; strip * width < panel; strip++) {
                        int wide = Math.min(width, panel - strip * width);
                        int to = cAt + i * cStride + j + strip * width;
                        if (high == Kernels.TILE_ROWS && wide == width) {
                            kernels.tile(deep, a, from, aStride, strips[strip], c, to, cStride);
                        } else {
                            edge(high, wide, deep, a, from, aStride, strips[strip], c, to, cStride);
                        }
                    }
                }
            }
        }
    }

    private void pack(int depth, int columns, double[] b, int at, int stride, int step) {
        for (int k = 0; k < depth && step == 1; k++) {
            for (int strip = 0, j = 0; j < columns; strip++, j += width) {
                System.arraycopy(b, at + k * stride + j, strips[strip], k * width, Math.min(width, columns - j));
            }
        }
        for (int j = 0; j < columns && step != 1; j++) {
            double[] strip = strips[j / width];
            for (int k = 0, from = at + j * step, to = j % width; k < depth; k++, from += stride, to += width) {
                strip[to] = b[from];
            }
        }
    }

    /**
     * Computes a partial tile by running the full kernel on copies. The unused rows and columns are not copied back.
     */
    private void edge(
            int rows,
            int columns,
            int depth,
            double[] a,
            int aAt,
            int aStride,
            double[] strip,
            double[] c,
            int cAt,
            int cStride) {
        Arrays.fill(edgeOfC, 0);
        for (int i = 0; i < rows; i++) {
            System.arraycopy(c, cAt + i * cStride, edgeOfC, i * width, columns);
        }
        if (rows == Kernels.TILE_ROWS) {
            kernels.tile(depth, a, aAt, aStride, strip, edgeOfC, 0, width);
        } else {
            for (int i = 0; i < rows; i++) {
                System.arraycopy(a, aAt + i * aStride, edgeOfA, i * DEPTH, depth);
            }
            kernels.tile(depth, edgeOfA, 0, DEPTH, strip, edgeOfC, 0, width);
        }
        for (int i = 0; i < rows; i++) {
            System.arraycopy(edgeOfC, i * width, c, cAt + i * cStride, columns);
        }
    }
}
