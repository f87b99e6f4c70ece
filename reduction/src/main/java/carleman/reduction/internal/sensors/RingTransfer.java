package carleman.reduction.internal.sensors;

import carleman.forward.CauchyData;
import carleman.forward.Grid;
import carleman.forward.Medium;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.forward.internal.HankelContinuation;
import carleman.forward.internal.PowerLaw;
import carleman.forward.internal.sensors.PaddedDomain;
import carleman.forward.internal.sensors.RingLayout;
import carleman.numerics.internal.Fourier;
import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.Taper;
import java.util.Arrays;
import org.apache.commons.math3.complex.Complex;

/**
 * Continues pressure on a ring to Cauchy data on a square about the ring's centre.
 *
 * <p>Outside the object the wave is linear and outgoing. With P_m(s) its Fourier coefficients in angle and Laplace
 * transform in time on the ring of radius R,
 *
 * <pre>w(r, θ, s) = Σ P_m(s) K_m(sr) / K_m(sR) e^(imθ).</pre>
 *
 * On the imaginary axis K_m is the outgoing Hankel function. The line s = σ + iω is used instead, because the damping
 * makes the slow 1/t² tail of a 2-D wave harmless: the record is needed only until the window's last wave has reached
 * the ring. The cost follows the square, not the ring.
 *
 * <p>In a bath that absorbs, γ(s) of the {@link PowerLaw} takes the place of s in K_m. The step inward then regains
 * what was lost, up to a bound.
 */
final class RingTransfer {
    /** σ times the transform's period. What wraps around is damped by e to this power. */
    private static final double DAMPING = 4;

    /** Samples per half period at the highest frequency, in space and time. */
    private static final double OVERSAMPLING = 1.5;

    // Times are in units of the time that sound takes for the square's half-width.

    /** The end of the record that is kept free for fading it out. */
    private static final double LEAST_FADE = 0.05;

    /** More of the record than this, beyond what is needed, would not make the fade any more harmless. */
    private static final double LONGEST_FADE = 0.4;

    /** The share of that spare time that passes before the fade begins. */
    private static final double FADE_DELAY = 0.25;

    /** Cauchy data shorter than this show nothing of the object, and mean a mistake in the units. */
    private static final double LEAST_DURATION = 0.1;

    /** Frequencies are kept up to this multiple of the band, so that their fade lies almost wholly above it. */
    private static final double BEYOND_BAND = 1.2;

    /** The share of the kept frequencies that is not faded. */
    private static final double PASSBAND = 0.8;

    /** Added to the counts, so that even the narrowest band has enough points for the splines that read the data. */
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
     * @param halfWidth that of the square, whose inscribed circle must hold the object
     * @param window the duration of Cauchy data that is wanted; a short record gives less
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
        // The padding keeps what the step inward advances from wrapping around into the window.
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

    /** Returns how many samples of each trace count. */
    int samplesRead() {
        return samplesRead;
    }

    CauchyData cauchyData(Traces traces) {
        double[][] sides = continuation.apply(traces.values(), time.samples());
        return CauchyData.of(square, time, Arrays.copyOfRange(sides, 0, 4), Arrays.copyOfRange(sides, 4, 8));
    }
}
