package carleman.imaging.internal;

import carleman.forward.internal.sensors.Frames;
import carleman.forward.Measurement;
import carleman.forward.Sensors;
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
record Resimulation(Measurement measured, Measurement simulated) {
    /**
     * The ratio of c ∫∫ w² over the boundary to ∫ p² for a linear wave. It is one half at normal incidence, and
     * somewhat more at oblique incidence.
     */
    private static final double LINEAR_SHARE = 0.57;

    /** Returns the simulated Dirichlet data less the measured, as arrays [point, time]. */
    List<double[]> residual() {
        int samples = simulated.time().samples();
        return Frames.pressure(Frames.zip(
                simulated,
                measured,
                simulated.time(),
                (model, data) -> Tensors.sum(model, -1, Tensors.leading(data, measured.time().samples(), samples))));
    }

    /** Returns the norm of the wave on the boundary, relative to that of a linear wave from the same source. */
    double gain(Image source, double speed) {
        List<double[]> traces = Frames.pressure(simulated);
        double energy = IntStream.range(0, traces.size())
                .mapToDouble(part -> Tensors.sumOfSquares(traces.get(part)) * element(part, source.grid().box().halfWidth()))
                .sum();
        return Math.sqrt(energy
                * simulated.time().step()
                * speed
                / (LINEAR_SHARE * WaveOperators.cell(source.grid()) * Tensors.sumOfSquares(source.values())));
    }

    /** Returns the length or the area that a sensor stands for, on a side of a box or else on a circle or a sphere. */
    private double element(int side, double radius) {
        if (simulated instanceof CauchyData box) {
            return WaveOperators.cell(box.sensors()) / box.sensors().spacing(side / 2);
        }
        Sensors sensors = simulated.pressure().sensors();
        return 2 * Math.PI * radius * (sensors.dimension() == 2 ? 1 : 2 * radius) / sensors.count();
    }

    /**
     * Returns the simulated data plus the residual with random signs. This wild bootstrap keeps the size of the noise
     * at each sample.
     */
    Measurement resampled() {
        SplittableRandom random = new SplittableRandom(1);
        return Frames.zip(measured, simulated, measured.time(), (data, model) -> mirrored(data, model, random));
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
