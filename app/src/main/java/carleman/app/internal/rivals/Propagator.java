package carleman.app.internal.rivals;

import carleman.forward.Grid;
import carleman.forward.Interval;
import carleman.forward.Medium;
import carleman.forward.Sensors;
import carleman.numerics.internal.Fourier;
import carleman.numerics.internal.Memory;
import carleman.numerics.internal.PeriodicGrid;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;

/** The k-space step of a linear wave in physical space: w⁺ = 2w − w⁻ + S K w, with K symmetric and S = (c/c₀)². */
final class Propagator {
    /** The usual Courant number of k-space solvers. */
    static final double COURANT = 0.3;

    private final PeriodicGrid space;
    private final double[] symbol;
    private final double[] speeds;
    private final double[] scratch;

    Propagator(PeriodicGrid space, Medium medium, double dt) {
        this.space = space;
        double c0 = medium.backgroundSpeed();
        symbol = space.symbol(k -> 2 * Math.cos(c0 * k * dt) - 2);
        speeds = Arrays.stream(medium.soundSpeed().sample(space.coordinates()))
                .map(c -> c * c / (c0 * c0))
                .toArray();
        scratch = new double[space.size()];
    }

    /**
     * Returns a grid with the spacing and the alignment of {@code aligned} that holds its box and the sensors, and has
     * {@code padding} more in all.
     */
    static PeriodicGrid around(Grid aligned, Sensors sensors, double padding) {
        int dimension = aligned.dimension();
        double[] origin = new double[dimension];
        double[] spacing = new double[dimension];
        int[] shape = new int[dimension];
        for (int axis = 0; axis < dimension; axis++) {
            Interval range = aligned.box().axis(axis);
            DoubleSummaryStatistics extent =
                    Arrays.stream(sensors.coordinates(axis)).summaryStatistics();
            extent.accept(range.low());
            extent.accept(range.high());
            spacing[axis] = aligned.spacing(axis);
            shape[axis] = Fourier.fastLength((extent.getMax() - extent.getMin() + padding) / spacing[axis] + 2);
            double before = range.low() - (extent.getMin() + extent.getMax() - shape[axis] * spacing[axis]) / 2;
            origin[axis] = range.low() - Math.floor(before / spacing[axis]) * spacing[axis];
        }
        Memory.require(
                "Propagating on a grid of " + Arrays.toString(shape) + " points",
                8,
                Arrays.stream(shape).asDoubleStream().reduce(1, (a, b) -> a * b),
                "Use fewer pixels, check the units of the sensors and the domain");
        return new PeriodicGrid(origin, spacing, shape);
    }

    /** Overwrites {@code before} with share × (2 + S K) now − before, or with K S in place of S K. */
    void step(double[] now, double[] before, double share, boolean transposed) {
        for (int i = 0; i < now.length; i++) {
            scratch[i] = transposed ? speeds[i] * now[i] : now[i];
        }
        space.fourier().forward(scratch);
        PeriodicGrid.multiply(symbol, scratch, scratch);
        space.fourier().inverse(scratch);
        for (int i = 0; i < now.length; i++) {
            before[i] = share * (2 * now[i] + (transposed ? scratch[i] : speeds[i] * scratch[i])) - before[i];
        }
    }
}
