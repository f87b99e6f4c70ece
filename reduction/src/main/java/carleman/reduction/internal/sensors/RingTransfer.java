package carleman.reduction.internal.sensors;

import carleman.forward.CauchyData;
import carleman.forward.Grid;
import carleman.forward.Medium;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.forward.internal.HankelContinuation;
import carleman.forward.internal.sensors.PaddedDomain;
import carleman.forward.internal.sensors.RingLayout;
import carleman.numerics.internal.Fourier;
import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.Taper;
import java.util.Arrays;
import org.apache.commons.math3.complex.Complex;

/**
 * Continues pressure on a ring to Cauchy data on a square about the ring's centre, by a {@link HankelContinuation}.
 * This class chooses the time window, the band and the sampling. The cost depends on the size of the square, not on
 * that of the ring.
 *
 * <p>With P_m(s) the transformed pressure on the ring of radius R, the wave on the square is
 *
 * <pre>w(r, θ, s) = Σ P_m(s) K_m(sr) / K_m(sR) e^(imθ).</pre>
 */
final class RingTransfer {
    /** σ times the transform's period. What wraps around is damped by e to this power. */
    private static final double DAMPING = 4;

    /** Samples per half period at the highest frequency, in space and time. */
    private static final double OVERSAMPLING = 1.5;

    // The durations below are in units of the time that sound takes to cross the square's half-width.

    /** The end of the record that is kept free for fading it out. */
    private static final double LEAST_FADE = 0.05;

    /** The maximum length of the fade. A longer one would not reduce its effect further. */
    private static final double LONGEST_FADE = 0.4;

    /** The fraction of that spare time that passes before the fade begins. */
    private static final double FADE_DELAY = 0.25;

    /** Cauchy data shorter than this show nothing of the object, and indicate a mistake in the units. */
    private static final double LEAST_DURATION = 0.1;

    /** Frequencies are kept up to this multiple of the band, so that their fade lies almost wholly above it. */
    private static final double BEYOND_BAND = 1.2;

    /** The fraction of the kept frequencies that is not faded. */
    private static final double PASSBAND = 0.8;

    /**
     * These are added to the numbers of samples and points, so that even the narrowest band has enough for the splines.
     */
    private static final int SPARE_SAMPLES = 16;

    private static final int SPARE_POINTS = 9;

    private final Grid square;
    private final TimeAxis time;
    private final int samplesRead;
    private final HankelContinuation continuation;

    /**
     * Sets up the continuation for any number of frames.
     *
     * @param angular the ring's {@link AngularTransform}
     * @param halfWidth the half-width of the square, whose inscribed circle must hold the object
     * @param window the wanted duration of the Cauchy data. A short record gives less.
     * @param highest the highest angular frequency to keep
     */
    RingTransfer(
            RingLayout ring,
            Matrix angular,
            TimeAxis record,
            double halfWidth,
            Medium medium,
            double window,
            double highest) {

        double unit = halfWidth / medium.backgroundSpeed();
        double radius = ring.radius() / halfWidth;
        double band = highest * unit;
        double dt = record.step() / unit;
        double recorded = record.duration() / unit;
        double duration = Math.min(window / unit, recorded - (radius - 1) - LEAST_FADE);
        if (duration < LEAST_DURATION) {
            throw new IllegalArgumentException("the record ends before sound from the domain reaches the ring."
                    + " Check the sampling rate, the sound speed and the sensors' positions, and their units.");
        }
        double needed = duration + radius - 1;
        double end = Math.min(recorded, needed + LONGEST_FADE);
        // The step inward advances the wave in time. The padding keeps that part from wrapping around into the window.
        int length = Fourier.fastLength((end + 2 * Math.max(1, duration)) / dt);
        double period = length * dt;
        samplesRead = Math.min(record.samples(), (int) (end / dt) + 1);
        double[] fade = new double[samplesRead];
        Arrays.setAll(fade, i -> Taper.step(i * dt, end, needed + FADE_DELAY * (end - needed)));
        int frequencies = (int) Math.min(length / 2.0, BEYOND_BAND * band * period / (2 * Math.PI) + 1);
        double[] passband = new double[frequencies];
        Arrays.setAll(passband, k -> Taper.step(k, frequencies, PASSBAND * frequencies));

        int outputLength = Fourier.fastLength(2 * OVERSAMPLING * frequencies + SPARE_SAMPLES);
        double step = period / outputLength;
        int samples = Math.max(2, (int) Math.ceil(duration / step) + 1);
        time = new TimeAxis((samples - 1) * step * unit, samples);
        square = Grid.of(ring.square(halfWidth), (int) Math.ceil(2 * OVERSAMPLING * band / Math.PI) + SPARE_POINTS);

        double[] offsets = Arrays.stream(ring.order())
                .mapToDouble(s -> ring.offset(s) / halfWidth)
                .toArray();
        continuation = new HankelContinuation(
                new HankelContinuation.Ring(radius, ring.order(), offsets, angular),
                new HankelContinuation.Transform(dt, fade, length, DAMPING, passband, outputLength),
                s -> PaddedDomain.excess(medium, s.divide(unit)).multiply(halfWidth),
                new Sides(
                        OutgoingWave.HalfSide.of(square.points(0), angular.rows() / 2),
                        square.box().halfWidth()));
    }

    /** The wave on the four sides of the square, followed by its outward derivative on them. */
    private record Sides(OutgoingWave.HalfSide side, double halfWidth) implements HankelContinuation.Target {
        @Override
        public int groups() {
            return 8;
        }

        @Override
        public int pointsPerGroup() {
            return side.points();
        }

        @Override
        public double factor(int group) {
            return group < 4 ? 1 : 1 / halfWidth;
        }

        @Override
        public HankelContinuation.SeriesEvaluator at(Complex s, Complex gamma) {
            return new OutgoingWave(gamma, side)::onSquare;
        }
    }

    Grid square() {
        return square;
    }

    TimeAxis time() {
        return time;
    }

    /** Returns the number of samples of each trace that are used. */
    int samplesRead() {
        return samplesRead;
    }

    CauchyData cauchyData(Traces traces) {
        double[][] sides = continuation.apply(traces.values(), time.samples());
        return CauchyData.of(square, time, Arrays.copyOfRange(sides, 0, 4), Arrays.copyOfRange(sides, 4, 8));
    }
}
