package carleman.forward;

import carleman.numerics.internal.Fourier;
import carleman.numerics.internal.Memory;
import carleman.numerics.internal.PeriodicGrid;
import carleman.numerics.internal.PointProbe;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Simulates the wave of a source in free space, by a k-space scheme that is exact for G = 0 and constant c and of
 * second order in time otherwise.
 *
 * <p>The periodic grid is padded by the distance that sound travels, so nothing comes back from the outside. The cost
 * therefore grows with the duration in space as well as in time. The scheme shares no discretisation with the
 * reconstruction, which keeps synthetic studies honest.
 */
public final class Simulation {
    /** How many times shorter the steps of the second try are. */
    private static final int RETRY_REFINEMENT = 3;

    /** Cells added to the period, since a band-limited wave front is not sharp. */
    private static final int SPARE_CELLS = 6;

    private final Grid grid;
    private final Medium medium;
    private final Source source;

    private Simulation(Medium medium, Source source) {
        this.grid = source.grid();
        this.medium = medium;
        this.source = source;
    }

    /**
     * Prepares the simulation of a source in the box of {@code grid}.
     *
     * <p>The solver refines the grid until it resolves the source. A source with jumps, which no grid resolves, is
     * instead smoothed to what {@code grid} can carry: see {@link #smoothedFraction}.
     */
    public static Simulation of(Grid grid, Medium medium, ScalarField source) {
        return new Simulation(medium, Source.resolve(source, grid));
    }

    /** Prepares the simulation of an image as it is, on its own grid, with zero outside. */
    public static Simulation of(Image source, Medium medium) {
        return new Simulation(medium, Source.exactly(source));
    }

    /** Returns the relative L² change by which a sharp source was smoothed, or 0 if it was not. */
    public double smoothedFraction() {
        return source.smoothedFraction();
    }

    /**
     * Records Cauchy data on the boundary points of a grid.
     *
     * @throws BlowUpException if the wave does not stay finite
     */
    public CauchyData cauchyData(Grid sensors, TimeAxis time) {
        int sides = 2 * sensors.dimension();
        double longest = (double) sensors.size() / Collections.min(sensors.counts()) * time.samples();
        Memory.require("Recording the Cauchy data", 6 * sides, longest, "Use fewer points or samples");
        PeriodicGrid space = paddedGrid(sensors.box().axes().stream().map(a -> new double[] {a.low(), a.high()}), time);
        BoundaryRecorder recorder = new BoundaryRecorder(space, sensors, time);
        propagate(space, time, recorder::record);
        return recorder.data();
    }

    /**
     * Records the pressure at sensors, which may lie anywhere.
     *
     * @throws BlowUpException if the wave does not stay finite
     */
    public Traces pressure(Sensors sensors, TimeAxis time) {
        Memory.require("Recording the traces", 3, (double) sensors.count() * time.samples(), "Use fewer samples");
        PeriodicGrid space = paddedGrid(IntStream.range(0, sensors.dimension()).mapToObj(sensors::coordinates), time);
        PointProbe[] probes = new PointProbe[sensors.count()];
        Arrays.setAll(probes, sensor -> new PointProbe(space, sensors.position(sensor)));
        double[] values = new double[sensors.count() * time.samples()];
        double[] wave = new double[space.size()];
        propagate(space, time, (spectrum, sample) -> {
            System.arraycopy(spectrum, 0, wave, 0, wave.length);
            space.fourier().inverse(wave);
            for (int sensor = 0; sensor < probes.length; sensor++) {
                values[sensor * time.samples() + sample] = probes[sensor].read(wave);
            }
        });
        return Traces.of(sensors, time, values);
    }

    private void propagate(PeriodicGrid space, TimeAxis time, ObjIntConsumer<double[]> recorder) {
        double[] initial = source.spectrum(space);
        Propagation propagation = new Propagation(space, medium);
        int substeps = propagation.substeps(initial, time);
        try {
            propagation.run(initial, time, substeps, recorder);
        } catch (BlowUpException unstableOrReal) {
            // The step suits the wave at t = 0. Only a blow-up that survives a smaller one is the equation's own.
            propagation.run(initial, time, RETRY_REFINEMENT * substeps, recorder);
        }
    }

    /** Returns a grid so long that no periodic copy of the source is heard at the sensors' coordinates in time. */
    private PeriodicGrid paddedGrid(Stream<double[]> sensorCoordinates, TimeAxis time) {
        List<double[]> listeners = sensorCoordinates.toList();
        int dimension = grid.dimension();
        if (listeners.size() != dimension) {
            throw new IllegalArgumentException(
                    "the sensors are in " + listeners.size() + "-D, but the source is in " + dimension + "-D");
        }
        double travel = medium.fastestSpeed() * time.duration();
        // A G that depends on position jumps where the grid wraps around, and that seam can radiate.
        boolean seam = IntStream.range(0, dimension)
                .anyMatch(a -> medium.nonlinearity().arguments().contains(Nonlinearity.Argument.position(a)));
        double[] origin = new double[dimension];
        double[] spacing = new double[dimension];
        int[] shape = new int[dimension];
        double size = 1;
        for (int axis = 0; axis < dimension; axis++) {
            Interval range = grid.box().axis(axis);
            DoubleSummaryStatistics heard = Arrays.stream(listeners.get(axis)).summaryStatistics();
            double low = Math.min(range.low(), heard.getMin());
            double high = Math.max(range.high(), heard.getMax());
            double reach = Math.max(high - range.low(), range.high() - low) + source.collar() + travel;
            double period = Math.max(reach, high - low + Math.max(2 * source.collar(), seam ? 2 * travel : 0));
            spacing[axis] = grid.spacing(axis);
            shape[axis] = Fourier.fastLength(period / spacing[axis] + SPARE_CELLS);
            origin[axis] = PeriodicGrid.origin(range.low(), (low + high) / 2, shape[axis], spacing[axis]);
            size *= shape[axis];
        }
        Memory.require(
                "Simulating on a padded grid of " + Arrays.toString(shape) + " points",
                Propagation.arrays(medium) + 2,
                size,
                "Use fewer points or a shorter duration, check the units of the duration and the sound speed");
        return new PeriodicGrid(origin, spacing, shape);
    }
}
