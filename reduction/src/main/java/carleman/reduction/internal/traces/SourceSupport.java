package carleman.reduction.internal.traces;

import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Interval;
import carleman.forward.Medium;
import carleman.forward.Sensors;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.FlatLayout;
import carleman.forward.internal.sensors.Points;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.numerics.internal.Tensors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The region in which sources may lie. A model of the wave must cover all of it, even if the image shows only a part.
 *
 * @param box the bounding box of the region
 * @param core the stated support, or else the domain
 * @param found the points outside the core at which the arrival times allow a source
 */
public record SourceSupport(Box box, Box core, List<double[]> found) {
    /**
     * Arrival times underestimate the distance of a source from a box unless a sensor faces it directly. These factors
     * correct that for a closed view, for one with opposite views, and for any other.
     */
    private static final double SEEN_SQUARELY = 1.1;

    private static final double SEEN_ACROSS = 1.4;

    private static final double SEEN_OBLIQUELY = 2;

    /**
     * A fit accumulates sound from outside sources at the edge of its support. If the sensors do not surround the
     * support, it is widened by this fraction of its half-width to keep that artefact out of the image.
     */
    private static final double RIM = 0.06;

    /**
     * The number of test points along each axis in 2-D and in 3-D, and the maximum number of sensors that are tested.
     */
    private static final int POINTS_2D = 97;

    private static final int POINTS_3D = 33;
    private static final int MOST_SENSORS = 256;

    /** Returns a support that is known. */
    public static SourceSupport of(Box box) {
        return new SourceSupport(box, box, List.of());
    }

    /** Returns the stated support or, failing that, the domain with whatever the traces show to lie outside it. */
    public static SourceSupport of(
            Optional<Box> stated, Traces traces, SensorLayout layout, Medium medium, Box domain) {
        if (stated.isPresent()) {
            if (stated.get().dimension() != domain.dimension()) {
                throw new IllegalArgumentException(
                        "the support is " + stated.get().dimension() + "-D, but the image is not");
            }
            return of(stated.get());
        }
        if (layout.isClosed() && layout.surrounds() && !ArrivalTimes.canBeEarly(traces.sensors(), domain)) {
            return of(domain);
        }
        ArrivalTimes arrivals = new ArrivalTimes(traces);
        double margin = (layout.isClosed() ? SEEN_SQUARELY : layout.hasOppositeViews() ? SEEN_ACROSS : SEEN_OBLIQUELY)
                * arrivals.margin(domain, medium, !layout.isClosed());
        SourceSupport support =
                margin == 0 ? of(domain) : of(domain).widened(margin, arrivals, layout, medium.slowestSpeed());
        return layout.surrounds()
                ? support
                : new SourceSupport(Points.grown(support.box, RIM * support.box.halfWidth()), domain, support.found);
    }

    /** Adds the points within a margin whose sound would reach no sensor before that sensor's first arrival. */
    private SourceSupport widened(double margin, ArrivalTimes arrivals, SensorLayout layout, double speed) {
        Grid tried = Grid.of(Points.grown(core, margin), core.dimension() == 2 ? POINTS_2D : POINTS_3D);
        Sensors sensors = layout.sensors();
        int[] asked = IntStream.iterate(0, s -> s < sensors.count(), s -> s + (sensors.count() / MOST_SENSORS | 1))
                .toArray();
        double[] silent = Arrays.stream(asked)
                .mapToDouble(s -> speed * arrivals.silence(s))
                .toArray();
        double cell = tried.box().halfDiagonal() * 2 / (tried.points(0) - 1);
        double[][] coordinates = tried.coordinates();
        List<double[]> points = IntStream.range(0, (int) tried.size())
                .mapToObj(flat -> Tensors.indices(flat, tried.shape()))
                .map(indices -> IntStream.range(0, indices.length)
                        .mapToDouble(a -> coordinates[a][indices[a]])
                        .toArray())
                .filter(point -> Points.nearest(core, point) > 0)
                .filter(point -> IntStream.range(0, asked.length)
                        .allMatch(i -> sensors.distance(asked[i], point) + cell >= silent[i]))
                .filter(point -> admits(layout, point))
                .toList();
        List<Interval> axes = new ArrayList<>();
        for (int a = 0; a < core.dimension(); a++) {
            int axis = a;
            DoubleSummaryStatistics range =
                    points.stream().mapToDouble(p -> p[axis]).summaryStatistics();
            axes.add(new Interval(
                    Math.min(core.axis(a).low(), range.getMin()),
                    Math.max(core.axis(a).high(), range.getMax())));
        }
        return new SourceSupport(new Box(axes), core, points);
    }

    /**
     * Returns whether a source may lie at a point. Outside the core, points behind a flat array are excluded as mirror
     * images.
     */
    private boolean admits(SensorLayout layout, double[] point) {
        return layout instanceof FlatLayout flat
                ? flat.height(point) * flat.height(core.center()) >= 0 || Points.nearest(core, point) == 0
                : layout.encloses(point);
    }

    /** Returns 1 for each combination of the coordinates at which there may be a source, and 0 for the rest. */
    public double[] mask(SensorLayout layout, double[][] coordinates) {
        double rounding = 1e-9 * box.halfWidth();
        return Tensors.sample(
                coordinates, point -> Points.nearest(box, point) <= rounding && admits(layout, point) ? 1 : 0, true);
    }

    /** Returns the greatest distance of a source from a point. */
    public double reach(double[] center) {
        return found.stream()
                .mapToDouble(point -> Tensors.norm(Points.between(center, point)))
                .reduce(Points.farthest(core, center), Math::max);
    }
}
