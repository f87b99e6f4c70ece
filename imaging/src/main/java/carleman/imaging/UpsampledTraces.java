package carleman.imaging;

import carleman.forward.Grid;
import carleman.forward.internal.sensors.DelayTable;
import carleman.forward.internal.sensors.GridBlocks;
import carleman.numerics.internal.ColumnKernels;
import carleman.numerics.internal.Fourier;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * A function of the travel time for each sensor, in single precision.
 *
 * @param values [sensor][sample], with a zero before the record and two after it
 * @param step the time between samples
 * @param unit that in which the values count, which keeps their sums within the range of a float
 * @param dense whether the samples are so close that the nearest one serves
 */
record UpsampledTraces(float[][] values, double step, double unit, boolean dense) {
    /**
     * Takes each sensor's samples, on all threads.
     *
     * @param size about that of the samples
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

    /** Returns pixels in bricks that count in the way of sound from one sample to the next. */
    GridBlocks blocks(Grid pixels, double speed) {
        return GridBlocks.of(pixels, 1 / (speed * step));
    }

    /** Finds the samples at the ends of a sensor's ways, for these profiles or any that are sampled alike. */
    void locate(DelayTable reach) {
        if (!dense) {
            reach.locate(-1, values[0].length);
        }
    }

    /** Writes a sensor's values there. */
    void read(int sensor, DelayTable reach, float[] result) {
        if (dense) {
            reach.readNearest(values[sensor], -1, result);
        } else {
            reach.read(values[sensor], result);
        }
    }

    /** Returns the profiles a quarter period later, at every frequency. */
    UpsampledTraces inQuadrature() {
        int samples = values[0].length - 3;
        Fourier fourier = new Fourier(Fourier.fastLength(2.0 * samples));
        float[][] turned = new float[values.length][samples + 3];
        IntStream.range(0, values.length).parallel().forEach(sensor -> {
            double[] spectrum = new double[fourier.size()];
            Arrays.setAll(spectrum, t -> t < samples ? values[sensor][t + 1] : 0);
            fourier.forward(spectrum);
            for (int i = 0; i < spectrum.length; i += 2) {
                double real = spectrum[i];
                spectrum[i] = spectrum[i + 1];
                spectrum[i + 1] = -real;
            }
            fourier.inverse(spectrum);
            System.arraycopy(Tensors.floats(spectrum), 0, turned[sensor], 1, samples);
        });
        return new UpsampledTraces(turned, step, unit, dense);
    }
}
