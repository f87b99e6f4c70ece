package carleman.imaging;

import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.ScalarField;
import carleman.forward.internal.sensors.Points;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.numerics.internal.GaussianBlur;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The extent of a body in 2-D.
 *
 * @param box holds the body and a margin of bath
 * @param diameter that of a disc with the body's area
 */
record BodyRegion(ScalarField share, SensorLayout layout, Box box, double diameter) {
    /** The margin, in diameters. It holds the skin as the longest waves of a {@link SpeedMap} blur it. */
    private static final double MARGIN = 0.06;

    /** A point belongs to the body if its share exceeds this. */
    private static final double LEAST_SHARE = 0.02;

    /** Returns the part of a body that lies in a box, if there is any. */
    static Optional<BodyRegion> of(ScalarField share, SensorLayout layout, Box within) {
        Grid grid = SensorLayout.usualPixels(within);
        double[] shares = share.sample(grid.coordinates());
        double area = Arrays.stream(shares).sum() * grid.spacing(0) * grid.spacing(1);
        double diameter = 2 * Math.sqrt(area / Math.PI);
        return Points.bounds(grid, i -> shares[i] > LEAST_SHARE)
                .map(body -> new BodyRegion(share, layout, Points.grown(body, MARGIN * diameter), diameter));
    }

    /** Returns the points of a square lattice that lie in the body or its margin, and inside the array. */
    double[][] points(double spacing) {
        Grid grid = Grid.withSpacing(box, spacing);
        double[][] axes = grid.coordinates();
        // Two standard deviations from an edge, a blurred share is about the least one.
        double[] shares = new GaussianBlur(grid.shape(), MARGIN * diameter / 2 / spacing).apply(share.sample(axes));
        return IntStream.range(0, shares.length)
                .filter(i -> shares[i] > LEAST_SHARE)
                .mapToObj(i -> Tensors.indices(i, grid.shape()))
                .map(at -> new double[] {axes[0][at[0]], axes[1][at[1]]})
                .filter(layout::encloses)
                .toArray(double[][]::new);
    }
}
