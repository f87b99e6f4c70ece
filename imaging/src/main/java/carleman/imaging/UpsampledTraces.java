package carleman.imaging;

import carleman.forward.Grid;
import carleman.forward.internal.sensors.DelayTable;
import carleman.forward.internal.sensors.GridBlocks;
import carleman.numerics.internal.ColumnKernels;
import carleman.numerics.internal.Fourier;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;

/**
 * Upsampled and possibly filtered traces, in single precision.
 *
 * @param values [sensor][sample], with one zero before the record and two after it
 * @param step the time between samples
 * @param unit the scale factor of the values, which keeps their sums within the range of a float
 * @param dense whether the samples are close enough for nearest-sample lookup
 */
record UpsampledTraces(float[][] values, double step, double unit, boolean dense) {
    /**
     * Converts the samples of each sensor, in parallel.
     *
     * @param size the approximate magnitude of the samples
     */
    static UpsampledTraces of(int sensors, double step, boolean dense, double size, IntFunction<double[]> samples) {
        double unit = size + Double.MIN_NORMAL;
        float[][] values = new float[sensors][];
        Arrays.parallelSetAll(values, sensor -> {
            double[] exact = samples.apply(sensor);
            float[] own = new float[exact.length + 3];
            for (int t = 0; t < exact.length; t++) {
                own[t + 1] = (float) (exact[t] * (1 / unit));
            }
            return own;
        });
        return new UpsampledTraces(values, step, unit, dense);
    }

    /** Returns [sensor][sample, frame] for at most {@link ColumnKernels#FRAMES} frames, with zeros for the rest. */
    static float[][] interleaved(List<UpsampledTraces> frames) {
        float[][] all = new float[frames.get(0).values.length][];
        Arrays.parallelSetAll(all, sensor -> {
            float[] own = new float[frames.get(0).values[sensor].length * ColumnKernels.FRAMES];
            for (int frame = 0; frame < frames.size(); frame++) {
                float[] samples = frames.get(frame).values[sensor];
                for (int t = 0; t < samples.length; t++) {
                    own[t * ColumnKernels.FRAMES + frame] = samples[t];
                }
            }
            return own;
        });
        return all;
    }

    /** Divides the pixels into blocks whose unit of length is the distance that sound travels in one sample. */
    GridBlocks blocks(Grid pixels, double speed) {
        return GridBlocks.of(pixels, 1 / (speed * step));
    }

    /** Converts the distances to a sensor into sample positions. They are valid for all traces with this sampling. */
    void locate(DelayTable reach) {
        if (!dense) {
            reach.locate(-1, values[0].length);
        }
    }

    /** Writes the values of a sensor's trace at those positions. */
    void read(int sensor, DelayTable reach, float[] result) {
        if (dense) {
            reach.readNearest(values[sensor], -1, result);
        } else {
            reach.read(values[sensor], result);
        }
    }

    /** Returns the Hilbert transforms of the traces. */
    UpsampledTraces inQuadrature() {
        int samples = values[0].length - 3;
        Fourier fourier = new Fourier(Fourier.fastLength(2.0 * samples));
        float[][] turned = new float[values.length][samples + 3];
        double[] minusI = new double[fourier.size()];
        Arrays.setAll(minusI, i -> -(i % 2));
        fourier.filterRows(
                values.length,
                (sensor, row, at) -> {
                    for (int t = 0; t < samples; t++) {
                        row[at + t] = values[sensor][t + 1];
                    }
                },
                minusI,
                (sensor, row, at) -> {
                    for (int t = 0; t < samples; t++) {
                        turned[sensor][t + 1] = (float) row[at + t];
                    }
                });
        return new UpsampledTraces(turned, step, unit, dense);
    }
}
