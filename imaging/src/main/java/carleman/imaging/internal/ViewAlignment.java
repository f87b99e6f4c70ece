package carleman.imaging.internal;

import carleman.imaging.check.Finding;
import carleman.reduction.internal.views.CrossSpectrum;
import carleman.reduction.internal.views.HighPass;
import carleman.reduction.internal.views.OppositeViews;
import carleman.reduction.internal.views.SensorPhase;
import java.util.Locale;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;

/**
 * Aligns the {@link OppositeViews} of a frame, and decides whether their disagreement comes from the timing or from the
 * impulse response of the sensors.
 *
 * <p>If a change of the timing alone explains the data, it is reported however small it is. Otherwise the sensors may
 * have a response, which delays the traces too, and only a delay that no response can have counts as a timing error.
 */
final class ViewAlignment {

    /**
     * A phase that changes the whitened image by less than this fraction is not reported. It corresponds to 22°, half
     * of the difference between 2-D and 3-D waves.
     */
    private static final double DISTORTED = 0.075;

    /**
     * A simple phase, such as a pure delay, suits the data if it reaches this fraction of the agreement under the
     * estimated phase. Exact data reach 0.98 or more.
     */
    private static final double AS_GOOD = 0.95;

    /**
     * A correction is believed only if it changes the agreement or the misfit by more than this factor. In the random
     * scans, sources outside the plane imitate a phase by factors of 0.62 to 0.9, and responses give 0.3 to 0.55.
     */
    private static final double CLEAR_GAIN = 0.6;

    /** Noise turns the phase of the agreement by more than this many standard deviations in one of 15 000 scans. */
    private static final double BY_CHANCE = 4;

    /** Each step of the search for the factor cuts its error about tenfold. */
    private static final int STEPS = 2;

    /**
     * The travel times of a real scanner are uncertain by about this fraction: 2 °C of its water and 0.2 mm of its
     * radius. A smaller error never condemns a scan whose sensors have a response.
     */
    private static final double CALIBRATION = 0.01;

    /**
     * The largest delay that is put down to the low-pass of a response, as a fraction of the travel time. On a ring of
     * 20 mm that is 0.4 us, more than a second-order low-pass at 0.6 MHz has.
     */
    private static final double LOW_PASS = 0.03;

    private static final DoubleUnaryOperator NO_PHASE = constant(0);

    /** The phase by which a wave in 3-D leads one in 2-D. */
    private static final DoubleUnaryOperator SPHERICAL = constant(Math.PI / 4);

    /** The comparison of the views if sound is faster than stated by a factor. */
    private record Stretched(double factor, CrossSpectrum spectrum) {
        double strength() {
            return spectrum.strength(spectrum.groupDelay());
        }
    }

    private final DiagnosticContext frame;
    private final OppositeViews views;
    private final CrossSpectrum stated;

    /** Whether the phase of the sensors is a pure delay, which may be 0. */
    private final boolean isDelay;

    /** Whether that phase is a delay, alone or with the phase of a {@link HighPass}. */
    private final boolean hasKnownPhase;

    /** The comparison under the better kind of correction, and the phase that is left in it. */
    private final Stretched best;

    private final SensorPhase phase;

    /** The part of that phase which does not count towards the {@link #lateness}. */
    private final SensorPhase own;

    /** How late the sound from the centre arrives. */
    private final double lateness;

    private final TimingError correction;
    private final CoarseForwardModel.Fit fit;

    ViewAlignment(DiagnosticContext frame) {
        this.frame = frame;
        views = new OppositeViews(frame.traces(), frame.layout(), frame.medium(), frame.box());
        stated = views.compare(1);
        Stretched asStated = new Stretched(1, stated);
        double guess = frame.stretchOfArrivals();
        Stretched start = guess == 1
                ? asStated
                : stronger(asStated, refined(new Stretched(guess, views.compare(guess)), CrossSpectrum::groupDelay));
        double removed = crossing() * (1 / start.factor - 1);
        isDelay = start.spectrum.bestDelay(NO_PHASE).height() >= sufficient(start.spectrum);
        Optional<DoubleUnaryOperator> known = isDelay
                ? Optional.of(NO_PHASE)
                : HighPass.reaching(sufficient(start.spectrum), start.spectrum, removed)
                        .map(filter -> filter);
        hasKnownPhase = known.isPresent();
        Function<CrossSpectrum, CrossSpectrum.Peak> peak =
                spectrum -> known.map(spectrum::bestDelay).orElseGet(spectrum::groupDelay);
        lateness = peak.apply(start.spectrum).delay() + removed;
        Stretched stretched = isNoticeable() ? refined(start, peak) : start;
        best = stronger(asStated, stretched);
        correction = new TimingError(stretched.factor, -lateness, best.factor != 1);
        phase = isDelay
                ? new SensorPhase(best.spectrum.bestDelay(NO_PHASE).delay(), NO_PHASE)
                : SensorPhase.of(best.spectrum);
        double left = peak.apply(best.spectrum).delay();
        own = new SensorPhase(phase.delay() - left, phase.remainder());
        fit = isDelay && !isNoticeable()
                ? frame.fit()
                : frame.model().fit(phase.removeFrom(frame.traces()), new TimeWarp(best.factor, 0));
    }

    private static DoubleUnaryOperator constant(double phase) {
        return frequency -> phase;
    }

    private static Stretched stronger(Stretched first, Stretched second) {
        return second.strength() > first.strength() ? second : first;
    }

    /** Returns the agreement from which a simple phase suits the data as well as the estimated one. */
    private static double sufficient(CrossSpectrum spectrum) {
        return AS_GOOD * spectrum.agreement(SensorPhase.of(spectrum)::at) - spectrum.noise() / 2;
    }

    /** Returns the time that sound takes from the centre of the sources to a sensor. */
    private double crossing() {
        return frame.distance() / frame.medium().backgroundSpeed();
    }

    /** Changes the factor until no delay is left. */
    private Stretched refined(Stretched start, Function<CrossSpectrum, CrossSpectrum.Peak> peak) {
        Stretched now = start;
        for (int step = 0; step < STEPS; step++) {
            double inverse = 1 / now.factor + peak.apply(now.spectrum).delay() / crossing();
            now = inverse > 0 ? new Stretched(1 / inverse, views.compare(1 / inverse)) : now;
        }
        return now;
    }

    /** A delay raises the misfit in proportion to its size, but the image error only with its square. */
    private boolean isNoticeable() {
        return TimingError.imageError(frame.spectrum(), lateness) >= TimingError.NOTICEABLE
                || (isDelay && frame.isPoor(frame.fit()));
    }

    /** Estimates the image error of a delay. Filtered noise passes for signal in the spectrum, but is not coherent. */
    private double imageError(double delay) {
        return Math.min(TimingError.imageError(frame.spectrum(), delay), distortion(new SensorPhase(delay, NO_PHASE)));
    }

    /** Returns whether the opposite views agree, at some timing, better than noise would. */
    boolean isFound() {
        return best.spectrum.isSignificant(best.spectrum.groupDelay());
    }

    OppositeViews views() {
        return views;
    }

    /** Returns the comparison of the views at the stated timing. */
    CrossSpectrum stated() {
        return stated;
    }

    /** Returns the coarse fit after the timing and the phase are corrected. */
    CoarseForwardModel.Fit fit() {
        return fit;
    }

    /** Returns whether the data are those of sensors without any response. */
    private boolean isIdeal() {
        return isDelay && frame.isExact(fit);
    }

    private boolean gainsClearly() {
        return stated.agreement(NO_PHASE) < CLEAR_GAIN * best.spectrum.agreement(phase::at) || lowersMisfit();
    }

    /** Returns whether the correction clearly lowers the misfit of the coarse model. */
    boolean lowersMisfit() {
        return fit.misfit() < CLEAR_GAIN * frame.fit().misfit();
    }

    /** Returns whether the timing is wrong by more than an impulse response can explain. */
    private boolean isMistimed() {
        double agreement = best.spectrum.groupDelay().height();
        if (!isNoticeable()) {
            return false;
        }
        if (isIdeal()) {
            return fit.misfit() < frame.fit().misfit()
                    && stated.agreement(NO_PHASE) < agreement * Math.cos(BY_CHANCE * best.spectrum.noise() / agreement);
        }
        if (!hasKnownPhase) {
            return SensorPhase.exceedsResponse(stated, agreement);
        }
        // The delay of the high-pass is known, and only the rest has to come from a low-pass.
        return (SensorPhase.exceedsResponse(stated, agreement) && !SensorPhase.isUsualDelay(best.spectrum, lateness))
                || (gainsClearly() && (lateness < -CALIBRATION * crossing() || lateness > LOW_PASS * crossing()));
    }

    /** Returns the finding of a timing error, if there is one. */
    Optional<Finding> timing() {
        if (!isMistimed()) {
            return Optional.empty();
        }
        String evidence = String.format(
                Locale.ROOT,
                "Opposite views correlate by %.2f. The image is sharper, and they correlate by %.2f,",
                stated.agreement(own::at),
                best.spectrum.agreement(phase::at));
        // Under loud noise a response can pass for a pure delay, so a condemnation makes no allowance for the noise.
        double certain = isIdeal() && frame.beyondNoise(fit) <= frame.tolerated()
                ? lateness
                : Math.abs(lateness) < CALIBRATION * crossing()
                        ? 0
                        : SensorPhase.beyondResponse(best.spectrum, lateness);
        return Optional.of(correction.finding(frame, evidence, fit).ruining(imageError(certain) > TimingError.RUINOUS));
    }

    /** Returns the finding of a phase that is no timing error, if it changes the image. */
    Optional<Finding> response() {
        // A response cannot make the traces early.
        SensorPhase blamed = isMistimed() || isIdeal() || lateness < 0
                ? own
                : new SensorPhase(own.delay() + lateness, own.remainder());
        if (Math.min(distortion(blamed), distortion(blamed.reversed())) < DISTORTED || !gainsClearly()) {
            return Optional.empty();
        }
        DoubleUnaryOperator rest = frequency -> phase.at(frequency) - blamed.at(frequency);
        double after = best.spectrum.agreement(phase::at);
        double before = best.spectrum.agreement(rest);
        double spherical = isMistimed() ? best.spectrum.bestDelay(SPHERICAL).height() : stated.agreement(SPHERICAL);
        Finding finding = frame.box().dimension() == 2 && spherical >= sufficient(isMistimed() ? best.spectrum : stated)
                ? Finding.of(
                        "propagation",
                        String.format(
                                Locale.ROOT,
                                "The waves seem to spread in 3-D: their phase leads that of 2-D waves by 45°. Opposite views correlate by %.2f, and by %.2f for 3-D waves.",
                                before,
                                spherical))
                : Finding.of(
                        "impulse_response",
                        String.format(
                                Locale.ROOT,
                                "The sensors seem to shift the phase of the waves, as an impulse response does. The objects are in their places, but their edges have halos and their sign may be reversed."
                                        + " Opposite views correlate by %.2f, and by %.2f without that phase."
                                        + " Absorption, a term that is missing from the equation or a small timing error can look the same.",
                                before,
                                after));
        return Optional.of(finding.with("misfit", frame.fit().misfit()).with("best_misfit", fit.misfit()));
    }

    private double distortion(SensorPhase of) {
        return Math.sqrt(best.spectrum.mean(frequency -> Math.pow(1 - Math.cos(of.at(frequency)), 2)));
    }
}
