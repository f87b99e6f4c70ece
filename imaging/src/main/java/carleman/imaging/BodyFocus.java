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
 * The two sound speeds of a body in a bath, and the body's outline, as far as they are not known.
 *
 * <p>The outline is that of what absorbs light in the image, with all that this hides from the sensors. The speeds are
 * those at which opposite views agree best, as in {@link Autofocus}, with travel times along rays.
 */
public final class BodyFocus {
    /** The steps along the ridge, as shares of the speed: first over the whole range, and then about its top. */
    private static final double COARSE_STEP = 0.025;

    private static final double FINE_STEP = 0.012;

    /** A body whose radius is a smaller share of the domain's half-width is no more than a few specks. */
    private static final double LEAST_RADIUS = 0.2;

    /**
     * A body that removes less than this share of the disagreement, or adds less to the sharpness, is not shown by the
     * data.
     */
    private static final double LEAST_GAIN = 0.05;

    /** Speeds are cut to these digits, so that a configuration can state them exactly. */
    private static final MathContext DIGITS = new MathContext(6);

    /**
     * What need not be found.
     *
     * @param share 1 in the body and 0 in the bath, as {@link Medium#withBody} takes it
     */
    public record Known(OptionalDouble bathSpeed, OptionalDouble bodySpeed, Optional<ScalarField> share) {}

    private final FocusMetric views;
    private final Known known;
    private final Interval baths;
    private final Interval bodies;

    /** The best trial at each contrast. */
    private final List<Trial> trials = new ArrayList<>();

    private final Trial single;
    private final Trial best;
    private final ScalarField share;
    private final double radius;

    private BodyFocus(FocusMetric views, Known known, Interval baths, Interval bodies, DoubleConsumer progress) {
        this.views = views;
        this.known = known;
        this.baths = baths;
        this.bodies = bodies;
        double c = Autofocus.search(views, baths, done -> progress.accept(done / 3))
                .speed();
        single = new Trial(c, c, -views.at(Medium.uniform(c)));
        double bath = known.bathSpeed.orElse(c);
        Function<Trial, ScalarField> outline = known.share
                .<Function<Trial, ScalarField>>map(given -> speeds -> given)
                .orElseGet(() -> {
                    BodySegmentation skin = new BodySegmentation(views, baths.center());
                    return speeds -> skin.share(speeds.bath(), speeds.body());
                });
        Function<Trial, DualSpeedSearch> ridge = speeds -> new DualSpeedSearch(
                views,
                outline.apply(speeds),
                known.share.isPresent() ? OptionalDouble.empty() : OptionalDouble.of(speeds.bath()));
        Trial top = new Trial(bath, known.bodySpeed.orElse(bath), 0);
        if (known.bathSpeed.isEmpty() || known.bodySpeed.isEmpty()) {
            top = coarse(ridge.apply(top), top);
            progress.accept(2 / 3.0);
            top = fine(ridge.apply(top), top);
        }
        if (known.bathSpeed.isEmpty() && known.bodySpeed.isEmpty() && top.score() < single.score()) {
            top = single;
        }
        top = new Trial(
                known.bathSpeed.orElse(rounded(top.bath(), baths)),
                known.bodySpeed.orElse(rounded(top.body(), bodies)),
                0);
        share = outline.apply(top);
        DualSpeedSearch last = new DualSpeedSearch(views, share, OptionalDouble.empty());
        best = last.trial(top.bath(), top.body());
        radius = last.radius();
    }

    /**
     * Searches on whichever of a scan's frames shows clearly the finest detail, or else on the first.
     *
     * @param baths the speeds that the bath may have, and likewise {@code bodies}
     * @param progress is told the share that is done
     */
    public static BodyFocus search(
            List<? extends Measurement> frames,
            Box domain,
            Known known,
            Interval baths,
            Interval bodies,
            DoubleConsumer progress) {
        if (bodies.low() <= 0) {
            throw new IllegalArgumentException("focusing needs a range of positive speeds");
        }
        return new BodyFocus(new FocusMetric(frames, domain, baths), known, baths, bodies, progress);
    }

    /** Follows the ridge both ways, until it leaves the ranges or has fallen twice. */
    private Trial coarse(DualSpeedSearch ridge, Trial start) {
        if (known.bodySpeed.isPresent() || known.bathSpeed.isPresent()) {
            // The other speed is near that which keeps the mean.
            double depth = ridge.depth();
            return fine(
                    ridge,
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
                last = ridge.across(last.contrast() + direction * COARSE_STEP * single.bath(), last);
                trials.add(last);
                falls = last.score() > top.score() ? 0 : falls + 1;
                top = last.score() > top.score() ? last : top;
            }
        }
        return top;
    }

    private Trial fine(DualSpeedSearch ridge, Trial start) {
        if (known.bodySpeed.isPresent()) {
            return DualSpeedSearch.climb(bath -> ridge.trial(bath, start.body()), start.bath(), views.speedStep() / 2);
        }
        if (known.bathSpeed.isPresent()) {
            return DualSpeedSearch.climb(
                    body -> ridge.trial(start.bath(), body), start.body(), views.speedStep() / 2 / ridge.depth());
        }
        return DualSpeedSearch.climb(
                contrast -> ridge.across(contrast, start), start.contrast(), FINE_STEP * start.bath());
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

    /** Returns that score at the best single speed. */
    public double scoreOfOneSpeed() {
        return single.score();
    }

    /** Returns the best score for each speed of the body that was tried, where both speeds were to be found. */
    public SortedMap<Double, Double> scores() {
        SortedMap<Double, Double> scores = new TreeMap<>();
        trials.forEach(trial -> scores.put(trial.body(), trial.score()));
        return scores;
    }

    /** Returns doubts about the choice, in sentences. */
    public List<String> warnings() {
        List<String> doubts = new ArrayList<>();
        if (known.share.isEmpty()
                && radius < LEAST_RADIUS * views.pixels().box().halfWidth()) {
            doubts.add(
                    "The image shows no skin around a body, so its outline and its speed are in doubt. Give medium.body.outline.");
        }
        if (known.bathSpeed.isPresent() && known.bodySpeed.isPresent()) {
            return doubts;
        }
        doubts.addAll(Autofocus.doubts(views.layout().hasOppositeViews(), best.score()));
        if (best.score()
                < single.score()
                        + LEAST_GAIN * (views.layout().hasOppositeViews() ? 1 - single.score() : single.score())) {
            doubts.add(
                    "Two sound speeds focus the image no better than one, so the data do not tell the body's speed from the bath's. Check the outline, or leave medium.body out.");
        }
        if (known.bathSpeed.isEmpty() && !isInside(best.bath(), baths)) {
            doubts.add("The best speed of the bath lies at an end of the range. Widen medium.sound_speed_range.");
        }
        if (known.bodySpeed.isEmpty() && !isInside(best.body(), bodies)) {
            doubts.add("The best speed of the body lies at an end of the range. Widen medium.body.sound_speed_range.");
        }
        return doubts;
    }
}
