package carleman.reduction.internal.sensors;

import carleman.forward.CauchyData;
import carleman.forward.Grid;
import carleman.forward.Medium;
import carleman.forward.TimeAxis;
import carleman.forward.internal.sensors.PaddedDomain;
import carleman.numerics.internal.Memory;
import carleman.numerics.internal.Tensors;
import carleman.reduction.internal.traces.PowerSpectrum;
import carleman.reduction.internal.traces.TraceFilter;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ForkJoinTask;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;

/**
 * Finds the Neumann data of pressure on a box, by solving the linear wave equation outside it with that pressure as the
 * Dirichlet condition.
 *
 * <p>The solver is {@link ExteriorGrid}, of second order. Richardson extrapolation from two grids removes that error.
 *
 * <p>That gives the lossless map Λ(s) from f to g. Absorption turns s into cγ(s), and to first order adds (cγ − s) Λ′f.
 * The derivative in s needs one more solution, since Λ′f = Λ(t f) − t Λf.
 */
final class ExteriorProblem {
    /** The maximum number of cells of the finer grid, unless the spacing of the sensors already needs more. */
    private static final double MOST_CELLS = 2e7;

    /**
     * The grid is refined until all but this fraction of the wave has less than one radian per cell, by at most this
     * factor.
     */
    private static final double UNRESOLVED = 0.02;

    private static final int MOST_REFINEMENT = 4;

    /** The time step, as a fraction of the longest stable one. */
    private static final double COURANT = 0.95;

    /** This many samples at the end are dropped, because they depend on the poorly known slope of the data there. */
    private static final int UNSURE_SAMPLES = 3;

    /** No samples are dropped from a record of at most this length. */
    private static final int FEWEST_SAMPLES = 16;

    private ExteriorProblem() {}

    /** Returns the Cauchy data of the pressure on the sides, [side][point, time]. */
    static CauchyData complete(Grid sensors, TimeAxis time, double[][] dirichlet, Medium medium) {
        double speed = medium.backgroundSpeed();
        double wavenumber =
                PowerSpectrum.of(List.of(dirichlet), time, time.duration()).bandwidth(UNRESOLVED) / speed;
        double coarsest = IntStream.range(0, sensors.dimension())
                .mapToDouble(sensors::spacing)
                .max()
                .orElseThrow();
        int refinement = (int) Math.min(MOST_REFINEMENT, Math.ceil(wavenumber * coarsest));
        while (refinement > 1 && ExteriorGrid.cells(sensors, 2 * refinement) > MOST_CELLS) {
            refinement--;
        }
        Memory.require(
                "Finding the Neumann data outside the box",
                1,
                // The two grids hold floats, and the finer one its walls at every sample.
                (2 * sensors.dimension() + 1) * ExteriorGrid.cells(sensors, 2 * refinement)
                        + Math.pow(2 * refinement, sensors.dimension() - 1)
                                * Arrays.stream(dirichlet)
                                        .mapToDouble(side -> 2.0 * side.length)
                                        .sum(),
                "Use fewer sensors, give the Neumann data");
        double stable = COURANT * sensors.smallestSpacing() / refinement / speed / Math.sqrt(sensors.dimension());
        int substeps = (int) Math.ceil(time.step() / stable);
        ExteriorGrid coarser = new ExteriorGrid(sensors, refinement, speed);
        ForkJoinTask<double[][]> meanwhile = ForkJoinTask.adapt(() -> coarser.neumann(dirichlet, time, substeps))
                .fork();
        double[][] fine = new ExteriorGrid(sensors, 2 * refinement, speed).neumann(dirichlet, time, 2 * substeps);
        double[][] coarse = meanwhile.join();
        double[][] neumann = new double[fine.length][];
        Arrays.setAll(neumann, side -> Tensors.sum(fine[side], 1 / 3.0, Tensors.sum(fine[side], -1, coarse[side])));
        if (medium.absorption().coefficient().background() > 0) {
            double[][] ofTimed = new ExteriorGrid(sensors, refinement, speed)
                    .neumann(
                            Arrays.stream(dirichlet)
                                    .map(side -> timed(side, time))
                                    .toArray(double[][]::new),
                            time,
                            substeps);
            for (int side = 0; side < neumann.length; side++) {
                addAbsorption(Tensors.sum(ofTimed[side], -1, timed(coarse[side], time)), time, medium, neumann[side]);
            }
        }
        TimeAxis kept = reliable(time);
        double[][] f = new double[fine.length][];
        double[][] g = new double[fine.length][];
        Arrays.setAll(f, side -> Tensors.leading(dirichlet[side], time.samples(), kept.samples()));
        Arrays.setAll(g, side -> Tensors.leading(neumann[side], time.samples(), kept.samples()));
        return CauchyData.of(sensors, kept, f, g);
    }

    /** Returns traces multiplied by the time. */
    private static double[] timed(double[] traces, TimeAxis time) {
        double[] result = new double[traces.length];
        Arrays.setAll(result, i -> traces[i] * (i % time.samples()) * time.step());
        return result;
    }

    /** Adds (cγ(s) − s) Λ′f to the Neumann data, given Λ′f. */
    private static void addAbsorption(double[] derivative, TimeAxis time, Medium medium, double[] neumann) {
        int samples = time.samples();
        TraceFilter filter = TraceFilter.of(time, Double.POSITIVE_INFINITY);
        filter.multiply(
                omega -> PaddedDomain.excess(medium, new Complex(0, omega)).multiply(medium.backgroundSpeed()));
        Tensors.add(1, filter.applyInPlace(derivative.clone(), samples), neumann);
    }

    /** Returns the samples of a record for which there will be Cauchy data. */
    static TimeAxis reliable(TimeAxis time) {
        int kept = time.samples() > FEWEST_SAMPLES ? time.samples() - UNSURE_SAMPLES : time.samples();
        return new TimeAxis((kept - 1) * time.step(), kept);
    }
}
