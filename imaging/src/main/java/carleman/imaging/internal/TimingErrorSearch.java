package carleman.imaging.internal;

import carleman.forward.Traces;
import carleman.forward.internal.sensors.RingLayout;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.forward.internal.sensors.SphereLayout;
import carleman.imaging.check.Finding;
import carleman.numerics.internal.LineSearch;
import carleman.numerics.internal.Tensors;
import carleman.numerics.internal.Units;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/**
 * Searches for the time scale and the delay that minimise the misfit.
 *
 * <p>The data can reveal only two kinds of timing error. A wrong sound speed, sampling rate or array size scales all
 * travel times by one factor, and a wrong start time adds a constant. Even these two are hard to distinguish, so both
 * corrections are reported. The thresholds are empirical, like those of {@link MisfitDiagnosis}.
 */
final class TimingErrorSearch {
    /** The scan covers this fraction of the distance to the sensors, in steps of this many coarse cells. */
    private static final double RANGE = 0.25;

    private static final double STEP = 0.8;

    private static final int MOST_STEPS = 12;

    /** The number of steps scanned to each side of the timing that puts the mean arrival at the centre of the box. */
    private static final int AROUND_GUESS = 4;

    /** The number of minima of the coarse scan that are evaluated with the standard model. */
    private static final int CANDIDATES = 3;

    /** The precision of the best shift, in cells. */
    private static final double PRECISION = 0.04;

    private static final int PATIENCE = 3;

    /**
     * A corrected timing must remove the first fraction of the squared misfit beyond the noise, or lower the squared
     * misfit by the second amount, which suits measured scans.
     */
    private static final double RELATIVE_GAIN = 0.85;

    private static final double ABSOLUTE_GAIN = 0.1;

    /** A wrong timing can lower the squared misfit by up to this fraction by fitting the noise. */
    private static final double NOISE_FIT = 0.4;

    /** Without opposite views, a corrected timing must also reduce the spread of the source to this fraction. */
    private static final double SHARPER = 0.95;

    /**
     * A short record can be fitted under a wrong timing, but only by a widely spread source. A correction that reduces
     * the spread to this fraction is accepted with a smaller gain in misfit.
     */
    private static final double FAR_SHARPER = 0.3;

    /**
     * The estimated image errors from which a timing error is reported, and from which it makes the image
     * untrustworthy.
     */
    private static final double NOTICEABLE = 0.02;

    private static final double UNTRUSTED_ERROR = 0.25;

    /**
     * Water and soft tissue range from about 1450 to 1700 m/s, a ratio of 1.17. For a larger correction the sampling
     * rate is named first.
     */
    private static final double LARGEST_SPEED_RATIO = 1.17;

    /**
     * One trial correction of the timing.
     *
     * @param shift the approximate distance that it adds to a path from the centre of the box
     */
    private record Trial(boolean stretches, double shift, TimeWarp warp, CoarseForwardModel.Fit fit, double score) {
        Trial movedTo(double other) {
            return new Trial(stretches, other, warp, fit, score);
        }
    }

    private static final Comparator<Trial> BY_COMPACTNESS =
            Comparator.comparingDouble(trial -> trial.fit.misfit() * trial.fit.blur());

    private final DiagnosticContext frame;
    private final double speed;
    private final double distance;
    private final Trial stretched;
    private final Trial delayed;

    TimingErrorSearch(DiagnosticContext frame) {
        this.frame = frame;
        speed = frame.medium().backgroundSpeed();
        distance = Math.max(
                frame.box().halfWidth() / 2,
                SensorLayout.distances(frame.traces().sensors(), frame.box().center())
                        .getAverage());
        CoarseMisfit coarse = frame.objective(CoarseForwardModel.Size.COARSE);
        double step = STEP * coarse.model(frame.medium()).spacing();
        int near = (int) Math.min(MOST_STEPS, Math.ceil(RANGE * distance / step));
        List<Trial> trials = new ArrayList<>(localMinima(coarse, true, 0, step, near));
        double arrivalDistance = Math.max(step, speed * meanArrivalTime(frame.traces()));
        double guess = distance - arrivalDistance;
        List<Trial> candidates = new ArrayList<>(List.of(
                new Trial(true, 0, TimeWarp.NONE, frame.fit(), frame.objective().cost(frame.fit()))));
        if (frame.layout().surrounds() && Math.abs(guess) > (near - 2) * step) {
            candidates.add(trial(frame.objective(), true, distance * Math.log(distance / arrivalDistance)));
            trials.addAll(
                    localMinima(coarse, true, distance * Math.log(distance / arrivalDistance), step, AROUND_GUESS));
            trials.addAll(localMinima(coarse, false, guess, step, AROUND_GUESS));
        }
        // Candidates are ranked by misfit times spread. The misfit alone has false minima, as when a round skin
        // collapses into its centre or a shift truncates the record.
        trials.stream()
                .sorted(BY_COMPACTNESS)
                .limit(CANDIDATES)
                .forEach(minimum -> candidates.add(trial(frame.objective(), minimum.stretches, minimum.shift)));
        Trial start = Collections.min(candidates, BY_COMPACTNESS);
        Trial first = refined(start.stretches, start.shift, step);
        // A delay and a scale have nearly the same effect, so the second is searched only if the first helped.
        Trial second = gain(first) < needed() / 2 ? first : refined(!first.stretches, equivalentShift(first), step / 2);
        stretched = first.stretches ? first : second;
        delayed = first.stretches ? second : first;
    }

    /**
     * Returns the mean arrival time, weighted by the squared time derivative of the traces in excess of its noise
     * level.
     */
    static double meanArrivalTime(Traces traces) {
        int samples = traces.time().samples();
        double[] power = new double[samples];
        double[] values = traces.values();
        for (int i = 1; i < values.length; i++) {
            power[i % samples] += i % samples == 0 ? 0 : Math.pow(values[i] - values[i - 1], 2);
        }
        double floor = Tensors.median(power);
        Arrays.setAll(power, t -> Math.max(0, power[t] - floor));
        return traces.time().step()
                * IntStream.range(0, samples).mapToDouble(t -> t * power[t]).sum()
                / (Arrays.stream(power).sum() + Double.MIN_NORMAL);
    }

    /** Scans some steps to each side of a shift, and returns the interior local minima, each moved to its vertex. */
    private List<Trial> localMinima(CoarseMisfit objective, boolean stretches, double middle, double step, int each) {
        LineSearch.Samples<Trial> scan = new LineSearch<>(shift -> trial(objective, stretches, shift), Trial::score)
                .scan(IntStream.rangeClosed(-each, each).parallel().mapToDouble(i -> middle + i * step));
        return scan.minima().stream()
                .filter(i -> !scan.isEnd(i) && scan.costs()[i] < scan.costs()[i - 1])
                .map(i -> scan.results().get(i).movedTo(scan.vertex(i)))
                .toList();
    }

    private Trial trial(CoarseMisfit objective, boolean stretches, double shift) {
        TimeWarp warp = stretches ? new TimeWarp(Math.exp(shift / distance), 0) : new TimeWarp(1, shift / speed);
        CoarseForwardModel.Fit fit = objective.fit(frame.medium(), warp);
        return new Trial(stretches, shift, warp, fit, objective.cost(fit));
    }

    /**
     * Finds the best shift within {@code radius} of a start. The search is abandoned if its first steps gain almost
     * nothing.
     */
    private Trial refined(boolean stretches, double start, double radius) {
        double cell = frame.model().spacing();
        return new LineSearch<>(cells -> trial(frame.objective(), stretches, start + cells * cell), Trial::score)
                .refine(
                        0,
                        -radius / cell,
                        radius / cell,
                        PRECISION,
                        (steps, trials) ->
                                steps >= PATIENCE && trials.stream().allMatch(trial -> gain(trial) < needed() / 4));
    }

    /**
     * Returns the shift of the other kind, delay or scale, that has the same effect on sound from the centre of the
     * box.
     */
    private double equivalentShift(Trial trial) {
        return trial.stretches
                ? distance * (1 - 1 / trial.warp.stretch())
                : -distance * Math.log(Math.max(0.1, 1 - trial.shift / distance));
    }

    private Trial best() {
        return delayed.score < stretched.score ? delayed : stretched;
    }

    /** Returns the fit at the best timing. */
    CoarseForwardModel.Fit fit() {
        return best().fit;
    }

    /**
     * Estimates the relative image error of a shift. Opposite views of an edge move apart, which multiplies wave number
     * k by cos(k shift).
     */
    private double imageError(double shift) {
        return frame.spectrum().signalThrough(frequency -> 1 - Math.cos(frequency * shift / speed));
    }

    private double gain(Trial trial) {
        return Math.pow(frame.fit().misfit(), 2) - Math.pow(trial.fit.misfit(), 2);
    }

    private double needed() {
        return Math.min(
                ABSOLUTE_GAIN,
                Math.max(
                        RELATIVE_GAIN * Math.pow(frame.beyondNoise(frame.fit()), 2),
                        NOISE_FIT * Math.pow(frame.fit().misfit(), 2)));
    }

    /** Returns whether the best timing is significantly better than the stated one. */
    boolean isBetter() {
        if (fit().blur() < FAR_SHARPER * frame.fit().blur()
                && gain(best()) > NOISE_FIT * Math.pow(frame.fit().misfit(), 2)) {
            return true;
        }
        return gain(best()) > needed()
                && (frame.layout().hasOppositeViews()
                        || fit().blur() < SHARPER * frame.fit().blur());
    }

    /** Returns the finding that describes the best timing, unless that timing would hardly change the image. */
    Optional<Finding> finding() {
        double imageError = imageError(best().shift);
        if (imageError < NOTICEABLE) {
            return Optional.empty();
        }
        Units units = Units.of(speed);
        double factor = stretched.warp.stretch();
        double delay = delayed.warp.delay();
        double rate = 1 / (frame.traces().time().step() * factor);
        Map<String, Object> details = new LinkedHashMap<>();
        List<String> mends = new ArrayList<>();
        details.put("sound_speed", speed * factor);
        mends.add("a sound speed of " + units.speed(speed * factor));
        radius().ifPresent(radius -> {
            details.put("radius", radius / factor);
            mends.add("a radius of " + units.length(radius / factor));
        });
        details.put("sampling_rate", rate);
        mends.add(
                Math.max(factor, 1 / factor) > LARGEST_SPEED_RATIO ? 0 : mends.size(),
                "a sampling rate of " + units.frequency(rate));
        details.put("delay", delay);
        mends.add(
                best().stretches ? mends.size() : 0,
                "a start time " + units.time(Math.abs(delay)) + (delay > 0 ? " later" : " earlier"));
        String evidence = String.format(
                Locale.ROOT,
                "At frequencies around %s, the predicted traces differ from the measured ones by %.0f %%. They would differ by %.0f %%",
                units.frequency(frame.model().band().peak() / (2 * Math.PI)),
                100 * frame.fit().misfit(),
                100 * fit().misfit());
        return Optional.of(new Finding(
                        "out_of_focus",
                        "The image is out of focus. " + evidence + " with " + mends.get(0)
                                + ". The data can hardly distinguish that correction from "
                                + String.join(", or ", mends.subList(1, mends.size()))
                                + ". Correct the one that is least certain, or write it as {fit: [LOW, HIGH]}.",
                        details,
                        false)
                .with("misfit", frame.fit().misfit())
                .with("best_misfit", fit().misfit())
                .ruining(imageError > UNTRUSTED_ERROR));
    }

    private OptionalDouble radius() {
        return frame.layout() instanceof RingLayout ring
                ? OptionalDouble.of(ring.radius())
                : frame.layout() instanceof SphereLayout sphere
                        ? OptionalDouble.of(sphere.innerRadius())
                        : OptionalDouble.empty();
    }
}
