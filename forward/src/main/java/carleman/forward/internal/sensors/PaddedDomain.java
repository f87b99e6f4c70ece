package carleman.forward.internal.sensors;

import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Interval;
import carleman.forward.Medium;
import carleman.forward.Sensors;
import carleman.forward.internal.PowerLaw;
import carleman.forward.internal.SampledMedium;
import carleman.numerics.internal.Fourier;
import carleman.numerics.internal.Memory;
import carleman.numerics.internal.PeriodicGrid;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;

/** Builds the padded periodic grid around an image and its sensors, and samples the medium on it. */
public final class PaddedDomain {
    private PaddedDomain() {}

    /**
     * Returns a grid with the spacing and the alignment of {@code aligned} that holds its box and the sensors, and has
     * {@code padding} more in all.
     */
    public static PeriodicGrid around(Grid aligned, Sensors sensors, double padding) {
        Box extent = extent(aligned, sensors);
        int[] shape = new int[aligned.dimension()];
        Arrays.setAll(shape, a -> Fourier.fastLength((extent.axis(a).length() + padding) / aligned.spacing(a) + 2));
        Memory.require(
                "Propagating on a grid of " + Arrays.toString(shape) + " points",
                16,
                Arrays.stream(shape).asDoubleStream().reduce(1, (a, b) -> a * b),
                "Check the units of the sensors and the domain");
        return aligned(aligned, extent.center(), shape);
    }

    /** Returns a periodic grid about a centre, with the spacing and the alignment of another. */
    public static PeriodicGrid aligned(Grid grid, double[] center, int[] shape) {
        double[] spacing =
                IntStream.range(0, shape.length).mapToDouble(grid::spacing).toArray();
        double[] origin = new double[shape.length];
        Arrays.setAll(origin, a -> PeriodicGrid.origin(grid.box().axis(a).low(), center[a], shape[a], spacing[a]));
        return new PeriodicGrid(origin, spacing, shape);
    }

    /** Returns whether the medium has a uniform sound speed and density, and no absorption. */
    public static boolean isPlain(Medium medium) {
        return medium.isHomogeneous() && !medium.absorption().isPresent();
    }

    /** Returns the linear part of a medium at the nodes. */
    public static SampledMedium fluid(PeriodicGrid space, Medium medium) {
        double[][] nodes = space.coordinates();
        return new SampledMedium(
                medium.backgroundSpeed(),
                medium.soundSpeed().sample(nodes),
                medium.density().sample(nodes),
                medium.absorption().coefficient().sample(nodes),
                law(medium));
    }

    /** Returns how a medium's absorption depends on the frequency. */
    public static PowerLaw law(Medium medium) {
        return new PowerLaw(medium.absorption().power(), medium.absorption().referenceFrequency());
    }

    /** Returns the box that holds a grid and the sensors. */
    public static Box extent(Grid grid, Sensors sensors) {
        return new Box(IntStream.range(0, grid.dimension())
                .mapToObj(axis -> extent(grid, sensors, axis))
                .toList());
    }

    /** Returns the range along an axis that holds a grid and the sensors. */
    private static Interval extent(Grid grid, Sensors sensors, int axis) {
        DoubleSummaryStatistics sensorRange =
                Arrays.stream(sensors.coordinates(axis)).summaryStatistics();
        Interval range = grid.box().axis(axis);
        return new Interval(Math.min(range.low(), sensorRange.getMin()), Math.max(range.high(), sensorRange.getMax()));
    }

    /** Returns γ(s) − s/c of the background medium, through which waves are continued. */
    public static Complex excess(Medium medium, Complex s) {
        return law(medium).excess(s).multiply(medium.absorption().coefficient().background());
    }

    /** Returns the values at the nodes as an image. */
    public static Image image(PeriodicGrid space, double[] values) {
        double[][] coordinates = space.coordinates();
        Box box = new Box(Arrays.stream(coordinates)
                .map(axis -> new Interval(axis[0], axis[axis.length - 1]))
                .toList());
        return Image.of(Grid.of(box, space.shape()), values);
    }
}
