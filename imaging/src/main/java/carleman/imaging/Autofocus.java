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
 * Finds the uniform sound speed that brings an image into focus.
 *
 * <p>A wrong speed moves an edge towards or away from the sensors that see it, so the images from opposite sides
 * disagree. The chosen speed maximises their correlation. Sharpness is less reliable, because at a wrong speed the rim
 * of a round object can collapse into one very sharp spot. It is used only if all sensors lie on one side.
 */
public final class Autofocus {
    /** A best correlation below this means that the opposite views do not show the same object. */
    private static final double LEAST_AGREEMENT = 0.05;

    /** The side lobes of a true peak of the score stay below this fraction of its height. */
    private static final double SECOND_PEAK = 0.65;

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
        List<String> warnings = new ArrayList<>(warnings(opposed, scores[best]));
        if (scan.isEnd(best)) {
            warnings.add("The best sound speed lies at an end of the range. Widen medium.sound_speed_range.");
        } else if (warnings.isEmpty()
                && scan.minima().stream().anyMatch(i -> i != best && scores[i] > SECOND_PEAK * scores[best])) {
            warnings.add(
                    "The best sound speed is not distinct: another speed focuses the image almost as well. The true one may lie outside medium.sound_speed_range; widen it.");
        }
        this.warnings = List.copyOf(warnings);
    }

    /** Searches a range of speeds. It uses the first frame, unless another has a clearly wider band. */
    public static Autofocus search(List<? extends Measurement> frames, Box domain, Interval range) {
        return search(frames, domain, range, done -> {});
    }

    /** Searches a range of speeds, and reports the completed fraction to {@code progress}. */
    public static Autofocus search(
            List<? extends Measurement> frames, Box domain, Interval range, DoubleConsumer progress) {
        return search(new FocusMetric(frames, domain, range), range, progress);
    }

    static Autofocus search(FocusMetric metric, Interval range, DoubleConsumer progress) {
        int count = (int) Math.max(FEWEST_STEPS, Math.min(MOST_STEPS, range.length() / metric.speedStep()));
        LineSearch<Double> search = LineSearch.of(speed -> {
            progress.accept(Math.min(1, (speed - range.low()) / range.length()));
            return metric.at(Medium.uniform(speed));
        });
        return new Autofocus(
                search.scan(range.low(), range.high(), count), metric.layout().hasOppositeViews());
    }

    /** Returns warnings about the reliability of the best score. */
    static List<String> warnings(boolean opposed, double score) {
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

    /** Returns the focus score of each speed that was tried. */
    public double[] scores() {
        return scores.clone();
    }

    /** Returns warnings about the result, as sentences. */
    public List<String> warnings() {
        return warnings;
    }
}
