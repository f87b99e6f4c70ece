package carleman.imaging.spectra;

import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;

/**
 * Resamples an image on another grid of its box with triangular weights. That interpolates linearly to a finer grid and
 * averages to a coarser one, so a positive image stays positive.
 */
final class LinearResampling {
    private LinearResampling() {}

    /** Returns a grid, or a coarser one if it has more than so many points on an axis. */
    static Grid limited(Grid grid, int points) {
        double spacing = 2 * grid.box().halfWidth() / (points - 1);
        int[] counts = grid.shape();
        Arrays.setAll(
                counts,
                a -> Math.min(
                        counts[a],
                        1 + (int) Math.max(2, Math.round(grid.box().axis(a).length() / spacing))));
        return Grid.of(grid.box(), counts);
    }

    static Image onto(Grid grid, Image image) {
        double[] values = image.values();
        int inner = values.length;
        for (int axis = 0; axis < grid.dimension(); axis++) {
            inner /= image.grid().points(axis);
            if (grid.points(axis) != image.grid().points(axis)) {
                values = weights(image.grid().points(axis), grid.points(axis)).along(values, inner);
            }
        }
        return Image.of(grid, values);
    }

    private static Matrix weights(int from, int to) {
        double step = (from - 1.0) / (to - 1);
        Matrix weights = Matrix.of(to, from, (i, j) -> Math.max(0, 1 - Math.abs(i * step - j) / Math.max(1, step)));
        for (int first = 0; first < to * from; first += from) {
            Tensors.scale(weights.values(), first, from, 1 / (from * Tensors.mean(weights.values(), first, from)));
        }
        return weights;
    }
}
