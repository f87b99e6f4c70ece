package carleman.imaging;

import carleman.forward.Box;
import carleman.forward.Interval;
import carleman.forward.Measurement;
import carleman.forward.Medium;
import carleman.forward.ScalarField;
import carleman.imaging.DualSpeedSearch.Trial;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.DoubleConsumer;
import java.util.function.Function;

/**
 * Finds the sound speeds of a body and of the bath around it, and the outline of the body, unless they are known.
 *
 * <p>The outline encloses the absorbers in the image and everything that they hide from the sensors. The speeds
 * maximise the correlation of opposite views, as in {@link Autofocus}, with travel times computed along rays.
 */
public final class BodyFocus {
    /**
     * The steps in the contrast between the two speeds, as fractions of the speed, for the coarse and the fine search.
     */
    private static final double COARSE_STEP = 0.025;

    private static final double FINE_STEP = 0.012;

    /** A body whose radius is below this fraction of the domain's half-width is probably a few isolated absorbers. */
    private static final double LEAST_RADIUS = 0.2;

    /**
     * A second speed is supported by the data only if it removes this fraction of 1 − correlation, or adds it to the
     * sharpness.
     */
    private static final double LEAST_GAIN = 0.05;

    /** Speeds are rounded to this precision, so that a configuration can state them exactly. */
    private static final MathContext DIGITS = new MathContext(6);

    /**
     * The values that are known, and are therefore not searched for.
     *
     * @param share 1 in the body and 0 in the bath, as {@link Medium#withBody} takes it
     */
    public record Known(OptionalDouble bathSpeed, OptionalDouble bodySpeed, Optional<ScalarField> share) {}

    private final FocusMetric metric;
    private final Known known;
    private final Interval baths;
    private final Interval bodies;

    /** The best trial at each contrast. */
    private final List<Trial> trials = new ArrayList<>();

    private final Trial single;
    private final Trial best;
    private final ScalarField share;
    private final double radius;

    BodyFocus(FocusMetric metric, Known known, Interval baths, Interval bodies, DoubleConsumer progress) {
        if (bodies.low() <= 0) {
            throw new IllegalArgumentException("focusing needs a range of positive speeds");
        }
        this.metric = metric;
        this.known = known;
        this.baths = baths;
        this.bodies = bodies;
        double c = Autofocus.search(metric, baths, done -> progress.accept(done / 3))
                .speed();
        single = new Trial(c, c, -metric.at(Medium.uniform(c)));
        double bath = known.bathSpeed.orElse(c);
        Function<Trial, ScalarField> outline = known.share
                .<Function<Trial, ScalarField>>map(given -> speeds -> given)
                .orElseGet(() -> {
                    BodySegmentation segmentation = new BodySegmentation(metric, baths.center());
                    return speeds -> segmentation.share(speeds.bath(), speeds.body());
                });
        Function<Trial, DualSpeedSearch> search = speeds -> new DualSpeedSearch(
                metric,
                outline.apply(speeds),
                known.share.isPresent() ? OptionalDouble.empty() : OptionalDouble.of(speeds.bath()));
        Trial top = new Trial(bath, known.bodySpeed.orElse(bath), 0);
        if (known.bathSpeed.isEmpty() || known.bodySpeed.isEmpty()) {
            top = coarse(search.apply(top), top);
            progress.accept(2 / 3.0);
            top = fine(search.apply(top), top);
        }
        if (known.bathSpeed.isEmpty() && known.bodySpeed.isEmpty() && top.score() < single.score()) {
            top = single;
        }
        top = new Trial(
                known.bathSpeed.orElse(rounded(top.bath(), baths)),
                known.bodySpeed.orElse(rounded(top.body(), bodies)),
                0);
        share = outline.apply(top);
        DualSpeedSearch last = new DualSpeedSearch(metric, share, OptionalDouble.empty());
        best = last.trial(top.bath(), top.body());
        radius = last.radius();
    }

    /**
     * Runs the search. It uses the first frame, unless another has a clearly wider band.
     *
     * @param baths the range of the bath's speed
     * @param bodies the range of the body's speed
     * @param progress receives the completed fraction
     */
    public static BodyFocus search(
            List<? extends Measurement> frames,
            Box domain,
            Known known,
            Interval baths,
            Interval bodies,
            DoubleConsumer progress) {
        return new BodyFocus(new FocusMetric(frames, domain, baths), known, baths, bodies, progress);
    }

    /** Steps through the contrast in both directions, until a speed leaves its range or the score has fallen twice. */
    private Trial coarse(DualSpeedSearch search, Trial start) {
        if (known.bodySpeed.isPresent() || known.bathSpeed.isPresent()) {
            // The unknown speed starts at the value that keeps the mean speed equal to the best single speed.
            double depth = search.depth();
            return fine(
                    search,
                    known.bodySpeed.isPresent()
                            ? new Trial((single.bath() - depth * start.body()) / (1 - depth), start.body(), 0)
                            : new Trial(
                                    start.bath(),
                                    Math.max(
                                            bodies.low(),
                                            Math.min(
                                                    bodies.high(),
                                                    start.bath() + (single.bath() - start.bath()) / depth)),
                                    0));
        }
        Trial top = single;
        trials.add(single);
        for (int direction : new int[] {1, -1}) {
            Trial last = single;
            for (int falls = 0;
                    falls < 2
                            && isInside(last.bath(), baths)
                            && direction * (last.body() - (direction > 0 ? bodies.high() : bodies.low())) < 0; ) {
                last = search.across(last.contrast() + direction * COARSE_STEP * single.bath(), last);
                trials.add(last);
                falls = last.score() > top.score() ? 0 : falls + 1;
                top = last.score() > top.score() ? last : top;
            }
        }
        return top;
    }

    private Trial fine(DualSpeedSearch search, Trial start) {
        if (known.bodySpeed.isPresent()) {
            return DualSpeedSearch.climb(
                    bath -> search.trial(bath, start.body()), start.bath(), metric.speedStep() / 2);
        }
        if (known.bathSpeed.isPresent()) {
            return DualSpeedSearch.climb(
                    body -> search.trial(start.bath(), body), start.body(), metric.speedStep() / 2 / search.depth());
        }
        return DualSpeedSearch.climb(
                contrast -> search.across(contrast, start), start.contrast(), FINE_STEP * start.bath());
    }

    private static boolean isInside(double speed, Interval range) {
        return speed > range.low() && speed < range.high();
    }

    private static double rounded(double speed, Interval range) {
        return Math.max(
                range.low(),
                Math.min(range.high(), new BigDecimal(speed).round(DIGITS).doubleValue()));
    }

    /** Returns the bath's speed. Look at {@link #warnings} before using it. */
    public double bathSpeed() {
        return best.bath();
    }

    /** Returns the body's speed. */
    public double bodySpeed() {
        return best.body();
    }

    /** Returns the outline, as {@link Medium#withBody} takes it. */
    public ScalarField share() {
        return share;
    }

    /** Returns how well opposite views correlate or, where there are none, how sharp the image is. */
    public double score() {
        return best.score();
    }

    /** Returns the best single speed. */
    double singleSpeed() {
        return single.bath();
    }

    /** Returns the score at the best single speed. */
    public double scoreOfOneSpeed() {
        return single.score();
    }

    /** Returns the best score for each speed of the body that was tried, where both speeds were to be found. */
    public SortedMap<Double, Double> scores() {
        SortedMap<Double, Double> scores = new TreeMap<>();
        trials.forEach(trial -> scores.put(trial.body(), trial.score()));
        return scores;
    }

    /** Returns warnings about the result, as sentences. */
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        if (known.share.isEmpty()
                && radius < LEAST_RADIUS * metric.pixels().box().halfWidth()) {
            warnings.add(
                    "The image shows no skin around a body, so its outline and its speed are unreliable. Give medium.body.outline.");
        }
        if (known.bathSpeed.isPresent() && known.bodySpeed.isPresent()) {
            return warnings;
        }
        warnings.addAll(Autofocus.warnings(metric.layout().hasOppositeViews(), best.score()));
        if (best.score()
                < single.score()
                        + LEAST_GAIN * (metric.layout().hasOppositeViews() ? 1 - single.score() : single.score())) {
            warnings.add(
                    "Two sound speeds focus the image no better than one, so the data do not distinguish the body's speed from the bath's. Check the outline, or leave medium.body out.");
        }
        if (known.bathSpeed.isEmpty()) {
            warnings.addAll(bathWarnings(best.bath(), baths));
        }
        if (known.bodySpeed.isEmpty() && !isInside(best.body(), bodies)) {
            warnings.add(
                    "The best speed of the body lies at an end of the range. Widen medium.body.sound_speed_range.");
        }
        return warnings;
    }

    static List<String> bathWarnings(double found, Interval range) {
        return isInside(found, range)
                ? List.of()
                : List.of("The best speed of the bath lies at an end of the range. Widen medium.sound_speed_range.");
    }
}
