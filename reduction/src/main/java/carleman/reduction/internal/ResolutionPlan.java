package carleman.reduction.internal;

import carleman.forward.CauchyData;
import carleman.forward.Grid;
import carleman.forward.Medium;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.numerics.internal.Units;
import carleman.reduction.internal.traces.PowerSpectrum;

/**
 * The resolution that one frame calls for. It depends on no other frame.
 *
 * @param window in the data's unit of time
 * @param spectrum that of the Dirichlet data
 */
public record ResolutionPlan(int degree, int modes, double window, ObservationTime horizon, PowerSpectrum spectrum) {
    /** A scaled window below this, or one of fewer steps than the spline's degree, means a mistake in the units. */
    private static final double LEAST_WINDOW = 0.05;

    private static final int LEAST_STEPS = 7;

    /** Waves that meet a side squarely are resolved somewhat beyond the Nyquist frequency of its sensors. */
    private static final double BEYOND_NYQUIST = 1.15;

    public static ResolutionPlan of(CauchyData data, Medium medium, ResolutionRequest request) {
        double span = new ObservationTime(data.sensors().box(), medium).span();
        return of(data.sensors(), data.time(), PowerSpectrum.of(data, span), medium, request);
    }

    /** Plans for Cauchy data that are yet to be found, from the spectrum of the pressure. */
    public static ResolutionPlan of(
            Grid sensors, TimeAxis time, PowerSpectrum spectrum, Medium medium, ResolutionRequest request) {
        Scaling scaling = Scaling.of(sensors.box(), medium);
        ObservationTime horizon = new ObservationTime(sensors.box(), medium);
        double window = Math.min(time.duration(), request.window(horizon));
        double scaled = window / scaling.time();
        if (scaled < LEAST_WINDOW || window < LEAST_STEPS * time.step()) {
            Units units = Units.of(medium.backgroundSpeed());
            throw new IllegalArgumentException("sound takes " + units.time(2 * scaling.time())
                    + " to cross the domain, but the samples are " + units.time(time.step())
                    + " apart and span "
                    + units.time(Math.min(time.duration(), request.window().orElse(Double.POSITIVE_INFINITY)))
                    + ". Check the units of the domain, the sound speed and the time.");
        }

        double measured = Math.min(
                ResolutionRequest.bandOfData(spectrum, scaling, medium),
                BEYOND_NYQUIST * Math.PI * scaling.length() / sensors.smallestSpacing());
        // Slow regions shorten the waves.
        double contrast = medium.backgroundSpeed() / medium.slowestSpeed();
        Resolution resolution = Resolution.forBand(request.band(measured * contrast, scaling, scaled, medium), scaled);
        return new ResolutionPlan(
                request.degree().orElse(resolution.degree()),
                request.modes().orElse(resolution.modes()),
                window,
                horizon,
                spectrum);
    }

    /** Tells whether the window leaves part of p undetermined. */
    public boolean isTooShort() {
        return ObservationTime.isTooShort(window, horizon.shortest());
    }

    /** Returns the angular frequency that is resolved, in the data's units. */
    public double band() {
        double unit = Scaling.of(horizon.box(), horizon.medium()).time();
        return new Resolution(degree, modes, window / unit).band() / unit;
    }

    /**
     * Returns this plan with the spectrum of its Cauchy data, and the noise of the traces from which those were made.
     */
    public ResolutionPlan withSpectrumOf(CauchyData data, Traces traces) {
        return new ResolutionPlan(
                degree,
                modes,
                window,
                horizon,
                PowerSpectrum.of(data, horizon.span()).withNoiseOf(PowerSpectrum.of(traces), band()));
    }
}
