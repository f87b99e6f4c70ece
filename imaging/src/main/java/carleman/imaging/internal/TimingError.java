package carleman.imaging.internal;

import carleman.forward.internal.sensors.RingLayout;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.forward.internal.sensors.SphereLayout;
import carleman.imaging.check.Finding;
import carleman.numerics.internal.Units;
import carleman.reduction.internal.traces.PowerSpectrum;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/**
 * An error in the timing of a scan, with the two corrections that the data can hardly tell apart. A wrong sound speed,
 * sampling rate or array size scales all travel times by one factor, and a wrong start time adds a constant.
 *
 * @param stretch the factor by which the sound is faster than stated
 * @param delay the time by which the record starts later than stated
 * @param stretches whether the factor suits the data better than the delay
 */
record TimingError(double stretch, double delay, boolean stretches) {

    /** An image error below this is about that of a good reconstruction, and is not reported. */
    static final double NOTICEABLE = 0.02;

    /** From this image error on, edges appear doubled, and the image is untrustworthy. */
    static final double RUINOUS = 0.25;

    /**
     * Water and soft tissue range from about 1450 to 1700 m/s, a ratio of 1.17. For a larger correction the sampling
     * rate is named first.
     */
    private static final double LARGEST_SPEED_RATIO = 1.17;

    /**
     * Estimates the relative image error that a delay causes. Opposite views of an edge move apart, which multiplies
     * each frequency ω by cos(ω delay).
     */
    static double imageError(PowerSpectrum spectrum, double delay) {
        return spectrum.signalThrough(frequency -> 1 - Math.cos(frequency * delay));
    }

    /**
     * Returns the finding.
     *
     * @param evidence a sentence that ends where the correction is to follow
     * @param corrected the coarse fit after the correction
     */
    Finding finding(DiagnosticContext frame, String evidence, CoarseForwardModel.Fit corrected) {
        double speed = frame.medium().backgroundSpeed();
        Units units = Units.of(speed);
        double rate = 1 / (frame.traces().time().step() * stretch);
        Map<String, Object> details = new LinkedHashMap<>();
        List<String> mends = new ArrayList<>();
        details.put("sound_speed", speed * stretch);
        mends.add("a sound speed of " + units.speed(speed * stretch));
        radius(frame.layout()).ifPresent(radius -> {
            details.put("radius", radius / stretch);
            mends.add("a radius of " + units.length(radius / stretch));
        });
        details.put("sampling_rate", rate);
        mends.add(
                Math.max(stretch, 1 / stretch) > LARGEST_SPEED_RATIO ? 0 : mends.size(),
                "a sampling rate of " + units.frequency(rate));
        details.put("delay", delay);
        mends.add(
                stretches ? mends.size() : 0,
                "a start time " + units.time(Math.abs(delay)) + (delay > 0 ? " later" : " earlier"));
        return new Finding(
                        "out_of_focus",
                        "The image is out of focus. " + evidence + " with " + mends.get(0)
                                + ". The data can hardly distinguish that from "
                                + String.join(", or ", mends.subList(1, mends.size()))
                                + ". A wrong pick among these may pass the check, with an image of the wrong size or shape.",
                        details,
                        false)
                .with("misfit", frame.fit().misfit())
                .with("best_misfit", corrected.misfit());
    }

    private static OptionalDouble radius(SensorLayout layout) {
        return layout instanceof RingLayout ring
                ? OptionalDouble.of(ring.radius())
                : layout instanceof SphereLayout sphere
                        ? OptionalDouble.of(sphere.innerRadius())
                        : OptionalDouble.empty();
    }
}
