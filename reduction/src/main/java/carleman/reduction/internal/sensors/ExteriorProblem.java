package carleman.reduction.internal.sensors;

import carleman.forward.CauchyData;
import carleman.forward.Grid;
import carleman.forward.TimeAxis;
import carleman.numerics.internal.Memory;
import carleman.numerics.internal.Tensors;
import carleman.reduction.internal.traces.PowerSpectrum;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds the Neumann data of pressure on a box, by solving the linear wave equation outside it with that pressure as the
 * Dirichlet condition.
 *
 * <p>The solver is {@link ExteriorGrid}, of second order. Richardson extrapolation from two grids removes that error.
 */
final class ExteriorProblem {
    /** The cells that the finer grid may have, unless the sensors' own spacing already asks for more. */
    private static final double MOST_CELLS = 2e7;

    /** The grid is refined to a radian a cell for all but this share of the wave, and by no more than this factor. */
    private static final double UNRESOLVED = 0.02;

    private static final int MOST_REFINEMENT = 4;

    /** The time step, as a share of the longest stable one. */
    private static final double COURANT = 0.95;

    /** The last samples depend on the slope of the data where the record ends, which is poorly known. */
    private static final int UNSURE_SAMPLES = 3;

    /** A record of no more samples than this cannot spare them. */
    private static final int FEWEST_SAMPLES = 16;

    private ExteriorProblem() {}

    /** Returns the Cauchy data of the pressure on the sides, [side][point, time]. */
    static CauchyData complete(Grid sensors, TimeAxis time, double[][] dirichlet, double speed) {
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
                2 * sensors.dimension() + 2,
                ExteriorGrid.cells(sensors, 2 * refinement),
                "Use fewer sensors, give the Neumann data");
        double stable = COURANT * sensors.smallestSpacing() / refinement / speed / Math.sqrt(sensors.dimension());
        int substeps = (int) Math.ceil(time.step() / stable);
        double[][] coarse = new ExteriorGrid(sensors, refinement, speed).neumann(dirichlet, time, substeps);
        double[][] fine = new ExteriorGrid(sensors, 2 * refinement, speed).neumann(dirichlet, time, 2 * substeps);
        TimeAxis kept = reliable(time);
        double[][] f = new double[fine.length][];
        double[][] g = new double[fine.length][];
        Arrays.setAll(f, side -> Tensors.leading(dirichlet[side], time.samples(), kept.samples()));
        Arrays.setAll(
                g,
                side -> Tensors.leading(
                        Tensors.sum(fine[side], 1 / 3.0, Tensors.sum(fine[side], -1, coarse[side])),
                        time.samples(),
                        kept.samples()));
        return CauchyData.of(sensors, kept, f, g);
    }

    /** Returns the samples of a record for which there will be Cauchy data. */
    static TimeAxis reliable(TimeAxis time) {
        int kept = time.samples() > FEWEST_SAMPLES ? time.samples() - UNSURE_SAMPLES : time.samples();
        return new TimeAxis((kept - 1) * time.step(), kept);
    }
}
