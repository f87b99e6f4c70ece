package carleman.imaging;

import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Interval;
import carleman.forward.Measurement;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.Frames;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.numerics.internal.Kernels;
import carleman.numerics.internal.Tensors;
import carleman.reduction.Conditioning;
import carleman.reduction.internal.traces.PowerSpectrum;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;

/**
 * The constant sound speed that focuses an image.
 *
 * <p>A wrong speed moves an edge towards the sensors that see it, or away from them, so two opposite views disagree.
 * The speed chosen is the one at which the images of the two halves of the view correlate best. Sharpness would not do:
 * at a wrong speed the rim of a round object collapses into one very sharp spot. Sensors on one side only have no
 * opposite view, and for them sharpness is all there is.
 */
public final class Autofocus {
    /** Opposite views that correlate less than this at their best do not show the same object. */
    private static final double LEAST_AGREEMENT = 0.05;

    /** The shortest waves used fit this many times across the domain. Shorter ones would need more speeds tried. */
    private static final double WAVES_ACROSS = 50;

    /** The pixels across the domain: in 2-D over two for each of those waves, and in 3-D as many as are quick. */
    private static final int PIXELS_2D = 110;

    private static final int PIXELS_3D = 20;

    /** The data's band ends where this share of their norm remains. */
    private static final double BEYOND_BAND = 0.02;

    /**
     * The smooth part of an image agrees at any speed, so only frequencies within this factor of the highest are used.
     */
    private static final double DETAIL = 3;

    private static final int FEWEST_STEPS = 15;
    private static final int MOST_STEPS = 300;

    /** The frames that are looked at, evenly spread over the scan. */
    private static final int MOST_FRAMES = 16;

    /** A later frame is preferred only if its band is wider by this factor, so that noise does not choose. */
    private static final double CLEARLY_SHARPER = 1.25;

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
        List<String> doubts = new ArrayList<>();
        if (!opposed) {
            doubts.add(
                    "The sensors have no opposite views, so the sound speed was chosen by sharpness alone, which round"
                            + " objects can mislead. Check it.");
        } else if (scores[best] < LEAST_AGREEMENT) {
            doubts.add(
                    "No sound speed in the range focuses the image well. Check the range, time zero and the sensors.");
        }
        if (best == 0 || best == scores.length - 1) {
            doubts.add("The best sound speed lies at an end of the range. Widen medium.sound_speed_range.");
            speed = speeds[best];
        } else {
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
        if (frames.isEmpty() || range.low() <= 0) {
            throw new IllegalArgumentException("focusing needs a frame, and a range of positive speeds");
        }
        Candidate sharpest = sharpest(frames);
        Traces traces = sharpest.traces();
        SensorLayout layout = SensorLayout.of(traces.sensors());
        Frames.requireDimension(layout, domain);
        double width = 2 * domain.halfWidth();
        double highest = Math.min(sharpest.band(), WAVES_ACROSS * range.center() / width);
        Traces detail = Conditioning.NONE.withBand(highest / DETAIL, highest).apply(traces, domain, range.high());
        FilteredTraces views = new FilteredTraces(
                detail,
                layout,
                layout.elements(),
                layout.surrounds() ? Optional.empty() : Optional.of(DelayAndSum.PLAIN));
        Grid pixels = Grid.withSpacing(domain, width / (domain.dimension() == 2 ? PIXELS_2D : PIXELS_3D));
        double distance =
                SensorLayout.distances(traces.sensors(), domain.center()).getAverage();
        // From one speed to the next, opposite views shift by a quarter of the shortest wave.
        double step = range.center() * range.center() / highest / (8 * distance);
        int count = (int) Math.max(FEWEST_STEPS, Math.min(MOST_STEPS, range.length() / step));
        double[] speeds = IntStream.rangeClosed(0, count)
                .mapToDouble(i -> range.low() + range.length() * i / count)
                .toArray();
        double[] scores = new double[speeds.length];
        boolean opposed = layout.hasOppositeViews();
        for (int i = 0; i <= count; i++) {
            scores[i] = opposed
                    ? agreement(views.halves(pixels, speeds[i]))
                    : sharpness(views.image(pixels, speeds[i], true).values());
            progress.accept((double) i / count);
        }
        return new Autofocus(speeds, scores, opposed);
    }

    /** A blank or a smooth frame focuses at any speed, and must not spoil the rest. */
    private static Candidate sharpest(List<? extends Measurement> frames) {
        Candidate best = Candidate.of(frames.get(0));
        int count = Math.min(MOST_FRAMES, frames.size());
        for (long i = 1; i < count; i++) {
            Candidate next = Candidate.of(frames.get((int) (i * (frames.size() - 1) / (count - 1))));
            best = next.band() > CLEARLY_SHARPER * best.band() ? next : best;
        }
        return best;
    }

    /** A frame's normalised traces, with their highest frequency in cycles. */
    private record Candidate(Traces traces, double band) {
        static Candidate of(Measurement frame) {
            Traces traces =
                    Frames.scaled(Tensors.normaliser(Frames.peak(frame)), frame).pressure();
            return new Candidate(traces, PowerSpectrum.of(traces).bandwidth(BEYOND_BAND) / (2 * Math.PI));
        }
    }

    private static double agreement(double[][] halves) {
        double product = Kernels.FASTEST.dot(halves[0].length, halves[0], 0, halves[1], 0);
        return product
                / Math.sqrt(Tensors.sumOfSquares(halves[0]) * Tensors.sumOfSquares(halves[1]) + Double.MIN_NORMAL);
    }

    private static double sharpness(double[] envelope) {
        double[] squares = Arrays.stream(envelope).map(v -> v * v).toArray();
        return squares.length
                * Tensors.sumOfSquares(squares)
                / (Math.pow(Tensors.sumOfSquares(envelope), 2) + Double.MIN_NORMAL);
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
