package carleman.imaging.internal;

import carleman.imaging.check.Finding;
import carleman.numerics.internal.LineSearch;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Searches for a timing error where no edge is seen from both sides. Almost any timing then fits the traces, so the
 * search minimises the misfit times the spread of the source.
 */
final class OneSidedTiming {

    /**
     * The scan covers this many steps to each side. A step of this many coarse cells is a quarter of a wavelength or
     * less, so it misses no minimum.
     */
    private static final int STEPS = 6;

    private static final double STEP = 0.8;

    /** The precision of the best shift, in steps. */
    private static final double PRECISION = 0.03;

    /**
     * A correction must cut the misfit times the spread to the first fraction. Where an impulse response could cause
     * the same delay, it must reach the second. Both were set just below what sound random scans reach.
     */
    private static final double LEFT = 0.22;

    private static final double LEFT_OF_A_DELAY = 0.08;

    /**
     * A delay that a response could cause is reported only if it leaves less misfit than this, beyond the noise. In the
     * random scans, responses have left 0.011 or more. That is close, so such a delay never condemns an image.
     */
    private static final double PURE_DELAY = 0.01;

    /** With fewer sensors than this, the coarse model has more unknowns than data, and fits any timing. */
    private static final int FEWEST_SENSORS = 24;

    /** The search is abandoned if its first steps lower the cost by less than this fraction, which noise alone does. */
    private static final double HOPELESS = 0.05;

    private record Trial(double stretch, CoarseForwardModel.Fit fit, double cost) {}

    private OneSidedTiming() {}

    /** Returns the finding, if another timing gives both a much smaller misfit and a sharper source. */
    static Optional<Finding> of(DiagnosticContext frame) {
        double stated = frame.beyondNoise(frame.fit());
        if (frame.unexplained(frame.fit()) < DiagnosticContext.SUSPECT
                || !frame.hasLongWaves()
                || frame.traces().sensors().count() < FEWEST_SENSORS) {
            return Optional.empty();
        }
        CoarseMisfit coarse = frame.objective(CoarseForwardModel.Size.COARSE);
        double step = STEP * coarse.model(frame.medium()).spacing() / frame.distance();
        Trial best = DoubleStream.of(1, frame.stretchOfArrivals())
                .distinct()
                .flatMap(start -> {
                    LineSearch.Samples<Trial> scan = search(frame, coarse, start, step)
                            .scan(IntStream.rangeClosed(-STEPS, STEPS)
                                    .parallel()
                                    .asDoubleStream());
                    return scan.minima().stream()
                            .filter(i -> !scan.isEnd(i))
                            .limit(2)
                            .mapToDouble(i -> scan.atVertex(i, Trial::stretch));
                })
                .mapToObj(stretch -> trial(frame, frame.objective(), stretch))
                .filter(trial -> trial.cost < frame.objective().cost(frame.fit()))
                .min(Comparator.comparingDouble(Trial::cost))
                .orElse(new Trial(1, frame.fit(), frame.objective().cost(frame.fit())));
        best = search(frame, frame.objective(), best.stretch, step)
                .refine(
                        0,
                        -1,
                        1,
                        PRECISION,
                        (steps, trials) -> steps >= 2
                                && trials.stream()
                                        .allMatch(trial ->
                                                trial.cost > frame.objective().cost(frame.fit()) * (1 - HOPELESS)));
        double delay =
                frame.distance() * (1 - 1 / best.stretch) / frame.medium().backgroundSpeed();
        double error = TimingError.imageError(frame.spectrum(), delay);
        // A response turns the phase of the long waves by less than a cycle.
        boolean mayBeResponse = delay < 0 && -delay * frame.model().band().peak() < 2 * Math.PI;
        double sharper = best.fit.blur() / frame.fit().blur();
        boolean isBetter = mayBeResponse
                ? sharper * best.fit.misfit() < LEFT_OF_A_DELAY * frame.fit().misfit()
                        && frame.beyondNoise(best.fit) < PURE_DELAY
                : sharper * frame.beyondNoise(best.fit) < LEFT * stated;
        if (error < TimingError.NOTICEABLE || sharper >= 1 || !isBetter) {
            return Optional.empty();
        }
        String evidence = String.format(
                Locale.ROOT,
                "Its long waves differ from the measured ones by %.0f %%. It is sharper, and they differ by %.0f %%",
                100 * frame.fit().misfit(),
                100 * best.fit.misfit());
        Finding finding = new TimingError(best.stretch, delay, true).finding(frame, evidence, best.fit);
        return Optional.of(
                mayBeResponse
                        ? new Finding(
                                finding.code(),
                                finding.message()
                                        + " From one side, an impulse response that is not stated can look the same. If the sensors have one, give it in data.impulse_response first.",
                                finding.details(),
                                false)
                        : finding.ruining(error > TimingError.RUINOUS));
    }

    private static LineSearch<Trial> search(
            DiagnosticContext frame, CoarseMisfit objective, double start, double step) {
        return new LineSearch<>(steps -> trial(frame, objective, start * Math.exp(steps * step)), Trial::cost);
    }

    private static Trial trial(DiagnosticContext frame, CoarseMisfit objective, double stretch) {
        CoarseForwardModel.Fit fit = objective.fit(frame.medium(), new TimeWarp(stretch, 0));
        return new Trial(stretch, fit, objective.cost(fit));
    }
}
