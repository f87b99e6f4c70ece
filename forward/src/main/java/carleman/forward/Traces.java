package carleman.forward;

import carleman.numerics.internal.Tensors;
import java.util.Arrays;

/** Pressure recorded by point sensors: an array [sensor, time]. */
public final class Traces implements Measurement {
    private final Sensors sensors;
    private final TimeAxis time;
    private final double[] values;

    private Traces(Sensors sensors, TimeAxis time, double[] values) {
        this.sensors = sensors;
        this.time = time;
        this.values = values;
    }

    /** Wraps finite values. */
    public static Traces of(Sensors sensors, TimeAxis time, double[] values) {
        Tensors.require("the pressure", values, (long) sensors.count() * time.samples());
        return new Traces(sensors, time, values);
    }

    /** Returns where the traces were recorded. */
    public Sensors sensors() {
        return sensors;
    }

    /** Returns the sampling in time. */
    @Override
    public TimeAxis time() {
        return time;
    }

    /** Returns these traces. */
    @Override
    public Traces pressure() {
        return this;
    }

    /** Returns the values themselves, not a copy. */
    public double[] values() {
        return values;
    }

    /** Returns a copy of one sensor's trace. */
    public double[] trace(int sensor) {
        return Arrays.copyOfRange(values, sensor * time.samples(), (sensor + 1) * time.samples());
    }

    /** Returns the traces of the sensors with these indices, in this order. */
    public Traces select(int... chosen) {
        int samples = time.samples();
        double[] selected = new double[Math.multiplyExact(chosen.length, samples)];
        for (int i = 0; i < chosen.length; i++) {
            System.arraycopy(values, chosen[i] * samples, selected, i * samples, samples);
        }
        return new Traces(sensors.select(chosen), time, selected);
    }
}
