package carleman.forward;

import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.Optional;

/**
 * Pressure recorded by point sensors: an array [sensor, time]. On a circle or a sphere the sensors may have recorded its
 * normal derivative too, which makes the traces Cauchy data.
 */
public final class Traces implements Measurement {
    private final Sensors sensors;
    private final TimeAxis time;
    private final double[] values;

    /** The normal derivative, or nothing. */
    private final double[] derivative;

    private Traces(Sensors sensors, TimeAxis time, double[] values, double[] derivative) {
        this.derivative = derivative;
        this.sensors = sensors;
        this.time = time;
        this.values = values;
    }

    /** Wraps finite values. */
    public static Traces of(Sensors sensors, TimeAxis time, double[] values) {
        Tensors.require("the pressure", values, (long) sensors.count() * time.samples());
        return new Traces(sensors, time, values, new double[0]);
    }

    /** Returns these traces with the finite derivative of the pressure along the outward normal, as [sensor, time]. */
    public Traces withNormalDerivative(double[] outward) {
        Tensors.require("the normal derivative", outward, values.length);
        return new Traces(sensors, time, values, outward);
    }

    /** Returns the normal derivative, if it was recorded: the array itself, not a copy. */
    public Optional<double[]> normalDerivative() {
        return derivative.length == 0 ? Optional.empty() : Optional.of(derivative);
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

    /** Returns these traces without any normal derivative. */
    @Override
    public Traces pressure() {
        return derivative.length == 0 ? this : new Traces(sensors, time, values, new double[0]);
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
        return new Traces(sensors.select(chosen), time, rows(values, chosen), rows(derivative, chosen));
    }

    private double[] rows(double[] all, int[] chosen) {
        int samples = all.length / sensors.count();
        double[] selected = new double[Math.multiplyExact(chosen.length, samples)];
        for (int i = 0; i < chosen.length; i++) {
            System.arraycopy(all, chosen[i] * samples, selected, i * samples, samples);
        }
        return selected;
    }
}
