package carleman.imaging;

import carleman.forward.Box;
import carleman.forward.Interval;
import carleman.forward.Measurement;
import carleman.forward.internal.sensors.RayTable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;

/**
 * The constant sound speed that focuses an image.
 *
 * <p>A wrong speed moves an edge towards the sensors that see it, or away from them, so two opposite views disagree.
 * The speed chosen is the one at which they correlate best. Sharpness would not do:
 * at a wrong speed the rim of a round object collapses into one very sharp spot. Sensors on one side only have no
 * opposite view, and for them sharpness is all there is.
 */
public final class Autofocus {
    /** Opposite views that correlate less than this at their best do not show the same object. */
    private static final double LEAST_AGREEMENT = 0.05;

    /** The side lobes of a true peak stay below this share of it. */
    private static final double RIVAL = 0.65;

    private static final int FEWEST_STEPS = 15;
    private static final int MOST_STEPS = 300;

    private final double speed;
    private final double[] speeds;
    private final double[] scores;
    private final List<String> warnings;

    private Autofocus(double[] speeds, double[] scores, boolean opposed) {
        this.speeds = speeds;
        this.scores = scores;
        int best = IntStream.range(0, scores.length)
                .reduce((a, b) -> scores[b] > scores[a] ? b : a)
                .orElseThrow();
        List<String> doubts = new ArrayList<>(doubts(opposed, scores[best]));
        if (best == 0 || best == scores.length - 1) {
            doubts.add("The best sound speed lies at an end of the range. Widen medium.sound_speed_range.");
            speed = speeds[best];
        } else {
            if (doubts.isEmpty() && hasRival(scores, best)) {
                doubts.add(
                        "The best sound speed is not distinct: another focuses almost as well. The true one may lie outside medium.sound_speed_range; widen it.");
            }
            // The vertex of the parabola through the best score and its neighbours.
            double curvature = scores[best - 1] - 2 * scores[best] + scores[best + 1];
            speed = speeds[best] + (scores[best - 1] - scores[best + 1]) / (2 * curvature) * (speeds[1] - speeds[0]);
        }
        warnings = List.copyOf(doubts);
    }

    /**
     * Searches a range of speeds, on whichever of a scan's frames shows clearly the finest detail, or else on the
     * first.
     */
    public static Autofocus search(List<? extends Measurement> frames, Box domain, Interval range) {
        return search(frames, domain, range, done -> {});
    }

    /** Searches likewise, and tells {@code progress} the share that is done. */
    public static Autofocus search(
            List<? extends Measurement> frames, Box domain, Interval range, DoubleConsumer progress) {
        return search(new FocusMetric(frames, domain, range), range, progress);
    }

    static Autofocus search(FocusMetric views, Interval range, DoubleConsumer progress) {
        int count = (int) Math.max(FEWEST_STEPS, Math.min(MOST_STEPS, range.length() / views.speedStep()));
        double[] speeds = IntStream.rangeClosed(0, count)
                .mapToDouble(i -> range.low() + range.length() * i / count)
                .toArray();
        double[] scores = new double[speeds.length];
        for (int i = 0; i <= count; i++) {
            scores[i] = views.score(speeds[i], RayTable.NONE);
            progress.accept((double) i / count);
        }
        return new Autofocus(speeds, scores, views.layout().hasOppositeViews());
    }

    /** Tells whether another peak, or an end towards which the score rises, comes near the best. */
    private static boolean hasRival(double[] scores, int best) {
        return IntStream.range(0, scores.length)
                .anyMatch(i -> i != best
                        && scores[i] >= Math.max(scores[Math.max(0, i - 1)], scores[Math.min(scores.length - 1, i + 1)])
                        && scores[i] > RIVAL * scores[best]);
    }

    /** Says what may be wrong with the best score. */
    static List<String> doubts(boolean opposed, double score) {
        if (!opposed) {
            return List.of(
                    "The sensors have no opposite views, so the sound speed was chosen by sharpness alone, which round objects can mislead. Check it.");
        }
        return score < LEAST_AGREEMENT
                ? List.of(
                        "No sound speed in the range focuses the image well. Check the range, time zero and the sensors.")
                : List.of();
    }

    /** Returns the speed that focuses best. Look at {@link #warnings} before using it. */
    public double speed() {
        return speed;
    }

    /** Returns the speeds that were tried. */
    public double[] speeds() {
        return speeds.clone();
    }

    /** Returns how well each of those focuses. */
    public double[] scores() {
        return scores.clone();
    }

    /** Returns doubts about the choice, in sentences. */
    public List<String> warnings() {
        return warnings;
    }
}
