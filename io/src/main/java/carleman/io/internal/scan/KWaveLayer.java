package carleman.io.internal.scan;

import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Interval;
import carleman.forward.internal.sensors.ArbitraryLayout;
import carleman.forward.internal.sensors.BoxLayout;
import carleman.forward.internal.sensors.FlatLayout;
import carleman.forward.internal.sensors.SensorLayout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Optional;

/**
 * The sensors of a k-Wave run within its absorbing layer.
 *
 * @param widths the points of that layer at either end of each axis
 */
record KWaveLayer(KWaveMask mask, int[] widths) {
    /**
     * Returns the grid points where the object may lie: inside a closed array, inside the circle or sphere of an arc or
     * a bowl, and otherwise anywhere inside the absorbing layer.
     */
    Grid pixels(SensorLayout layout) {
        Grid grid = mask.grid();
        Optional<Box> inside = layout.sensors().dimension() == grid.dimension()
                        && !layout.isClosed()
                        && !(layout instanceof FlatLayout || layout instanceof BoxLayout)
                ? Optional.of(layout.pixels()
                        .filter(any -> !(layout instanceof ArbitraryLayout))
                        .orElse(grid)
                        .box())
                : Optional.empty();
        List<Interval> axes = new ArrayList<>();
        List<Integer> counts = new ArrayList<>();
        for (int a = 0; a < grid.dimension(); a++) {
            double[] points = grid.coordinates()[a];
            IntSummaryStatistics range = mask.along(a).summaryStatistics();
            Optional<Interval> wanted =
                    range.getMax() == range.getMin() ? Optional.of(grid.box().axis(a)) : along(inside, a);
            if (wanted.isPresent()) {
                for (double end : new double[] {wanted.get().low(), wanted.get().high()}) {
                    range.accept((int) Math.max(
                            widths[a],
                            Math.min(points.length - 1 - widths[a], Math.rint((end - points[0]) / grid.spacing(a)))));
                }
            }
            axes.add(new Interval(points[range.getMin()], points[range.getMax()]));
            counts.add(range.getMax() - range.getMin() + 1);
        }
        return new Grid(new Box(axes), counts);
    }

    private static Optional<Interval> along(Optional<Box> box, int axis) {
        return box.map(present -> present.axis(axis));
    }

    /** Says how many sensors lie in the layer, if any do. */
    Optional<String> warning() {
        int[] depths = new int[mask.indices().length];
        for (int a = 0; a < widths.length; a++) {
            int[] indices = mask.along(a).toArray();
            int width = widths[a];
            int last = mask.grid().points(a) - 1;
            Arrays.setAll(depths, s -> Math.max(depths[s], width - Math.min(indices[s], last - indices[s])));
        }
        long count = Arrays.stream(depths).filter(depth -> depth > 0).count();
        return count == 0
                ? Optional.empty()
                : Optional.of(
                        count + " of " + depths.length + " sensors lie inside k-Wave's absorbing layer (PML), up to "
                                + Arrays.stream(depths).max().orElseThrow()
                                + " points deep. It damps what they record, so the image is too weak and distorted."
                                + " Run k-Wave with the sensors further in, or with 'PMLInside', false.");
    }
}
