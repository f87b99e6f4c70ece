package carleman.forward;

import carleman.numerics.internal.Memory;
import carleman.numerics.internal.SincStencil;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.Objects;

/** Values on a grid, x slowest. As a field it is interpolated between its points and constant beyond its edges. */
public final class Image implements ScalarField {
    private final Grid grid;
    private final double[] values;

    private Image(Grid grid, double[] values) {
        Tensors.require("the image", values, grid.size());
        this.grid = grid;
        this.values = values;
    }

    /** Wraps finite values, one for each point of the grid. */
    public static Image of(Grid grid, double[] values) {
        return new Image(grid, values);
    }

    /** Samples a field on a grid. */
    public static Image sampling(ScalarField field, Grid grid) {
        if (field instanceof Image image && image.grid.equals(grid)) {
            return new Image(grid, image.values.clone());
        }
        Memory.require("An image of " + grid.counts() + " points", 4, (double) grid.size(), "Use fewer points");
        return new Image(grid, field.sample(grid.coordinates()));
    }

    /** Returns the pixels' positions. */
    public Grid grid() {
        return grid;
    }

    /** Returns the values themselves, not a copy. */
    public double[] values() {
        return values;
    }

    /** Returns the value at the pixel with these indices along x, y and possibly z. */
    public double at(int... indices) {
        for (int axis = 0; axis < grid.dimension(); axis++) {
            Objects.checkIndex(indices[axis], grid.points(axis));
        }
        return values[Tensors.flat(indices, grid.shape())];
    }

    /** Returns the relative L² error against an image of the same shape. It is not finite if that image is zero. */
    public double relativeError(Image truth) {
        if (!grid.counts().equals(truth.grid.counts())) {
            throw new IllegalArgumentException("cannot compare " + grid.counts() + " with " + truth.grid.counts());
        }
        double factor = Tensors.normaliser(Tensors.maxAbs(truth.values));
        double error = 0;
        double size = 0;
        for (int i = 0; i < values.length; i++) {
            double expected = factor * truth.values[i];
            double difference = factor * values[i] - expected;
            error += difference * difference;
            size += expected * expected;
        }
        return Math.sqrt(error / size);
    }

    @Override
    public double[] sample(double[][] coordinates) {
        double[] result = values;
        int[] shape = grid.shape();
        for (int axis = 0; axis < shape.length; axis++) {
            double low = grid.box().axis(axis).low();
            double spacing = grid.spacing(axis);
            double[] positions = Arrays.stream(coordinates[axis])
                    .map(x -> (x - low) / spacing)
                    .toArray();
            result = SincStencil.resample(result, shape, axis, positions);
            shape[axis] = positions.length;
        }
        return result;
    }
}
