package carleman.forward.internal.sensors;

import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Medium;
import carleman.forward.Sensors;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.forward.internal.Circle;
import carleman.forward.internal.CircleOperator;
import carleman.forward.internal.NodeWave;
import carleman.forward.internal.OversampledOperator;
import carleman.numerics.internal.LinearOperator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The linear maps from an initial pressure on a grid to its traces [sensor, time]. */
public final class WaveOperators {
    /** The fraction of a grid's Nyquist frequency up to which waves are modelled at their full amplitude. */
    public static final double PASSBAND = NodeWave.PASSBAND;

    /**
     * The nodes times steps of a simulation that takes a second or two. It is a constant, so that results do not depend
     * on the machine.
     */
    private static final double MOST_WORK = 6e7;

    /**
     * The measured time of a {@link CircleOperator} per (ka)², where a is the reach of the image, in that which a
     * {@link RadialOperator} takes for one node and one sensor. It includes a share of the longer setup.
     */
    private static final double COST_ON_CIRCLE = 14;

    private WaveOperators() {}

    /**
     * Returns the map for the linear part of a medium.
     *
     * @param byRays whether a medium that varies is crossed by rays, and not by the wave itself
     */
    public static LinearOperator of(Grid grid, Medium medium, Sensors sensors, TimeAxis time, boolean byRays) {
        double highest = highest(grid, medium.backgroundSpeed(), time);
        return Circle.through(SensorLayout.positions(sensors), highest)
                .filter(circle -> medium.isHomogeneous()
                        && COST_ON_CIRCLE * Math.pow(highest * circle.reach(grid.coordinates()), 2)
                                < (double) grid.size() * sensors.count())
                .map(circle -> CircleOperator.of(ofNode(grid, medium, highest), circle, time.step(), time.samples()))
                .orElseGet(() -> forOneImage(grid, medium, sensors, time, byRays));
    }

    /** Returns the same map for a single use, which would not repay the setup of a {@link CircleOperator}. */
    public static LinearOperator forOneImage(Grid grid, Medium medium, Sensors sensors, TimeAxis time, boolean byRays) {
        return special(grid, medium, sensors, time, byRays).orElseGet(() -> radial(grid, medium, sensors, time));
    }

    /** Returns the time-stepping or the raster operator, if one of them should be used instead of the radial one. */
    private static Optional<LinearOperator> special(
            Grid grid, Medium medium, Sensors sensors, TimeAxis time, boolean byRays) {
        if (!medium.isHomogeneous() && !byRays) {
            return Optional.of(new KSpaceOperator(grid, medium, sensors, time));
        }

        List<Raster> rasters =
                grid.dimension() == 3 && PaddedDomain.isPlain(medium) ? Raster.cover(sensors) : List.of();
        if (!rasters.isEmpty()) {
            RasterOperator planes = new RasterOperator(grid, medium.backgroundSpeed(), rasters, time);
            if (planes.beatsRadialOperator()) {
                return Optional.of(planes);
            }
        }
        return Optional.empty();
    }

    /**
     * Returns the map that sums each node's wave, along rays where the medium varies. For few sensors it is the
     * fastest.
     */
    public static LinearOperator radial(Grid grid, Medium medium, Sensors sensors, TimeAxis time) {
        return radial(grid, medium, sensors, time, false);
    }

    private static LinearOperator radial(Grid grid, Medium medium, Sensors sensors, TimeAxis time, boolean exact) {
        return OversampledOperator.of(
                sensors.count(),
                time.samples(),
                grid.smallestSpacing() / (medium.fastestSpeed() * time.step()),
                (factor, samples) -> new RadialOperator(
                        grid,
                        medium,
                        sensors,
                        factor == 1 ? time : new TimeAxis((samples - 1) * factor * time.step(), samples),
                        exact));
    }

    /** Returns the wave of one node in the background of a medium. */
    static NodeWave ofNode(Grid grid, Medium medium, double highest) {
        return new NodeWave(
                grid.coordinates(),
                medium.backgroundSpeed(),
                PaddedDomain.law(medium),
                medium.absorption().coefficient().background(),
                highest);
    }

    /** Returns whether a medium varies, and stepping its wave for each iteration of a fit would take many minutes. */
    public static boolean needsRays(Grid grid, Medium medium, Sensors sensors, TimeAxis time) {
        return !medium.isHomogeneous() && isSlowToStep(grid, medium, sensors, time);
    }

    /** Returns whether stepping the wave once takes more than a second or two. */
    public static boolean isSlowToStep(Grid grid, Medium medium, Sensors sensors, TimeAxis time) {
        return KSpaceOperator.work(grid, medium, sensors, time) > MOST_WORK;
    }

    /** Returns whether stepping the wave once takes no more than a few tenths of a second. */
    public static boolean isQuickToStep(Grid grid, Medium medium, Sensors sensors, TimeAxis time) {
        return KSpaceOperator.work(grid, medium, sensors, time) <= MOST_WORK / 4;
    }

    /**
     * Returns the traces of an image by summing the waves of its nodes. They serve as simulated data, so the faster
     * approximate sums are not used.
     */
    public static Traces traces(Image source, Medium medium, Sensors sensors, TimeAxis time) {
        LinearOperator wave = special(source.grid(), medium, sensors, time, false)
                .orElseGet(() -> radial(source.grid(), medium, sensors, time, true));
        return Traces.of(sensors, time, wave.apply(source.values()));
    }

    /** Returns the highest wave number that both the grid and the samples carry. */
    public static double highest(Grid grid, double speed, TimeAxis time) {
        double coarsest = IntStream.range(0, grid.dimension())
                .mapToDouble(grid::spacing)
                .max()
                .orElseThrow();
        return Math.PI / Math.max(coarsest, speed * time.step());
    }

    /** Returns the area or volume that a node stands for. */
    public static double cell(Grid grid) {
        return IntStream.range(0, grid.dimension()).mapToDouble(grid::spacing).reduce(1, (a, b) -> a * b);
    }
}
