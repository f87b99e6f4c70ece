package carleman.imaging;

import carleman.forward.Box;
import carleman.forward.Interval;
import carleman.forward.Measurement;
import carleman.forward.Medium;
import carleman.numerics.internal.LineSearch;
import carleman.numerics.internal.Tensors;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;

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

    private Autofocus(LineSearch.Samples<Double> scan, boolean opposed) {
        speeds = scan.positions();
        scores = Tensors.scaled(-1, scan.costs());
        int best = scan.lowest();
        speed = scan.vertex(best);
        List<String> doubts = new ArrayList<>(doubts(opposed, scores[best]));
        if (scan.isEnd(best)) {
            doubts.add("The best sound speed lies at an end of the range. Widen medium.sound_speed_range.");
        } else if (doubts.isEmpty()
                && scan.minima().stream().anyMatch(i -> i != best && scores[i] > RIVAL * scores[best])) {
            doubts.add(
                    "The best sound speed is not distinct: another focuses almost as well. The true one may lie outside medium.sound_speed_range; widen it.");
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
        LineSearch<Double> search = LineSearch.of(speed -> {
            progress.accept(Math.min(1, (speed - range.low()) / range.length()));
            return views.at(Medium.uniform(speed));
        });
        return new Autofocus(
                search.scan(range.low(), range.high(), count), views.layout().hasOppositeViews());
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
