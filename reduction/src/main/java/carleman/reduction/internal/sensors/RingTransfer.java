package carleman.reduction.internal.sensors;

import carleman.forward.CauchyData;
import carleman.forward.Grid;
import carleman.forward.Medium;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.forward.internal.PowerLaw;
import carleman.forward.internal.sensors.PaddedDomain;
import carleman.forward.internal.sensors.RingLayout;
import carleman.numerics.internal.Bessel;
import carleman.numerics.internal.Fourier;
import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.Taper;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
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

    /** The orders beyond |m| = ω that a source inside the unit circle still radiates strongly. */
    private static final int TRUSTED_ORDERS = 3;

    /**
     * One frequency of the transfer.
     *
     * @param gains for each m, what takes the mean of the traces with cos mθ or sin mθ to its amplitude
     */
    private record Line(OutgoingWave wave, double[] gains) {}

    private final RingLayout ring;
    private final Matrix angular;
    private final double[] delays;
    private final Grid square;
    private final TimeAxis time;

    // The rest is scaled, so that the square's half-width and the sound speed are 1.
    private final UnaryOperator<Complex> excess;
    private final double radius;
    private final double band;
    private final double[] fade;
    private final Fourier analysis;
    private final Fourier synthesis;
    private final double period;
    private final int frequencies;
    private final List<Optional<Line>> lines;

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
        this.ring = ring;
        this.angular = angular;
        double unit = halfWidth / medium.backgroundSpeed();
        excess = s -> PaddedDomain.excess(medium, s.divide(unit)).multiply(halfWidth);
        delays = Arrays.stream(ring.order())
                .mapToDouble(s -> ring.offset(s) / halfWidth)
                .toArray();
        radius = ring.radius() / halfWidth;
        band = highest * unit;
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
        analysis = new Fourier(Fourier.fastLength((end + 2 * Math.max(1, duration)) / dt));
        period = analysis.size() * dt;
        fade = new double[Math.min(record.samples(), (int) (end / dt) + 1)];
        Arrays.setAll(
                fade,
                i -> Math.exp(-DAMPING * i * dt / period)
                        * Taper.step(i * dt, end, needed + FADE_DELAY * (end - needed)));
        frequencies = (int) Math.min(analysis.size() / 2.0, BEYOND_BAND * band * period / (2 * Math.PI) + 1);
        synthesis = new Fourier(Fourier.fastLength(2 * OVERSAMPLING * frequencies + SPARE_SAMPLES));
        double step = period / synthesis.size();
        int samples = Math.max(2, (int) Math.ceil(duration / step) + 1);
        time = new TimeAxis((samples - 1) * step * unit, samples);

        square = Grid.of(ring.square(halfWidth), (int) Math.ceil(2 * OVERSAMPLING * band / Math.PI) + SPARE_POINTS);
        OutgoingWave.HalfSide side = OutgoingWave.HalfSide.of(square.points(0), angular.rows() / 2);
        lines = IntStream.range(0, frequencies)
                .parallel()
                .mapToObj(k -> line(k, side))
                .toList();
    }

    Grid square() {
        return square;
    }

    TimeAxis time() {
        return time;
    }

    /** Returns how many samples of each trace count. */
    int samplesRead() {
        return fade.length;
    }

    CauchyData cauchyData(Traces traces) {
        double[] harmonics = angular.along(laplaceTransform(traces), 2 * frequencies);
        int points = square.points(0);
        double[][] spectra = new double[8][points * 2 * frequencies];
        IntStream.range(0, frequencies)
                .parallel()
                .forEach(k -> lines.get(k)
                        .ifPresent(line -> line.wave.onSquare(
                                amplitudes(harmonics, k, line.gains), spectra, 2 * k, 2 * frequencies)));
        double[][] sides = IntStream.range(0, 8)
                .parallel()
                .mapToObj(i -> inverse(spectra[i], i < 4 ? 1 : 1 / square.box().halfWidth()))
                .toArray(double[][]::new);
        return CauchyData.of(square, time, Arrays.copyOfRange(sides, 0, 4), Arrays.copyOfRange(sides, 4, 8));
    }

    /** Returns [sensor in order, frequency, real or imaginary], as if each sensor lay exactly on the ring. */
    private double[] laplaceTransform(Traces traces) {
        double[] spectra = new double[delays.length * 2 * frequencies];
        double[] passed = new double[frequencies];
        Arrays.setAll(passed, k -> Taper.step(k, frequencies, PASSBAND * frequencies));
        IntStream.range(0, delays.length).parallel().forEach(i -> {
            double[] buffer = new double[analysis.size()];
            int start = ring.order()[i] * traces.time().samples();
            for (int t = 0; t < fade.length; t++) {
                buffer[t] = fade[t] * traces.values()[start + t];
            }
            analysis.forward(buffer);
            double spreading = Math.sqrt(1 + delays[i] / radius) * Math.exp(DAMPING * delays[i] / period);
            Complex turn = new Complex(0, 2 * Math.PI * delays[i] / period).exp();
            Complex phase = new Complex(spreading);
            for (int k = 0; k < frequencies; k++, phase = phase.multiply(turn)) {
                double cos = passed[k] * phase.getReal();
                double sin = passed[k] * phase.getImaginary();
                spectra[2 * (i * frequencies + k)] = cos * buffer[2 * k] - sin * buffer[2 * k + 1];
                spectra[2 * (i * frequencies + k) + 1] = cos * buffer[2 * k + 1] + sin * buffer[2 * k];
            }
        });
        return spectra;
    }

    /**
     * Divides by K_m(sR). An object inside the unit circle radiates little beyond |m| = ω, and there the step inward
     * amplifies without bound, so past the trusted orders the amplification is turned into decay.
     */
    private Optional<Line> line(int k, OutgoingWave.HalfSide side) {
        Complex s = new Complex(DAMPING, 2 * Math.PI * k).divide(period);
        Complex gamma = s.add(excess.apply(s));
        double regained = (gamma.getReal() - s.getReal()) * (radius - 1);
        if (regained > 3 * PowerLaw.MOST_REGAINED) {
            return Optional.empty();
        }
        double bound = Math.min(1, Math.exp(2 * (PowerLaw.MOST_REGAINED - regained)));
        double omega = gamma.getImaginary();
        int orders = (int) Math.min(angular.rows() / 2.0, Bessel.orders(omega));
        double[] onRing = new double[2 * orders + 2];
        double[] onSquare = new double[2 * orders + 2];
        Bessel.k(gamma.multiply(radius), onRing);
        Bessel.k(gamma, onSquare);
        double[] gains = new double[2 * orders];
        double trustedGain = 1;
        for (int m = 0; m < orders; m++) {
            Complex inverse = new Complex(onRing[2 * m], onRing[2 * m + 1]).reciprocal();
            double gain = inverse.multiply(new Complex(onSquare[2 * m], onSquare[2 * m + 1]))
                    .abs();
            trustedGain = m <= omega + TRUSTED_ORDERS ? gain : trustedGain;
            double weight = (m == 0 ? 1 : 2) * bound * Math.min(1, Math.pow(trustedGain / gain, 2));
            gains[2 * m] = weight * inverse.getReal();
            gains[2 * m + 1] = weight * inverse.getImaginary();
        }
        return Optional.of(new Line(new OutgoingWave(gamma, side), gains));
    }

    private double[] amplitudes(double[] harmonics, int k, double[] gains) {
        double[] amplitudes = new double[2 * gains.length];
        for (int row = 0; row < gains.length; row++) {
            int at = 2 * (row * frequencies + k);
            int gain = row / 2 * 2;
            amplitudes[2 * row] = harmonics[at] * gains[gain] - harmonics[at + 1] * gains[gain + 1];
            amplitudes[2 * row + 1] = harmonics[at] * gains[gain + 1] + harmonics[at + 1] * gains[gain];
        }
        return amplitudes;
    }

    private double[] inverse(double[] spectra, double unit) {
        int samples = time.samples();
        double[] growth = new double[samples];
        Arrays.setAll(
                growth, t -> unit * Math.exp(DAMPING * t / synthesis.size()) * synthesis.size() / analysis.size());
        double[] side = new double[square.points(0) * samples];
        double[] buffer = new double[synthesis.size()];
        for (int point = 0; point < square.points(0); point++) {
            Arrays.fill(buffer, 0);
            System.arraycopy(spectra, point * 2 * frequencies, buffer, 0, 2 * frequencies);
            synthesis.inverse(buffer);
            for (int t = 0; t < samples; t++) {
                side[point * samples + t] = growth[t] * buffer[t];
            }
        }
        return side;
    }
}
