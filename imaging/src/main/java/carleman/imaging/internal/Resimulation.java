package carleman.imaging.internal;

import carleman.forward.CauchyData;
import carleman.forward.Image;
import carleman.forward.Measurement;
import carleman.forward.Sensors;
import carleman.forward.internal.sensors.Frames;
import carleman.forward.internal.sensors.WaveOperators;
import carleman.numerics.internal.Tensors;
import carleman.reduction.internal.traces.NoiseBootstrap;
import java.util.List;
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
        return Frames.pressure(difference());
    }

    private Measurement difference() {
        int samples = simulated.time().samples();
        return Frames.zip(
                simulated,
                measured,
                simulated.time(),
                (model, data) -> Tensors.sum(
                        model, -1, Tensors.leading(data, measured.time().samples(), samples)));
    }

    /** Returns the norm of the wave on the boundary, relative to that of a linear wave from the same source. */
    double gain(Image source, double speed) {
        List<double[]> traces = Frames.pressure(simulated);
        double energy = IntStream.range(0, traces.size())
                .mapToDouble(part -> Tensors.sumOfSquares(traces.get(part))
                        * element(part, source.grid().box().halfWidth()))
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
     * Returns the simulated data plus new noise like that in the residual. The smooth part of the residual is left out:
     * it is no noise, and random signs would turn it into some. After the simulated record the data stay as they are.
     */
    Measurement resampled() {
        int samples = simulated.time().samples();
        Measurement residual = difference();
        Measurement noise = Frames.zip(
                NoiseBootstrap.addedTo(residual, 1), residual, simulated.time(), (a, b) -> Tensors.sum(a, -1, b));
        Measurement noisy = Frames.zip(simulated, noise, simulated.time(), (a, b) -> Tensors.sum(a, 1, b));
        return Frames.zip(measured, noisy, measured.time(), (data, start) -> {
            double[] result = data.clone();
            for (int trace = 0; trace < start.length / samples; trace++) {
                System.arraycopy(
                        start, trace * samples, result, trace * measured.time().samples(), samples);
            }
            return result;
        });
    }
}
