package carleman.numerics.internal;

/** Band-limited interpolation of a periodic array at one point, and its transpose. */
public final class PointInterpolator {
    private final int[][] offsets;
    private final double[][] weights;

    public PointInterpolator(PeriodicGrid grid, double[] point) {
        offsets = new int[point.length][];
        weights = new double[point.length][];
        int stride = 1;
        for (int axis = point.length - 1; axis >= 0; axis--) {
            SincStencil stencil = SincStencil.at(grid.position(axis, point[axis]));
            weights[axis] = stencil.weights();
            offsets[axis] = new int[weights[axis].length];
            for (int tap = 0; tap < offsets[axis].length; tap++) {
                offsets[axis][tap] = stride * Math.floorMod(stencil.first() + tap, grid.points(axis));
            }
            stride *= grid.points(axis);
        }
    }

    public double read(double[] values) {
        return read(values, 0, 0);
    }

    private double read(double[] values, int axis, int offset) {
        if (axis == offsets.length) {
            return values[offset];
        }
        double sum = 0;
        for (int tap = 0; tap < offsets[axis].length; tap++) {
            sum += weights[axis][tap] * read(values, axis + 1, offset + offsets[axis][tap]);
        }
        return sum;
    }

    /** Adds {@code amount} to the array with the weights by which {@link #read} takes from it. */
    public void spread(double amount, double[] values) {
        spread(amount, values, 0, 0);
    }

    private void spread(double amount, double[] values, int axis, int offset) {
        if (axis == offsets.length) {
            values[offset] += amount;
            return;
        }
        for (int tap = 0; tap < offsets[axis].length; tap++) {
            spread(amount * weights[axis][tap], values, axis + 1, offset + offsets[axis][tap]);
        }
    }
}
