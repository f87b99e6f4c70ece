package carleman.forward.internal;

import carleman.numerics.internal.Bessel;
import carleman.numerics.internal.Fourier;
import carleman.numerics.internal.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;

/**
 * Continues an outgoing wave from a ring or a sphere of sensors to other points of a uniform linear medium.
 *
 * <p>Let P_m(s) be the Fourier coefficients in angle and the Laplace transform in time of the wave on a ring of radius
 * R. Anywhere outside the sources,
 *
 * <pre>w(r, θ, s) = Σ P_m(s) K_m(γr) / K_m(γR) e^(imθ),</pre>
 *
 * <p>where γ = s, or under absorption the γ(s) of the {@link PowerLaw}. On the imaginary axis K_m is the outgoing
 * Hankel function. The line s = σ + iω is used instead, because its damping suppresses the slow 1/t² tail of a 2-D
 * wave, which would otherwise wrap around in the discrete transform.
 *
 * <p>In 3-D, spherical harmonics and the modified spherical Bessel functions take the place of e^(imθ) and K_m.
 *
 * <p>The simulator uses this class outward, to reach distant sensors. The reconstruction uses it inward, to find Cauchy
 * data near the object. Lengths are scaled so that all sources lie in the unit circle, and times so that the sound
 * speed is 1. Threads may share an instance.
 */
public final class HankelContinuation {
    /** A source in the unit circle radiates strongly in this many orders beyond |m| = ω. */
    private static final int TRUSTED_ORDERS = 3;

    /**
     * The sensors that record the wave.
     *
     * @param order the row of each sensor in the traces, by ascending angle
     * @param offsets how far each of those sensors lies outside the ring
     * @param angular takes values at those sensors to the means of w cos mθ (row 2m) and of w sin mθ (row 2m + 1),
     *     or in 3-D to the coefficients of the spherical harmonics
     */
    public record Ring(int dimension, double radius, int[] order, double[] offsets, Matrix angular) {

        /** Returns a ring of evenly spaced sensors, counter-clockwise from +x. Their number must be even. */
        public static Ring even(double radius, int count) {
            Matrix angular = Matrix.of(
                    count,
                    count,
                    (row, s) ->
                            Math.cos(2 * Math.PI * (Math.floorDiv(row, 2) * s % count) / count - row % 2 * Math.PI / 2)
                                    / count);
            return new Ring(2, radius, IntStream.range(0, count).toArray(), new double[count], angular);
        }

        /** Returns the angular order of a row of the transform. */
        public int order(int row) {
            return dimension == 2 ? row / 2 : (int) Math.sqrt(row);
        }

        /** Returns the number of rows that hold the first orders. */
        public int rows(int orders) {
            return dimension == 2 ? 2 * orders : orders * orders;
        }

        /** Returns the factor of an order's amplitudes. On a ring each m &gt; 0 stands for both m and −m. */
        public int multiplicity(int order) {
            return dimension == 2 && order > 0 ? 2 : 1;
        }

        /** Returns the radial functions of the first orders at z, as (real, imaginary) pairs. */
        public double[] outgoing(Complex z, int orders) {
            double[] values = new double[2 * orders];
            if (dimension == 2) {
                Bessel.k(z, values);
            } else {
                Bessel.sphericalK(z, values);
            }
            return values;
        }
    }

    /**
     * The discrete Laplace transform.
     *
     * @param step the time between the samples on the ring
     * @param window the factor of each sample that is used. It fades out the end of the record.
     * @param length the samples in one period, after padding with zeros
     * @param damping σ times the period. Whatever wraps around is reduced by e to this power.
     * @param passband the factor of each frequency that is kept
     * @param outputLength the samples in one period of the result
     */
    public record Transform(
            double step, double[] window, int length, double damping, double[] passband, int outputLength) {
        public double period() {
            return length * step;
        }
    }

    /** The points at which the wave is wanted, in several equally large groups. */
    public interface Target {
        int groups();

        int pointsPerGroup();

        /** Returns a factor for the values of a group, which converts a derivative to physical units, for example. */
        default double factor(int group) {
            return 1;
        }

        /** Prepares the evaluation of the series at one complex frequency. */
        SeriesEvaluator at(Complex s, Complex gamma);
    }

    /** Evaluates Σ K_m(γr) (A_m cos mθ + B_m sin mθ) at the points of a {@link Target}. */
    @FunctionalInterface
    public interface SeriesEvaluator {
        /**
         * Writes the real and the imaginary part for each point at {@code spectra[group][at + point × stride]}.
         *
         * @param amplitudes the real and imaginary parts of A_m and then of B_m, for m = 0, 1, …
         */
        void evaluate(double[] amplitudes, double[][] spectra, int at, int stride);
    }

    /** One frequency, with the complex gains that take the angular means to the amplitudes of each order. */
    private record Frequency(SeriesEvaluator series, double[] gains) {}

    private final Ring ring;
    private final Transform transform;
    private final Target target;
    private final Fourier analysis;
    private final Fourier synthesis;
    private final double[] dampedWindow;
    private final List<Optional<Frequency>> frequencies;

    /** @param absorption gives γ(s) − s */
    public HankelContinuation(Ring ring, Transform transform, UnaryOperator<Complex> absorption, Target target) {
        this.ring = ring;
        this.transform = transform;
        this.target = target;
        analysis = new Fourier(transform.length);
        synthesis = new Fourier(transform.outputLength);
        dampedWindow = new double[transform.window.length];
        Arrays.setAll(
                dampedWindow,
                i -> Math.exp(-transform.damping * i * transform.step / transform.period()) * transform.window[i]);
        frequencies = IntStream.range(0, transform.passband.length)
                .parallel()
                .mapToObj(k -> new Complex(transform.damping, 2 * Math.PI * k).divide(transform.period()))
                .map(s -> frequency(s, s.add(absorption.apply(s))))
                .toList();
    }

    /**
     * Returns the first samples of the wave at the target, as [group][point, time].
     *
     * @param traces [sensor, time] on the ring
     */
    public double[][] apply(double[] traces, int samples) {
        double[][] spectra = spectra(ring.angular.along(laplaceTransform(traces), 2 * frequencies.size()));
        return IntStream.range(0, spectra.length)
                .parallel()
                .mapToObj(group -> inverseTransform(spectra[group], group, samples))
                .toArray(double[][]::new);
    }

    /** Takes the transforms of the angular means to those of the wave at the target, [group][point, frequency]. */
    public double[][] spectra(double[] means) {
        int stride = 2 * frequencies.size();
        double[][] spectra = new double[target.groups()][target.pointsPerGroup() * stride];
        IntStream.range(0, frequencies.size())
                .parallel()
                .forEach(k -> frequencies
                        .get(k)
                        .ifPresent(
                                own -> own.series.evaluate(amplitudes(means, k, own.gains), spectra, 2 * k, stride)));
        return spectra;
    }

    /**
     * Computes the gains 1 / K_m(γR), with two limits for the step inward to the unit circle. Beyond |m| = ω that step
     * amplifies without bound while the sources radiate little, so the amplification is turned into decay. It also
     * undoes absorption, which is limited to {@link PowerLaw#MOST_COMPENSATED} nepers. Neither limit acts if R = 1.
     */
    private Optional<Frequency> frequency(Complex s, Complex gamma) {
        double compensated = (gamma.getReal() - s.getReal()) * (ring.radius - 1);
        if (compensated > 3 * PowerLaw.MOST_COMPENSATED) {
            return Optional.empty();
        }
        double bound = Math.min(1, Math.exp(2 * (PowerLaw.MOST_COMPENSATED - compensated)));
        double omega = Math.abs(gamma.getImaginary());
        int orders = (int) Math.min(ring.order(ring.angular.rows()), Bessel.orders(omega));
        double[] onRing = ring.outgoing(gamma.multiply(ring.radius), orders + 1);
        double[] onUnitCircle = ring.outgoing(gamma, orders + 1);
        double[] gains = new double[2 * orders];
        double trustedGain = 1;
        for (int m = 0; m < orders; m++) {
            Complex inverse = new Complex(onRing[2 * m], onRing[2 * m + 1]).reciprocal();
            double gain = inverse.multiply(new Complex(onUnitCircle[2 * m], onUnitCircle[2 * m + 1]))
                    .abs();
            trustedGain = m <= omega + TRUSTED_ORDERS ? gain : trustedGain;
            double weight = ring.multiplicity(m) * bound * Math.min(1, Math.pow(trustedGain / gain, 2));
            gains[2 * m] = weight * inverse.getReal();
            gains[2 * m + 1] = weight * inverse.getImaginary();
        }
        return Optional.of(new Frequency(target.at(s, gamma), gains));
    }

    /**
     * Returns [sensor by angle, frequency, real or imaginary part], corrected as if each sensor lay exactly on the
     * ring.
     */
    public double[] laplaceTransform(double[] traces) {
        int recorded = traces.length / ring.order.length;
        int stride = 2 * frequencies.size();
        double[] spectra = new double[ring.order.length * stride];
        analysis.forwardRows(
                ring.order.length,
                (i, row, at) -> damp(traces, ring.order[i] * recorded, row, at),
                (i, spectrum, at) -> shift(ring.offsets[i], spectrum, at, spectra, i * stride));
        return spectra;
    }

    /**
     * Returns the samples that the Laplace transform sums, [sensor by angle, time], times their window and their
     * damping.
     */
    public double[] damped(double[] traces) {
        int recorded = traces.length / ring.order.length;
        double[] damped = new double[ring.order.length * dampedWindow.length];
        for (int i = 0; i < ring.order.length; i++) {
            damp(traces, ring.order[i] * recorded, damped, i * dampedWindow.length);
        }
        return damped;
    }

    private void damp(double[] traces, int from, double[] result, int to) {
        for (int t = 0; t < dampedWindow.length; t++) {
            result[to + t] = dampedWindow[t] * traces[from + t];
        }
    }

    private void shift(double offset, double[] spectrum, int from, double[] result, int to) {
        double real = Math.pow(1 + offset / ring.radius, (ring.dimension - 1) / 2.0)
                * Math.exp(transform.damping * offset / transform.period());
        double imaginary = 0;
        double cos = Math.cos(2 * Math.PI * offset / transform.period());
        double sin = Math.sin(2 * Math.PI * offset / transform.period());
        for (int k = 0; k < transform.passband.length; k++) {
            double x = transform.passband[k] * spectrum[from + 2 * k];
            double y = transform.passband[k] * spectrum[from + 2 * k + 1];
            result[to + 2 * k] = real * x - imaginary * y;
            result[to + 2 * k + 1] = real * y + imaginary * x;
            double next = real * cos - imaginary * sin;
            imaginary = real * sin + imaginary * cos;
            real = next;
        }
    }

    private double[] amplitudes(double[] means, int k, double[] gains) {
        double[] amplitudes = new double[2 * ring.rows(gains.length / 2)];
        for (int row = 0; row < amplitudes.length / 2; row++) {
            int at = 2 * (row * frequencies.size() + k);
            int gain = 2 * ring.order(row);
            amplitudes[2 * row] = means[at] * gains[gain] - means[at + 1] * gains[gain + 1];
            amplitudes[2 * row + 1] = means[at] * gains[gain + 1] + means[at + 1] * gains[gain];
        }
        return amplitudes;
    }

    /** Returns the factor of each sample of a group after the inverse transform, which undoes the damping. */
    public double[] growth(int group, int samples) {
        double[] growth = new double[samples];
        Arrays.setAll(
                growth,
                t -> target.factor(group)
                        * Math.exp(transform.damping * t / synthesis.size())
                        * synthesis.size()
                        / analysis.size());
        return growth;
    }

    private double[] inverseTransform(double[] spectra, int group, int samples) {
        int stride = 2 * frequencies.size();
        double[] growth = growth(group, samples);
        double[] values = new double[target.pointsPerGroup() * samples];
        synthesis.inverseRows(
                target.pointsPerGroup(),
                (point, spectrum, at) -> System.arraycopy(spectra, point * stride, spectrum, at, stride),
                (point, row, at) -> {
                    for (int t = 0; t < samples; t++) {
                        values[point * samples + t] = growth[t] * row[at + t];
                    }
                });
        return values;
    }
}
