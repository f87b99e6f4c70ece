package carleman.reduction.internal;

import carleman.forward.CauchyData;
import carleman.forward.Measurement;
import carleman.forward.Medium;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.numerics.internal.Units;
import carleman.reduction.internal.traces.PowerSpectrum;

/**
 * The resolution that is chosen for one frame, independently of other frames.
 *
 * @param window the part of the record that is used, in the data's unit of time
 * @param spectrum the spectrum of the Dirichlet data
 */
public record ResolutionPlan(
        int degree, int modes, double window, ObservationTime observation, PowerSpectrum spectrum) {
    /**
     * A scaled window below this, or one with fewer time steps than the degree of the spline, indicates a mistake in
     * the units.
     */
    private static final double LEAST_WINDOW = 0.05;

    private static final int LEAST_STEPS = 7;

    /**
     * The band may exceed the spatial Nyquist frequency of the sensors by this factor, because waves at normal
     * incidence are not aliased.
     */
    private static final double BEYOND_NYQUIST = 1.15;

    /** Chooses the resolution for Cauchy data. */
    public static ResolutionPlan of(Measurement data, ObservationTime observation, ResolutionRequest request) {
        double spacing = data instanceof CauchyData box ? box.sensors().smallestSpacing() : 0;
        PowerSpectrum spectrum =
                PowerSpectrum.ofCauchyData(data, observation.medium().backgroundSpeed(), observation.span());
        return of(observation, spacing, data.time(), spectrum, request);
    }

    /**
     * Chooses the resolution from the spectrum of the pressure, before the Cauchy data are computed.
     *
     * @param spacing that of the sensors on a box, or 0 if they do not limit the band
     */
    public static ResolutionPlan of(
            ObservationTime observation,
            double spacing,
            TimeAxis time,
            PowerSpectrum spectrum,
            ResolutionRequest request) {
        Medium medium = observation.medium();
        Scaling scaling = Scaling.of(observation.box(), medium);
        double window = Math.min(time.duration(), request.window(observation));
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
                BEYOND_NYQUIST * Math.PI * scaling.length() / spacing);
        // Slow regions shorten the waves.
        double contrast = medium.backgroundSpeed() / medium.slowestSpeed();
        Resolution resolution = Resolution.forBand(request.band(measured * contrast, scaling, scaled, medium), scaled);
        return new ResolutionPlan(
                request.degree().orElse(resolution.degree()),
                request.modes().orElse(resolution.modes()),
                window,
                observation,
                spectrum);
    }

    /** Returns whether the window leaves part of p undetermined. */
    public boolean isTooShort() {
        return ObservationTime.isTooShort(window, observation.shortest());
    }

    /** Returns the angular frequency that is resolved, in the data's units. */
    public double band() {
        double unit = Scaling.of(observation.box(), observation.medium()).time();
        return new Resolution(degree, modes, window / unit).band() / unit;
    }

    /**
     * Returns this plan with the spectrum of its Cauchy data, and the noise of the traces from which those were made.
     */
    public ResolutionPlan withSpectrumOf(Measurement data, Traces traces) {
        return new ResolutionPlan(
                degree,
                modes,
                window,
                observation,
                PowerSpectrum.of(data, observation.span()).withNoiseOf(PowerSpectrum.of(traces), band()));
    }

    /** Returns this plan for data from which the noise beyond its band has been removed. */
    public ResolutionPlan withNoiseInBand() {
        return new ResolutionPlan(degree, modes, window, observation, spectrum.withNoiseUpTo(band()));
    }
}
