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

    TraceRecorder(PeriodicGrid space, Sensors sensors, TimeAxis time) {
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
    }

    Traces traces() {
        return Traces.of(sensors, time, values);
    }
}
