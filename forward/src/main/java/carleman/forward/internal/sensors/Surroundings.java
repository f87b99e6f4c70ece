package carleman.forward.internal.sensors;

import carleman.forward.Grid;
import carleman.forward.Interval;
import carleman.forward.Medium;
import carleman.forward.Sensors;
import carleman.forward.internal.KSpaceStepper;
import carleman.numerics.internal.Fourier;
import carleman.numerics.internal.Memory;
import carleman.numerics.internal.PeriodicGrid;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;

/** The grid and the stepper that carry a linear wave between an image and its sensors. */
public final class Surroundings {
    private Surroundings() {}

    /**
     * Returns a grid with the spacing and the alignment of {@code aligned} that holds its box and the sensors, and has
     * {@code padding} more in all.
     */
    public static PeriodicGrid around(Grid aligned, Sensors sensors, double padding) {
        int dimension = aligned.dimension();
        double[] origin = new double[dimension];
        double[] spacing = new double[dimension];
        int[] shape = new int[dimension];
        for (int axis = 0; axis < dimension; axis++) {
            Interval range = aligned.box().axis(axis);
            Interval extent = extent(aligned, sensors, axis);
            spacing[axis] = aligned.spacing(axis);
            shape[axis] = Fourier.fastLength((extent.length() + padding) / spacing[axis] + 2);
            origin[axis] = PeriodicGrid.origin(range.low(), extent.center(), shape[axis], spacing[axis]);
        }
        Memory.require(
                "Propagating on a grid of " + Arrays.toString(shape) + " points",
                8,
                Arrays.stream(shape).asDoubleStream().reduce(1, (a, b) -> a * b),
                "Check the units of the sensors and the domain");
        return new PeriodicGrid(origin, spacing, shape);
    }

    public static KSpaceStepper stepper(PeriodicGrid space, Medium medium, double dt) {
        double[] speeds =
                medium.isUniform() ? new double[0] : medium.soundSpeed().sample(space.coordinates());
        return new KSpaceStepper(space, medium.backgroundSpeed(), speeds, dt);
    }

    /** Returns the range along an axis that holds a grid and the sensors. */
    public static Interval extent(Grid grid, Sensors sensors, int axis) {
        DoubleSummaryStatistics heard = Arrays.stream(sensors.coordinates(axis)).summaryStatistics();
        Interval range = grid.box().axis(axis);
        return new Interval(Math.min(range.low(), heard.getMin()), Math.max(range.high(), heard.getMax()));
    }
}
