package carleman.reduction.internal.traces;

import carleman.forward.Box;
import carleman.forward.Medium;
import carleman.forward.Sensors;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.Points;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Detects the arrival times in each trace, and estimates from them how far the sources extend beyond a box.
 *
 * <p>Wave fronts are detected as the difference of two adjacent moving averages. That filter removes offsets, drift,
 * the tails of 2-D waves and high-frequency noise, without the ringing of a sharper filter. The thresholds are
 * empirical.
 */
public final class ArrivalTimes {
    /** Each average spans this many radians at the frequency above which this fraction of the traces' norm lies. */
    private static final double RADIANS = 2;

    private static final double ABOVE = 0.2;

    /** The background power is this quantile of the power in blocks that are this many averages long. */
    private static final double QUIET = 0.2;

    private static final int BLOCK = 8;

    /** That quantile of blocks of pure noise lies below their mean by about this factor. */
    private static final double QUIET_BIAS = 1.6;

    /**
     * The energy that may remain outside a support, as a fraction of the total energy plus a fraction of the background
     * energy.
     */
    private static final double NEGLIGIBLE = 1e-5;

    private static final double OF_BACKGROUND = 0.25;

    /**
     * This fraction of the energy may arrive late without indicating distant sources, since echoes and tails do so too.
     */
    private static final double ECHOES = 0.01;

    /**
     * Laser interference at the start of a trace is taken to last between these fractions of the travel time from the
     * box.
     */
    private static final double SHORTEST_SPIKE = 0.1;

    private static final double LONGEST_SPIKE = 0.6;

    /**
     * The detection threshold is a multiple of the background power, clamped between two fractions of the trace's peak
     * power.
     */
    private static final double FRONT = 1e-5;

    private static final double LATEST_FRONT = 1e-2;

    private static final double ABOVE_BACKGROUND = 25;

    /** The largest affordable product of wave number and half-width of the support, in 2-D and in 3-D. */
    private static final double AFFORDABLE_2D = 300;

    private static final double AFFORDABLE_3D = 80;

    /** Muting precedes the band-pass filter, so it allows a band that is wider than that by this factor. */
    private static final double MUTING_LENIENCY = 2.5;

    /**
     * Once sources outside the box are detected, the energy left outside is reduced to the allowed amount divided by
     * this.
     */
    private static final double THOROUGH = 4;

    private final Traces fronts;
    private final int span;
    private final double background;

    public ArrivalTimes(Traces traces) {
        int samples = traces.time().samples();
        double phase = PowerSpectrum.ofRecorded(traces).bandwidth(ABOVE)
                * traces.time().step();
        span = (int) Math.max(1, Math.min(samples / (4.0 * BLOCK), Math.rint(RADIANS / phase)));
        double scale = Tensors.normaliser(Tensors.maxAbs(traces.values()));
        double[] values = new double[traces.values().length];
        IntStream.range(0, traces.sensors().count())
                .parallel()
                .forEach(sensor -> difference(traces.values(), scale, values, sensor * samples, samples));
        fronts = Traces.of(traces.sensors(), traces.time(), values);
        background = background(traces);
    }

    /** Each difference follows from the one before it. That of a constant run is exactly zero. */
    private void difference(double[] values, double scale, double[] result, int start, int samples) {
        double sum = 0;
        for (int i = start; i < start + span && 2 * span <= samples; i++) {
            sum += values[i + span] - values[i];
        }
        for (int i = start + span; i + span <= start + samples; i++) {
            result[i] = scale * sum;
            sum += i + span < start + samples ? (values[i + span] - values[i]) - (values[i] - values[i - span]) : 0;
        }
    }

    /** Estimates the background power. It skips leading zeros, which come from muting or from a late start. */
    private double background(Traces traces) {
        int samples = traces.time().samples();
        int length = BLOCK * span;
        double[] values = fronts.values();
        double[] powers = new double[values.length / length];
        int count = 0;
        for (int end = samples; end <= values.length; end += samples) {
            int at = end - samples;
            while (at < end && traces.values()[at] == 0) {
                at++;
            }
            for (; at + length <= end; at += length) {
                for (int i = at; i < at + length; i++) {
                    powers[count] += values[i] * values[i];
                }
                count++;
            }
        }
        return count == 0 ? 0 : QUIET_BIAS * Tensors.select(powers, count, (int) (QUIET * count)) / length;
    }

    /** Returns whether sound can arrive too early to be from a box. It cannot at sensors that lie in the box. */
    static boolean canBeEarly(Sensors sensors, Box box) {
        return IntStream.range(0, sensors.count())
                .anyMatch(s -> Points.nearest(box, sensors.position(s)) > 1e-9 * box.halfWidth());
    }

    /** Returns how far outside a box there are sources whose sound must not be muted. */
    public static double lead(Traces traces, Box box, double speed) {
        return canBeEarly(traces.sensors(), box)
                ? new ArrivalTimes(traces).margin(box, speed, speed, false, MUTING_LENIENCY)
                : 0;
    }

    /**
     * Returns how far the sources extend beyond a box. It is 0 if those sources are negligible, or if including them
     * would cost more resolution than it gains.
     *
     * @param late whether late arrivals count as evidence, as well as early ones
     */
    double margin(Box box, Medium medium, boolean late) {
        return margin(box, medium.slowestSpeed(), medium.fastestSpeed(), late, 1);
    }

    /** Returns the fraction of the fronts' norm that comes too early to be from a box. */
    public double early(Box box, double speed) {
        double energy = energyBefore(box, speed, span * speed * fronts.time().step())[0];
        return energy > 0 ? Math.sqrt(energy / Tensors.sumOfSquares(fronts.values())) : 0;
    }

    private double[] energyBefore(Box box, double fastest, double step) {
        return energyBeyond(step, sensor -> {
            double nearest = Points.nearest(box, fronts.sensors().position(sensor));
            double spike = Math.max(
                    SHORTEST_SPIKE * nearest, Math.min(LONGEST_SPIKE * nearest, fastest * firstQuietTime(sensor)));
            return time -> fastest * time < spike ? 0 : nearest - fastest * time;
        });
    }

    private double margin(Box box, double slowest, double fastest, boolean late, double leniency) {
        double step = span * fastest * fronts.time().step();
        double total = Tensors.sumOfSquares(fronts.values());
        double[] beyond = energyBefore(box, fastest, step);
        if (late) {
            double[] after = energyBeyond(step, sensor -> {
                double farthest = Points.farthest(box, fronts.sensors().position(sensor));
                return time -> slowest * time - farthest;
            });
            Arrays.setAll(beyond, i -> beyond[i] + Math.max(0, after[i] - ECHOES * total));
        }
        double allowed = NEGLIGIBLE * total + OF_BACKGROUND * background * fronts.values().length;
        if (beyond[0] <= allowed) {
            return 0;
        }
        PowerSpectrum spectrum = PowerSpectrum.of(fronts);
        double affordable = leniency * slowest * (box.dimension() == 2 ? AFFORDABLE_2D : AFFORDABLE_3D);
        double[] costs = new double[beyond.length];
        Arrays.setAll(
                costs,
                i -> beyond[i] + total * Math.pow(spectrum.signalAbove(affordable / (box.halfWidth() + i * step)), 2));
        double least = Arrays.stream(costs).min().orElseThrow();
        int steps = IntStream.range(0, costs.length)
                .filter(i -> costs[i] <= least + allowed / THOROUGH)
                .findFirst()
                .orElseThrow();
        // Two steps are added, one for the width of the averages and one for the onset of the front.
        return steps == 0 ? 0 : (steps + 2) * step;
    }

    /**
     * Returns the energy that must come from more than 1, 2, 3, ... steps outside a box, until there is none.
     *
     * @param outside gives, for a sensor, the distance outside the box from which sound arrives at each time
     */
    private double[] energyBeyond(double step, IntFunction<DoubleUnaryOperator> outside) {
        int samples = fronts.time().samples();
        double[] beyond = new double[2 * samples + 1];
        for (int sensor = 0; sensor < fronts.sensors().count(); sensor++) {
            DoubleUnaryOperator distance = outside.apply(sensor);
            for (int t = 0; t < samples; t++) {
                double steps = distance.applyAsDouble(t * fronts.time().step()) / step - 1;
                if (steps > 0) {
                    beyond[(int) Math.min(beyond.length - 2, steps)] += power(sensor, t) - background;
                }
            }
        }
        for (int i = beyond.length - 2; i >= 0; i--) {
            beyond[i] = Math.max(0, beyond[i] + beyond[i + 1]);
        }
        return beyond;
    }

    /** Returns the time before which a sensor has certainly recorded no wave. */
    public double silence(int sensor) {
        return Math.max(0, nextFront(sensor, 0, threshold(sensor)) - 2 * span)
                * fronts.time().step();
    }

    /** Returns the first time from which a trace stays below its threshold for the width of both averages. */
    private double firstQuietTime(int sensor) {
        double threshold = threshold(sensor);
        int start = 0;
        for (int next = nextFront(sensor, 0, threshold);
                next < Math.min(start + 2 * span, fronts.time().samples());
                next = nextFront(sensor, start, threshold)) {
            start = next + 1;
        }
        return start * fronts.time().step();
    }

    private double threshold(int sensor) {
        double peak = 0;
        for (int t = 0; t < fronts.time().samples(); t++) {
            double power = power(sensor, t);
            if (power > peak) {
                peak = power;
            }
        }
        return Math.max(FRONT * peak, Math.min(LATEST_FRONT * peak, ABOVE_BACKGROUND * background));
    }

    private int nextFront(int sensor, int from, double threshold) {
        int sample = from;
        while (sample < fronts.time().samples() && power(sensor, sample) <= threshold) {
            sample++;
        }
        return sample;
    }

    private double power(int sensor, int sample) {
        double value = fronts.values()[sensor * fronts.time().samples() + sample];
        return value * value;
    }
}
