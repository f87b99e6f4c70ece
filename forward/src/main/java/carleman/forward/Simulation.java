package carleman.forward;

import carleman.numerics.internal.Memory;
import carleman.numerics.internal.PeriodicGrid;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;

/**
 * Simulates the wave of a source in free space, by a k-space scheme. The scheme is exact in a uniform, linear and
 * lossless medium, and of second order in time otherwise.
 *
 * <p>The Carleman method uses a different discretisation, so its errors on simulated data from a closed, dense array
 * are realistic. It does call this simulator to fill the gaps of a partial view, so errors on simulated partial views
 * can be optimistic.
 *
 * <p>No wave returns from the boundary of the grid. The grid is padded by the distance that sound travels or, where
 * that costs more, ends in an absorbing layer. In 2-D, distant sensors in a uniform linear bath are reached by a Hankel
 * series. If the whole medium is uniform, linear and lossless and the sensors lie on a circle, a large wave is not
 * stepped at all: its angular orders are summed, with an error below 1e-4.
 */
public final class Simulation {
    /** The factor by which the time step is shortened for a second attempt after a blow-up. */
    private static final int RETRY_REFINEMENT = 3;

    /**
     * A wave that steepens beyond the resolution of its grid is simulated again at half the spacing, up to this many
     * source points.
     */
    private static final double MOST_REFINED = 3e5;

    private final Medium medium;
    private final SampledSource source;

    private final Consumer<String> warnings;

    private Simulation(Medium medium, SampledSource source, Consumer<String> warnings) {
        this.warnings = warnings;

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
        return new Simulation(medium, SampledSource.resolve(source, grid), warning -> {});
    }

    /** Prepares the simulation of an image as it is, on its own grid, with zero outside. */
    public static Simulation of(Image source, Medium medium) {
        return new Simulation(medium, SampledSource.exactly(source), warning -> {});
    }

    /** Returns this simulation with a listener, which receives a sentence whenever a record is only approximate. */
    public Simulation reportingTo(Consumer<String> listener) {
        return new Simulation(medium, source, listener);
    }

    /** Returns the relative L² change by which a sharp source was smoothed, or 0 if it was not. */
    public double smoothedFraction() {
        return source.smoothedFraction();
    }

    /**
     * Returns the source as it is simulated: the given one, unless that was {@linkplain #smoothedFraction smoothed}.
     */
    public ScalarField source() {
        return source.smoothed();
    }

    /**
     * Records the pressure and its outward normal derivative at sensors on a circle or a sphere about a centre.
     *
     * @throws BlowUpException if the wave does not stay finite, or forms a shock
     */
    public Traces cauchyData(Sensors sensors, double[] center, TimeAxis time) {
        Tensors.require("the centre", center, sensors.dimension());
        Memory.require("Recording the Cauchy data", 6, (double) sensors.count() * time.samples(), "Use fewer samples");
        double[][] normals = new double[sensors.count()][];
        Arrays.setAll(
                normals,
                s -> Tensors.scaled(1 / sensors.distance(s, center), Tensors.sum(sensors.position(s), -1, center)));
        return tracesAt(sensors, time, normals);
    }

    /**
     * Records Cauchy data on the boundary points of a grid.
     *
     * @throws BlowUpException if the wave does not stay finite, or forms a shock
     */
    public CauchyData cauchyData(Grid sensors, TimeAxis time) {
        int sides = 2 * sensors.dimension();
        double longest = (double) sensors.size() / Collections.min(sensors.counts()) * time.samples();
        Memory.require("Recording the Cauchy data", 6 * sides, longest, "Use fewer points or samples");
        List<double[]> sensorCoordinates = sensors.box().axes().stream()
                .map(a -> new double[] {a.low(), a.high()})
                .toList();
        return propagate(sensorCoordinates, time, space -> new BoundaryRecorder(space, sensors, time))
                .data();
    }

    /**
     * Records the pressure at sensors, which may lie anywhere.
     *
     * @throws BlowUpException if the wave does not stay finite, or forms a shock
     */
    public Traces pressure(Sensors sensors, TimeAxis time) {
        Memory.require("Recording the traces", 3, (double) sensors.count() * time.samples(), "Use fewer samples");
        Optional<Traces> onCircle = CircleSimulation.of(source, medium, sensors, time);
        if (onCircle.isPresent()) {
            return onCircle.get();
        }
        Optional<FarField> far = FarField.of(source, medium, sensors, time);
        return far.isPresent()
                ? far.get().carry(tracesAt(far.get().ring(), far.get().ringTime(), new double[0][]))
                : tracesAt(sensors, time, new double[0][]);
    }

    private Traces tracesAt(Sensors sensors, TimeAxis time, double[][] normals) {
        List<double[]> sensorCoordinates = IntStream.range(0, sensors.dimension())
                .mapToObj(sensors::coordinates)
                .toList();
        return propagate(sensorCoordinates, time, space -> new TraceRecorder(space, sensors, time, normals))
                .traces();
    }

    private <R extends ObjIntConsumer<double[]>> R propagate(
            List<double[]> sensorCoordinates, TimeAxis time, Function<PeriodicGrid, R> recorders) {
        for (SampledSource tried = source; ; tried = tried.refined()) {
            SimulationGrid grid = SimulationGrid.of(tried, medium, sensorCoordinates, time);
            R recorder = recorders.apply(grid.space());
            try {
                run(grid, tried.spectrum(grid.space()), time, recorder);
                if (grid.layered() && !medium.nonlinearity().equals(Nonlinearity.NONE)) {
                    warnings.accept(
                            "The record is so long that the simulation ends in an absorbing layer, and G ends there too. That changes the late tail of the wave; a shorter record is exact.");
                }
                return recorder;
            } catch (BlowUpException e) {
                if (!e.isShock() || e.time() == 0 || tried.refined().grid().size() > MOST_REFINED) {
                    throw e;
                }
            }
        }
    }

    private void run(SimulationGrid grid, double[] initial, TimeAxis time, ObjIntConsumer<double[]> recorder) {
        TimeIntegrator integrator = new TimeIntegrator(grid, medium);
        int substeps = integrator.substeps(initial, time);
        try {
            integrator.run(initial, time, substeps, recorder);
        } catch (BlowUpException unstableOrReal) {
            if (unstableOrReal.isShock()) {
                throw unstableOrReal;
            }
            // The step was chosen for the wave at t = 0. The blow-up is real only if it also occurs with a smaller
            // step.
            integrator.run(initial, time, RETRY_REFINEMENT * substeps, recorder);
        }
    }
}
