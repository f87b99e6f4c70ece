package carleman.forward;

import carleman.numerics.internal.PeriodicGrid;
import carleman.numerics.internal.PointInterpolator;
import java.util.Arrays;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;

/** Reads a wave at point sensors, from its spectrum at each sample. */
final class TraceRecorder implements ObjIntConsumer<double[]> {
    private final PeriodicGrid space;
    private final Sensors sensors;
    private final TimeAxis time;
    private final PointInterpolator[] probes;
    private final double[] values;
    private final double[] wave;

    /** The direction of the derivative at each sensor, and that derivative. Both are empty for pressure alone. */
    private final double[][] normals;

    private final double[] derivative;

    TraceRecorder(PeriodicGrid space, Sensors sensors, TimeAxis time, double[][] normals) {
        this.normals = normals;
        derivative = new double[normals.length * time.samples()];
        this.space = space;
        this.sensors = sensors;
        this.time = time;
        probes = new PointInterpolator[sensors.count()];
        Arrays.setAll(probes, sensor -> new PointInterpolator(space, sensors.position(sensor)));
        values = new double[sensors.count() * time.samples()];
        wave = new double[space.size()];
    }

    @Override
    public void accept(double[] spectrum, int sample) {
        System.arraycopy(spectrum, 0, wave, 0, wave.length);
        space.fourier().inverse(wave);
        IntStream.range(0, probes.length)
                .parallel()
                .forEach(sensor -> values[sensor * time.samples() + sample] = probes[sensor].read(wave));
        for (int a = 0; a < space.dimension() && normals.length > 0; a++) {
            int axis = a;
            space.differentiate(axis, spectrum, wave);
            space.fourier().inverse(wave);
            IntStream.range(0, probes.length)
                    .parallel()
                    .forEach(s -> derivative[s * time.samples() + sample] += normals[s][axis] * probes[s].read(wave));
        }
    }

    Traces traces() {
        Traces traces = Traces.of(sensors, time, values);
        return normals.length == 0 ? traces : traces.withNormalDerivative(derivative);
    }
}
