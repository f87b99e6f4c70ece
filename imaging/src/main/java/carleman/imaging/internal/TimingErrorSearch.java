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
 * Looks for a clock on which a frame is explained better. The data show only two ways to be wrong. All ways may be too
 * long by a factor, which a sound speed, a sampling rate and the size of the array do alike; or by a constant, as a
 * start time does. Even those two differ little, so both are reported.
 */
final class TimingErrorSearch {
    /** The search covers this share of the distance to the sensors, in steps of this many coarse cells. */
    private static final double REACH = 0.25;

    private static final double STEP = 0.8;

    private static final int MOST_STEPS = 12;

    /** The steps on each side of the clock that puts the loudest sound at the middle of the box. */
    private static final int AROUND_GUESS = 4;

    /** The best clocks of the coarse search that the usual probe tries. */
    private static final int CANDIDATES = 3;

    /** The best shift is found to this share of a cell. */
    private static final double PRECISION = 0.04;

    private static final int PATIENCE = 3;

    /** A better clock explains this share of what was unexplained or, in a measured scan, this share of all. */
    private static final double MOST_OF_IT = 0.85;

    private static final double MUCH = 0.1;

    /** Another clock may fit up to this share of the noise by chance. */
    private static final double BY_CHANCE = 0.4;

    /** Without opposite views, it also shrinks the source to this share. */
    private static final double SHARPER = 0.95;

    /** A short record fits a wrong clock too, but with a source that is spread out. This share of its size tells. */
    private static final double FAR_SHARPER = 0.3;

    /** The estimated errors of the image from which a shift is worth reporting, and from which it ruins. */
    private static final double NOTICEABLE = 0.02;

    private static final double RUINOUS = 0.25;

    /** No medium's speed is mistaken by more than this factor. */
    private static final double MISTAKEN_SPEED = 1.17;

    /**
     * One way to correct the clock.
     *
     * @param shift about by how much it lengthens the way from the middle of the box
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
        int near = (int) Math.min(MOST_STEPS, Math.ceil(REACH * distance / step));
        List<Trial> trials = new ArrayList<>(dips(coarse, true, 0, step, near));
        double heard = Math.max(step, speed * loudest(frame.traces()));
        double guess = distance - heard;
        List<Trial> candidates = new ArrayList<>(List.of(
                new Trial(true, 0, TimeWarp.NONE, frame.fit(), frame.objective().cost(frame.fit()))));
        if (frame.layout().surrounds() && Math.abs(guess) > (near - 2) * step) {
            candidates.add(trial(frame.objective(), true, distance * Math.log(distance / heard)));
            trials.addAll(dips(coarse, true, distance * Math.log(distance / heard), step, AROUND_GUESS));
            trials.addAll(dips(coarse, false, guess, step, AROUND_GUESS));
        }
        // The misfit alone can be fooled, as when a round skin collapses into its centre, or a clock cuts the record
        // short.
        trials.stream()
                .sorted(BY_COMPACTNESS)
                .limit(CANDIDATES)
                .forEach(dip -> candidates.add(trial(frame.objective(), dip.stretches, dip.shift)));
        Trial start = Collections.min(candidates, BY_COMPACTNESS);
        Trial first = refined(start.stretches, start.shift, step);
        // A delay and a stretch differ so little that where one gains nothing, so does the other.
        Trial second = gain(first) < needed() / 2 ? first : refined(!first.stretches, twin(first), step / 2);
        stretched = first.stretches ? first : second;
        delayed = first.stretches ? second : first;
    }

    /** Returns the mean time of the traces' changes, beyond those of their noise. */
    static double loudest(Traces traces) {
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
    private List<Trial> dips(CoarseMisfit objective, boolean stretches, double middle, double step, int each) {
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

    /** Finds the best shift within {@code radius} of a start. The search is abandoned if its first steps gain almost nothing. */
    private Trial refined(boolean stretches, double start, double radius) {
        double cell = frame.probe().spacing();
        return new LineSearch<>(cells -> trial(frame.objective(), stretches, start + cells * cell), Trial::score)
                .refine(
                        0,
                        -radius / cell,
                        radius / cell,
                        PRECISION,
                        (steps, trials) ->
                                steps >= PATIENCE && trials.stream().allMatch(trial -> gain(trial) < needed() / 4));
    }

    /** Returns the shift of the other kind that moves the sound from the middle of the box alike. */
    private double twin(Trial trial) {
        return trial.stretches
                ? distance * (1 - 1 / trial.warp.stretch())
                : -distance * Math.log(Math.max(0.1, 1 - trial.shift / distance));
    }

    private Trial best() {
        return delayed.score < stretched.score ? delayed : stretched;
    }

    /** Returns the fit on the best clock. */
    CoarseForwardModel.Fit fit() {
        return best().fit;
    }

    /** Opposite views of an edge move apart by twice the shift, and their mean is the edge times cos(k shift). */
    private double damage(double shift) {
        return frame.spectrum().signalThrough(frequency -> 1 - Math.cos(frequency * shift / speed));
    }

    private double gain(Trial trial) {
        return Math.pow(frame.fit().misfit(), 2) - Math.pow(trial.fit.misfit(), 2);
    }

    private double needed() {
        return Math.min(
                MUCH,
                Math.max(
                        MOST_OF_IT * Math.pow(frame.beyondNoise(frame.fit()), 2),
                        BY_CHANCE * Math.pow(frame.fit().misfit(), 2)));
    }

    /** Tells whether the best clock is clearly better than the stated one. */
    boolean isBetter() {
        if (fit().blur() < FAR_SHARPER * frame.fit().blur()
                && gain(best()) > BY_CHANCE * Math.pow(frame.fit().misfit(), 2)) {
            return true;
        }
        return gain(best()) > needed()
                && (frame.layout().hasOppositeViews()
                        || fit().blur() < SHARPER * frame.fit().blur());
    }

    /** Says which clock {@link #isBetter}, unless it would hardly change the image. */
    Optional<Finding> finding() {
        double damage = damage(best().shift);
        if (damage < NOTICEABLE) {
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
                Math.max(factor, 1 / factor) > MISTAKEN_SPEED ? 0 : mends.size(),
                "a sampling rate of " + units.frequency(rate));
        details.put("delay", delay);
        mends.add(
                best().stretches ? mends.size() : 0,
                "a start time " + units.time(Math.abs(delay)) + (delay > 0 ? " later" : " earlier"));
        String evidence = String.format(
                Locale.ROOT,
                "Its long waves miss the data by %.0f %%, and would by %.0f %%",
                100 * frame.fit().misfit(),
                100 * fit().misfit());
        return Optional.of(new Finding(
                        "out_of_focus",
                        "The image is out of focus. " + evidence + " with " + mends.get(0)
                                + ". The data can hardly tell that from "
                                + String.join(", or ", mends.subList(1, mends.size()))
                                + ". Correct the one that is least certain, or write it as {fit: [LOW, HIGH]}.",
                        details,
                        false)
                .with("misfit", frame.fit().misfit())
                .with("best_misfit", fit().misfit())
                .ruining(damage > RUINOUS));
    }

    private OptionalDouble radius() {
        return frame.layout() instanceof RingLayout ring
                ? OptionalDouble.of(ring.radius())
                : frame.layout() instanceof SphereLayout sphere
                        ? OptionalDouble.of(sphere.innerRadius())
                        : OptionalDouble.empty();
    }
}
