package carleman.imaging.internal;

import carleman.forward.CauchyData;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.internal.sensors.WaveOperators;
import carleman.numerics.internal.Tensors;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Measured Cauchy data and those simulated from a result. The simulated record may be shorter. */
record Resimulation(CauchyData measured, CauchyData simulated) {
    /**
     * The ratio of c ∫∫ w² over the boundary to ∫ p² for a linear wave. It is one half at normal incidence, and
     * somewhat more at oblique incidence.
     */
    private static final double LINEAR_SHARE = 0.57;

    /** Returns the simulated Dirichlet data less the measured, [side][point, time]. */
    List<double[]> residual() {
        List<double[]> sides = new ArrayList<>();
        for (int side = 0; side < measured.sides(); side++) {
            double[] data = Tensors.leading(
                    measured.dirichlet(side),
                    measured.time().samples(),
                    simulated.time().samples());
            sides.add(Tensors.sum(simulated.dirichlet(side), -1, data));
        }
        return sides;
    }

    /** Returns the norm of the wave on the boundary, relative to that of a linear wave from the same source. */
    double gain(Image source, double speed) {
        Grid sensors = simulated.sensors();
        double energy = IntStream.range(0, simulated.sides())
                .mapToDouble(side -> Tensors.sumOfSquares(simulated.dirichlet(side))
                        * WaveOperators.cell(sensors)
                        / sensors.spacing(side / 2))
                .sum();
        return Math.sqrt(energy
                * simulated.time().step()
                * speed
                / (LINEAR_SHARE * WaveOperators.cell(source.grid()) * Tensors.sumOfSquares(source.values())));
    }

    /**
     * Returns the simulated data plus the residual with random signs. This wild bootstrap keeps the size of the noise
     * at each sample.
     */
    CauchyData resampled() {
        SplittableRandom random = new SplittableRandom(1);
        double[][] dirichlet = new double[measured.sides()][];
        double[][] neumann = new double[measured.sides()][];
        for (int side = 0; side < measured.sides(); side++) {
            dirichlet[side] = mirrored(measured.dirichlet(side), simulated.dirichlet(side), random);
            neumann[side] = mirrored(measured.neumann(side), simulated.neumann(side), random);
        }
        return CauchyData.of(measured.sensors(), measured.time(), dirichlet, neumann);
    }

    private double[] mirrored(double[] data, double[] model, SplittableRandom random) {
        double[] result = data.clone();
        for (int i = 0; i < model.length; i++) {
            if (random.nextBoolean()) {
                result[inMeasured(i)] = 2 * model[i] - data[inMeasured(i)];
            }
        }
        return result;
    }

    private int inMeasured(int index) {
        int samples = simulated.time().samples();
        return index / samples * measured.time().samples() + index % samples;
    }
}
