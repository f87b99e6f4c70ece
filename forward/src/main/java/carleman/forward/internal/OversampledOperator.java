package carleman.forward.internal;

import carleman.numerics.internal.LinearOperator;
import carleman.numerics.internal.Upsampler;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A forward operator for a record whose samples are far closer than the grid needs. The wave is computed at every few
 * samples and interpolated, because the cost of a {@link NodeWave} grows with the square of their number.
 */
public final class OversampledOperator implements LinearOperator {

    /** The samples per cell that are computed. With these a {@link SincStencil} interpolates even the shortest wave. */
    private static final double SAMPLES_PER_CELL = 2;

    /** Shorter records cost little, and are computed at every sample. */
    private static final int LONG_RECORD = 4096;

    private final LinearOperator coarse;
    private final Upsampler upsampler;
    private final int sensors;
    private final int samples;

    /** The computed samples of a trace. The interpolation also reads their mirror image before t = 0. */
    private final int computed;

    /** Makes an operator for fewer samples. */
    @FunctionalInterface
    public interface Coarser {
        LinearOperator of(int stepFactor, int samples);
    }

    private OversampledOperator(int sensors, int samples, int factor, Coarser operator) {
        this.sensors = sensors;
        this.samples = samples;
        upsampler = new Upsampler(factor);
        computed = upsampler.coarseCount(samples) - Upsampler.OVERHANG;
        coarse = operator.of(factor, computed);
    }

    /**
     * Returns the operator for a sampling, built on a coarser one where that saves much.
     *
     * @param perCell the samples in the time that sound takes to cross a cell
     */
    public static LinearOperator of(int sensors, int samples, double perCell, Coarser operator) {
        int factor = (int) (perCell / SAMPLES_PER_CELL);
        return factor < 2 || samples <= LONG_RECORD
                ? operator.of(1, samples)
                : new OversampledOperator(sensors, samples, factor, operator);
    }

    @Override
    public double[] apply(double[] image) {
        double[] few = coarse.apply(image);
        double[] traces = new double[sensors * samples];
        IntStream.range(0, sensors).parallel().forEach(s -> {
            double[] mirrored = new double[computed + Upsampler.OVERHANG];
            Arrays.setAll(mirrored, i -> few[s * computed + Math.abs(i - Upsampler.OVERHANG)]);
            upsampler.apply(mirrored, 0, traces, s * samples, samples);
        });
        return traces;
    }

    @Override
    public double[] adjoint(double[] traces) {
        double[] few = new double[sensors * computed];
        IntStream.range(0, sensors).parallel().forEach(s -> {
            double[] mirrored = new double[computed + Upsampler.OVERHANG];
            upsampler.adjoint(traces, s * samples, samples, mirrored, 0);
            for (int i = 0; i < mirrored.length; i++) {
                few[s * computed + Math.abs(i - Upsampler.OVERHANG)] += mirrored[i];
            }
        });
        return coarse.adjoint(few);
    }
}
