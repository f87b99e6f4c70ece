package carleman.imaging;

import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Interval;
import carleman.forward.Measurement;
import carleman.forward.Medium;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.Frames;
import carleman.forward.internal.sensors.RayTable;
import carleman.forward.internal.sensors.Rays;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.imaging.internal.Objective;
import carleman.imaging.internal.TimeWarp;
import carleman.numerics.internal.Tensors;
import carleman.reduction.Conditioning;
import carleman.reduction.internal.traces.PowerSpectrum;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The {@link Objective} that scores the focus of a back-projected image. It uses the upper part of the band of the
 * scan's sharpest frame.
 */
final class FocusMetric implements Objective {
    /**
     * The shortest wavelength used fits this many times across the domain. Shorter ones would need a finer scan of the
     * speed.
     */
    private static final double WAVES_ACROSS = 50;

    /**
     * The number of pixels across the domain. In 2-D it gives more than two per wavelength, and in 3-D it is limited by
     * the cost.
     */
    private static final int PIXELS_2D = 110;

    private static final int PIXELS_3D = 20;

    /** The data's band ends where this fraction of their norm remains. */
    private static final double BEYOND_BAND = 0.02;

    /** Low frequencies correlate at any speed, so only frequencies within this factor of the highest are used. */
    private static final double DETAIL = 3;

    /** The maximum number of frames that are compared, evenly spread over the scan. */
    private static final int MOST_FRAMES = 16;

    /** A later frame is preferred only if its band is wider by this factor, so that noise does not decide. */
    private static final double CLEARLY_SHARPER = 1.25;

    private final Traces traces;
    private final double band;
    private final SensorLayout layout;
    private final FilteredTraces filtered;
    private final Grid pixels;
    private final Optional<OppositeViewCorrelation> opposite;

    private final double speedStep;
    private final Interval range;

    /** @param range the speeds that will be tried */
    FocusMetric(List<? extends Measurement> frames, Box domain, Interval range) {
        if (frames.isEmpty() || range.low() <= 0) {
            throw new IllegalArgumentException("focusing needs a frame, and a range of positive speeds");
        }
        Candidate sharpest = sharpest(frames);
        this.range = range;
        traces = sharpest.traces();
        band = sharpest.band();
        layout = SensorLayout.of(traces.sensors());
        Frames.requireDimension(layout, domain);
        double width = 2 * domain.halfWidth();
        double highest = Math.min(sharpest.band(), WAVES_ACROSS * range.center() / width);
        Traces detail = Conditioning.NONE.withBand(highest / DETAIL, highest).apply(traces, domain, range.high());
        filtered = FilteredTraces.of(
                detail, layout, layout.surrounds() ? Optional.empty() : Optional.of(DelayAndSum.PLAIN));
        pixels = Grid.withSpacing(domain, width / (domain.dimension() == 2 ? PIXELS_2D : PIXELS_3D));
        opposite = layout.hasOppositeViews()
                ? Optional.of(new OppositeViewCorrelation(filtered.frames().get(0), layout, pixels))
                : Optional.empty();
        double distance =
                SensorLayout.distances(traces.sensors(), domain.center()).getAverage();
        speedStep = range.center() * range.center() / highest / (8 * distance);
    }

    /** Returns the frame, with all its frequencies. */
    Traces traces() {
        return traces;
    }

    /** Returns the highest frequency of the frame's signal, in cycles. */
    double band() {
        return band;
    }

    SensorLayout layout() {
        return layout;
    }

    Grid pixels() {
        return pixels;
    }

    /** Returns the change of speed that shifts opposite views by a quarter of the shortest wavelength. */
    double speedStep() {
        return speedStep;
    }

    /**
     * Returns minus the correlation of opposite views or, if the sensors have none, minus the sharpness of the image.
     */
    @Override
    public double at(Medium medium, TimeWarp timing) {
        return at(medium, timing, new Rays(medium, traces.sensors(), pixels));
    }

    /** Returns this objective for media that are uniform outside a region, which saves searching for that region. */
    Objective within(Box region) {
        return (medium, timing) -> at(medium, timing, new Rays(medium, traces.sensors(), pixels, region));
    }

    private double at(Medium medium, TimeWarp timing, Rays rays) {
        FocusMetric metric = timing.delay() == 0 ? this : delayed(timing.delay() / timing.stretch());
        return -metric.score(medium.backgroundSpeed() * timing.stretch(), rays.detours());
    }

    private FocusMetric delayed(double delay) {
        Traces later = Conditioning.NONE.withStartTime(delay).apply(traces, pixels.box(), Double.POSITIVE_INFINITY);
        return new FocusMetric(List.of(later), pixels.box(), range);
    }

    private double score(double speed, RayTable detours) {
        return opposite.map(views -> views.correlation(speed, detours))
                .orElseGet(() ->
                        sharpness(filtered.image(pixels, speed, detours, true).values()));
    }

    /** Returns the frame with the widest band. A blank or smooth frame would be in focus at any speed. */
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

    private static double sharpness(double[] envelope) {
        double[] squares = Arrays.stream(envelope).map(v -> v * v).toArray();
        return squares.length
                * Tensors.sumOfSquares(squares)
                / (Math.pow(Tensors.sumOfSquares(envelope), 2) + Double.MIN_NORMAL);
    }
}
