package carleman.app.internal.rivals;

import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Interval;
import carleman.forward.Traces;
import carleman.numerics.internal.Kernels;
import carleman.numerics.internal.Tensors;
import carleman.reduction.Conditioning;
import carleman.reduction.internal.PowerSpectrum;
import carleman.reduction.internal.sensors.Ring;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;

/**
 * The constant sound speed that focuses an image.
 *
 * <p>A wrong speed moves an edge towards the sensors that see it, or away from them, so two opposite views disagree. The
 * speed chosen is the one at which the images of the two halves of the view correlate best. Sharpness would not do: at a wrong
 * speed the rim of a round object collapses into one very sharp spot. Sensors on one side only have no opposite view, and for
 * them sharpness is all there is.
 *
 * @param speeds the speeds tried, and {@code scores} how well each focuses
 * @param warnings doubts about the choice
 */
public record Focus(double speed, double[] speeds, double[] scores, List<String> warnings) {
    /** Opposite views that correlate less than this at their best do not show the same object. */
    private static final double LEAST_AGREEMENT = 0.05;

    /** The shortest waves used fit this many times across the domain. Shorter ones would need more speeds tried. */
    private static final double WAVES_ACROSS = 50;

    /** Searches a range, and tells {@code progress} the share that is done. */
    public static Focus search(Traces traces, Box domain, Interval range, DoubleConsumer progress) {
        // The smooth part of an image agrees at any speed, so only its detail is used.
        double band = PowerSpectrum.of(
                                List.of(traces.values()),
                                traces.time(),
                                traces.time().duration())
                        .bandwidth(0.02)
                / (2 * Math.PI);
        double width = 2 * domain.halfWidth();
        double highest = Math.min(band, WAVES_ACROSS * range.center() / width);
        Traces detail = Conditioning.NONE.withBand(highest / 3, highest).apply(traces, domain, range.high());
        Backprojection views = new Backprojection(detail);
        Grid pixels = Grid.withSpacing(domain, width / (domain.dimension() == 2 ? 110 : 20));
        double[] center = domain.center();
        double distance = IntStream.range(0, traces.sensors().count())
                .mapToDouble(s -> traces.sensors().distance(s, center))
                .average()
                .orElseThrow();
        // From one speed to the next, opposite views shift by a quarter of the shortest wave.
        double step = range.center() * range.center() / highest / (8 * distance);
        int count = (int) Math.max(15, Math.min(300, range.length() / step));
        boolean opposed = Ring.fit(traces.sensors())
                .map(ring -> ring.view() > Math.toRadians(200))
                .orElse(views.isFiltered());
        double[] speeds = IntStream.rangeClosed(0, count)
                .mapToDouble(i -> range.low() + range.length() * i / count)
                .toArray();
        double[] scores = new double[speeds.length];
        int best = 0;
        for (int i = 0; i <= count; i++) {
            scores[i] = opposed
                    ? agreement(views.halves(pixels, speeds[i]))
                    : sharpness(views.image(pixels, speeds[i], true).values());
            best = scores[i] > scores[best] ? i : best;
            progress.accept((double) i / count);
        }
        List<String> warnings = new ArrayList<>();
        if (!opposed) {
            warnings.add(
                    "The sensors have no opposite views, so the sound speed was chosen by sharpness alone, which round"
                            + " objects can mislead. Check it.");
        } else if (scores[best] < LEAST_AGREEMENT) {
            warnings.add(
                    "No sound speed in the range focuses the image well. Check the range, time zero and the sensors.");
        }
        if (best == 0 || best == count) {
            warnings.add("The best sound speed lies at an end of the range. Widen medium.sound_speed_range.");
            return new Focus(speeds[best], speeds, scores, warnings);
        }
        double curvature = scores[best - 1] - 2 * scores[best] + scores[best + 1];
        double shift = (scores[best - 1] - scores[best + 1]) / (2 * curvature);
        return new Focus(speeds[best] + shift * range.length() / count, speeds, scores, warnings);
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
}
