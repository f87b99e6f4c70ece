package carleman.numerics.internal;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * A matrix that is applied many times, stored in the order in which {@link Kernels#tile} reads it. A product then reads
 * it from first to last without copying it, and skips the zeros with which its rows begin and end. Threads may share an
 * instance.
 */
public final class PackedMatrix {
    /** The vectors that one task takes. */
    private static final int PER_TASK = 64;

    /** Some rows, as [column, row] between two columns. */
    private record Strip(int first, int end, double[] values) {}

    private final Kernels kernels = Kernels.FASTEST;
    private final int width = kernels.tileColumns();
    private final int rows;
    private final int columns;
    private final Strip[] strips;

    public PackedMatrix(Matrix matrix) {
        rows = matrix.rows();
        columns = matrix.columns();
        strips = new Strip[(rows + width - 1) / width];
        Arrays.setAll(strips, strip -> strip(matrix.values(), strip * width));
    }

    private Strip strip(double[] values, int top) {
        int height = Math.min(width, rows - top);
        IntPredicate isZero =
                column -> IntStream.range(top, top + height).allMatch(row -> values[row * columns + column] == 0);
        int first = 0;
        int end = columns;
        while (first < end && isZero.test(first)) {
            first++;
        }
        while (first < end && isZero.test(end - 1)) {
            end--;
        }
        double[] packed = new double[(end - first) * width];
        for (int i = 0; i < height; i++) {
            for (int j = first; j < end; j++) {
                packed[(j - first) * width + i] = values[(top + i) * columns + j];
            }
        }
        return new Strip(first, end, packed);
    }

    public int rows() {
        return rows;
    }

    /** Takes vectors [vector, column] to [vector, row], on all threads. */
    public double[] apply(double[] vectors) {
        int count = vectors.length / columns;
        double[] result = new double[count * rows];
        IntStream.range(0, (count + PER_TASK - 1) / PER_TASK).parallel().forEach(task -> {
            int first = task * PER_TASK;
            add(Math.min(PER_TASK, count - first), rows, columns, vectors, first * columns, result, first * rows);
        });
        return result;
    }

    /** Applies the first rows and columns of this matrix to consecutive vectors, and adds that to as many results. */
    public void add(int count, int height, int depth, double[] vectors, int from, double[] results, int to) {
        int whole = count - count % Kernels.TILE_ROWS;
        double[] last = new double[whole == count ? 0 : Kernels.TILE_ROWS * depth];
        System.arraycopy(vectors, from + whole * depth, last, 0, (count - whole) * depth);
        double[] edge = new double[Kernels.TILE_ROWS * width];
        for (int top = 0; top < height; top += width) {
            Strip strip = strips[top / width];
            int deep = Math.min(depth, strip.end) - strip.first;
            for (int i = 0; i < count && deep > 0; i += Kernels.TILE_ROWS) {
                double[] own = i < whole ? vectors : last;
                int at = (i < whole ? from + i * depth : 0) + strip.first;
                if (i < whole && top + width <= height) {
                    kernels.tile(deep, own, at, depth, strip.values, results, to + i * height + top, height);
                    continue;
                }
                Arrays.fill(edge, 0);
                kernels.tile(deep, own, at, depth, strip.values, edge, 0, width);
                for (int row = 0; row < Math.min(Kernels.TILE_ROWS, count - i); row++) {
                    kernels.add(
                            Math.min(width, height - top),
                            1,
                            edge,
                            row * width,
                            results,
                            to + (i + row) * height + top);
                }
            }
        }
    }
}
