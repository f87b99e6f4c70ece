package carleman.reduction.internal.sensors;

import carleman.forward.Medium;
import carleman.forward.TimeAxis;
import carleman.forward.internal.HankelContinuation;
import carleman.forward.internal.sensors.PaddedDomain;
import carleman.forward.internal.sensors.RoundLayout;
import carleman.numerics.internal.Fourier;
import carleman.numerics.internal.Taper;
import java.util.Arrays;

/**
 * The time window, the band and the sampling with which a {@link HankelContinuation} carries traces inward, to the circle
 * or the sphere that holds the sources.
 *
 * @param reach the radius of that circle, which is the unit of length
 * @param band the highest scaled angular frequency to keep
 * @param time the sampling of the result, in the data's units
 */
record InwardSampling(Medium medium, double reach, double band, HankelContinuation.Transform transform, TimeAxis time) {
    /** σ times the transform's period. What wraps around is damped by e to this power. */
    private static final double DAMPING = 4;

    /** Samples per half period at the highest frequency, in space and time. */
    static final double OVERSAMPLING = 1.5;

    // The durations below are in units of the time that sound takes to cross the radius of the sources' circle.

    /** The end of the record that is kept free for fading it out. */
    private static final double LEAST_FADE = 0.05;

    /** The maximum length of the fade. A longer one would not reduce its effect further. */
    private static final double LONGEST_FADE = 0.4;

    /** The fraction of that spare time that passes before the fade begins. */
    private static final double FADE_DELAY = 0.25;

    /** Cauchy data shorter than this show nothing of the object, and indicate a mistake in the units. */
    private static final double LEAST_DURATION = 0.1;

    /** Frequencies are kept up to this multiple of the band, so that their fade lies almost wholly above it. */
    private static final double BEYOND_BAND = 1.2;

    /** The fraction of the kept frequencies that is not faded. */
    private static final double PASSBAND = 0.8;

    /** These are added to the number of samples, so that even the narrowest band has enough for the splines. */
    private static final int SPARE_SAMPLES = 16;

    /** @param window the wanted duration of the Cauchy data. A short record gives less. */
    static InwardSampling of(
            RoundLayout layout, TimeAxis record, double reach, Medium medium, double window, double band) {
        double unit = reach / medium.backgroundSpeed();
        double radius = layout.radius() / reach;
        double dt = record.step() / unit;
        double recorded = record.duration() / unit;
        double duration = Math.min(window / unit, recorded - (radius - 1) - LEAST_FADE);
        if (duration < LEAST_DURATION) {
            throw new IllegalArgumentException("the record ends before sound from the domain reaches the sensors."
                    + " Check the sampling rate, the sound speed and the sensors' positions, and their units.");
        }
        double needed = duration + radius - 1;
        double end = Math.min(recorded, needed + LONGEST_FADE);
        // The step inward advances the wave in time. The padding keeps that part from wrapping around into the window.
        int length = Fourier.fastLength((end + 2 * Math.max(1, duration)) / dt);
        double period = length * dt;
        int samplesRead = Math.min(record.samples(), (int) (end / dt) + 1);
        double[] fade = new double[samplesRead];
        Arrays.setAll(fade, i -> Taper.step(i * dt, end, needed + FADE_DELAY * (end - needed)));
        int frequencies = (int) Math.min(length / 2.0, BEYOND_BAND * band * period / (2 * Math.PI) + 1);
        double[] passband = new double[frequencies];
        Arrays.setAll(passband, k -> Taper.step(k, frequencies, PASSBAND * frequencies));

        int outputLength = Fourier.fastLength(2 * OVERSAMPLING * frequencies + SPARE_SAMPLES);
        double step = period / outputLength;
        int samples = Math.max(2, (int) Math.ceil(duration / step) + 1);
        return new InwardSampling(
                medium,
                reach,
                band,
                new HankelContinuation.Transform(dt, fade, length, DAMPING, passband, outputLength),
                new TimeAxis((samples - 1) * step * unit, samples));
    }

    /** Returns the number of samples of each trace that are used. */
    int samplesRead() {
        return transform.window().length;
    }

    HankelContinuation continuation(RoundArray array, HankelContinuation.Target target) {
        double unit = reach / medium.backgroundSpeed();
        return new HankelContinuation(
                array.scaled(reach),
                transform,
                s -> PaddedDomain.excess(medium, s.divide(unit)).multiply(reach),
                target);
    }
}
