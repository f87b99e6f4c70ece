package carleman.reduction.internal.views;

import carleman.forward.Traces;
import carleman.reduction.internal.traces.TraceFilter;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.complex.Complex;

/**
 * The phase that all sensors add to their traces, as their {@link OppositeViews} show it. It is a delay plus a
 * remainder.
 *
 * @param remainder a function of the angular frequency, which is known only up to a multiple of π
 */
public record SensorPhase(double delay, DoubleUnaryOperator remainder) {

    /**
     * The least and the greatest delay of an impulse response, times the coherent bandwidth. Each pole within the band
     * turns the phase by a quarter of a cycle. Butterworth band-passes of two and four poles gave up to 0.75, which
     * {@link #RIVAL} still admits. A causal response has no negative delay, so the lower bound only allows for the
     * error of the estimate.
     */
    private static final double EARLIEST = -0.1;

    private static final double LATEST = 0.6;

    /**
     * A delay is rejected if the agreement there is below this fraction of the best. That widens the bounds above by
     * about 0.2, and keeps the second peak of a round object, which has about half the height, from deciding.
     */
    private static final double RIVAL = 0.8;

    /**
     * The margin on both bounds before an image is condemned. A measured scan with its maker's geometry is early by
     * 0.4.
     */
    private static final double UNUSUAL = 0.5;

    /** Estimates the phase. */
    public static SensorPhase of(CrossSpectrum spectrum) {
        double delay = spectrum.groupDelay().delay();
        return new SensorPhase(delay, spectrum.phase(delay));
    }

    /** Returns whether no impulse response has a delay at which the views come near to an agreement. */
    public static boolean exceedsResponse(CrossSpectrum spectrum, double agreement) {
        double band = spectrum.bandwidth();
        return band == 0
                || spectrum.groupDelay(EARLIEST / band, LATEST / band).height()
                        < RIVAL * agreement - 2 * spectrum.noise();
    }

    /** Returns whether an impulse response can have a delay. */
    public static boolean isUsualDelay(CrossSpectrum spectrum, double delay) {
        double cycles = delay * spectrum.bandwidth();
        return cycles >= EARLIEST && cycles <= LATEST;
    }

    /** Returns the part of a delay that neither an unusual response nor the usual errors of a scanner explain. */
    public static double beyondResponse(CrossSpectrum spectrum, double delay) {
        double band = spectrum.bandwidth();
        return delay - Math.max((EARLIEST - UNUSUAL) / band, Math.min((LATEST + UNUSUAL) / band, delay));
    }

    /** Returns the whole phase at an angular frequency. */
    public double at(double frequency) {
        return remainder.applyAsDouble(frequency) - frequency * delay;
    }

    public SensorPhase withoutDelay() {
        return new SensorPhase(0, remainder);
    }

    /** Returns this phase with the sign of the traces reversed as well. */
    public SensorPhase reversed() {
        return new SensorPhase(delay, frequency -> remainder.applyAsDouble(frequency) + Math.PI);
    }

    /** Returns traces without this phase. */
    public Traces removeFrom(Traces traces) {
        TraceFilter filter = TraceFilter.of(traces.time(), Double.POSITIVE_INFINITY);
        filter.multiply(frequency -> new Complex(0, -at(frequency)).exp());
        return filter.applyTo(traces);
    }
}
