package carleman.forward;

import carleman.forward.internal.HankelContinuation;
import carleman.forward.internal.PowerLaw;
import carleman.numerics.internal.Bessel;
import carleman.numerics.internal.Fourier;
import carleman.numerics.internal.Memory;
import carleman.numerics.internal.Taper;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;

/**
 * Propagates a 2-D wave from a ring of radius R around its source to distant sensors, so that the grid need not reach
 * them. The medium outside the ring must be uniform and linear. The {@link HankelContinuation} gives
 *
 * <pre>w(r, θ, s) = Σ P_m(s) K_m(γr) / K_m(γR) e^(imθ),</pre>
 */
final class FarField {
    /** Sensors nearer than this many radii of the ring are cheaper to put on the grid. */
    private static final double DISTANT = 1.6;

    /**
     * The bath counts as uniform if no property differs from its background by more than this fraction, on a grid of
     * this many points a side.
     */
    private static final double UNIFORM = 1e-5;

    private static final int TRIED_POINTS = 257;

    /** The period of the transform as a multiple of the ring's record, and the damping Re s times that period. */
    private static final int PERIODS = 4;

    private static final double DAMPING = 8;

    /** The ring's record is extended, and then faded out, over the time in which sound crosses this many cells. */
    private static final int FADE_CELLS = 24;

    /** The ring's samples in the time that sound takes to cross a cell. Diagonal waves on the grid need √2. */
    private static final double SAMPLES_PER_CELL = 1.5;

    /** Dispersion and the onset of a band-limited front can arrive this factor faster than the sound speed. */
    private static final double SPEED_MARGIN = 1.1;

    private final Medium medium;
    private final Sensors sensors;
    private final TimeAxis time;
    private final double[] center;
    private final double radius;
    private final int oversampling;
    private final Sensors ring;
    private final TimeAxis ringTime;
    private final int fade;

    /** The samples of the record, at the ring's rate, that pass before any wave from the ring can arrive. */
    private final int silence;

    private FarField(SampledSource source, Medium medium, Sensors sensors, TimeAxis time, double nearest) {
        this.medium = medium;
        this.sensors = sensors;
        this.time = time;
        center = source.grid().box().center();
        radius = source.radius();
        double cell = source.grid().smallestSpacing() / medium.backgroundSpeed();
        oversampling = (int) Math.ceil(SAMPLES_PER_CELL * time.step() / cell);
        double step = time.step() / oversampling;
        silence = (int)
                (Math.min(time.duration(), (nearest - radius) / (SPEED_MARGIN * medium.backgroundSpeed())) / step);
        fade = (int) Math.ceil(FADE_CELLS * cell / step);
        int samples = (time.samples() - 1) * oversampling - silence + 1 + 2 * fade;
        ringTime = new TimeAxis((samples - 1) * step, samples);
        int count = Fourier.fastLength(
                2 * Bessel.orders(Math.PI * radius / source.grid().smallestSpacing()));
        Memory.require(
                "Propagating the wave to the sensors",
                3 * PERIODS,
                (double) samples * Math.max(count, sensors.count()),
                "Use fewer samples, check the unit of the duration");
        ring = Sensors.arc(center, radius, 0, 2 * Math.PI / count, count);
    }

    /** Returns the propagation to the sensors, if they are distant and the medium allows it. */
    static Optional<FarField> of(SampledSource source, Medium medium, Sensors sensors, TimeAxis time) {
        if (sensors.dimension() != 2 || source.grid().dimension() != 2 || !medium.isLinear()) {
            return Optional.empty();
        }
        double[] center = source.grid().box().center();
        DoubleSummaryStatistics range = IntStream.range(0, sensors.count())
                .mapToDouble(s -> sensors.distance(s, center))
                .summaryStatistics();
        return range.getMin() > DISTANT * source.radius() && isBath(medium, center, source.radius(), range.getMax())
                ? Optional.of(new FarField(source, medium, sensors, time, range.getMin()))
                : Optional.empty();
    }

    private static boolean isBath(Medium medium, double[] c, double inner, double outer) {
        double[][] points = Grid.of(Box.of(c[0] - outer, c[0] + outer, c[1] - outer, c[1] + outer), TRIED_POINTS)
                .coordinates();
        double[] outside = Tensors.sample(points, p -> Math.hypot(p[0] - c[0], p[1] - c[1]) > inner ? 1 : 0, false);
        return Stream.of(medium.speed(), medium.density(), medium.absorption().coefficient())
                .allMatch(property -> {
                    double[] excess = Arrays.stream(property.sample(points))
                            .map(value -> value - property.background())
                            .toArray();
                    return Tensors.maxAbs(Tensors.multiply(excess, outside)) <= UNIFORM * property.greatest();
                });
    }

    Sensors ring() {
        return ring;
    }

    TimeAxis ringTime() {
        return ringTime;
    }

    /** Returns the traces at the sensors, given those on the ring. */
    Traces carry(Traces near) {
        int samples = ringTime.samples();
        int length = Fourier.fastLength((double) PERIODS * samples);
        double unit = radius / medium.backgroundSpeed();
        double[] window = new double[samples];
        Arrays.setAll(window, t -> Taper.step(t, samples, samples - fade));
        double[] passband = new double[length / 2];
        Arrays.fill(passband, 1);
        Absorption absorption = medium.absorption();
        PowerLaw law = new PowerLaw(absorption.power(), absorption.referenceFrequency());
        double[][] far = new HankelContinuation(
                        HankelContinuation.Ring.even(1, ring.count()),
                        new HankelContinuation.Transform(
                                ringTime.step() / unit, window, length, DAMPING, passband, length),
                        s -> law.excess(s.divide(unit))
                                .multiply(absorption.coefficient().background() * radius),
                        new DistantSensors(silence * ringTime.step() / unit))
                .apply(near.values(), samples);

        double[] values = new double[sensors.count() * time.samples()];
        for (int sensor = 0; sensor < far.length; sensor++) {
            for (int t = (silence + oversampling - 1) / oversampling; t < time.samples(); t++) {
                values[sensor * time.samples() + t] = far[sensor][t * oversampling - silence];
            }
        }
        return Traces.of(sensors, time, values);
    }

    /** The sensors, one to a group. Their traces are advanced by the time before any wave can arrive. */
    private final class DistantSensors implements HankelContinuation.Target {
        private final double advance;

        DistantSensors(double advance) {
            this.advance = advance;
        }

        @Override
        public int groups() {
            return sensors.count();
        }

        @Override
        public int pointsPerGroup() {
            return 1;
        }

        @Override
        public HankelContinuation.SeriesEvaluator at(Complex s, Complex gamma) {
            Complex shift = s.multiply(advance).exp();
            return (amplitudes, spectra, at, stride) -> {
                double[] bessel = new double[amplitudes.length / 2];
                for (int sensor = 0; sensor < spectra.length; sensor++) {
                    double distance = sensors.distance(sensor, center);
                    double[] position = sensors.position(sensor);
                    Bessel.k(gamma.multiply(distance / radius), bessel);
                    Complex sum = series(
                                    amplitudes,
                                    bessel,
                                    (position[0] - center[0]) / distance,
                                    (position[1] - center[1]) / distance)
                            .multiply(shift);
                    // The Bessel functions underflow at frequencies that are wholly absorbed, which then stay zero.
                    if (Double.isFinite(sum.getReal() + sum.getImaginary())) {
                        spectra[sensor][at] = sum.getReal();
                        spectra[sensor][at + 1] = sum.getImaginary();
                    }
                }
            };
        }
    }

    private static Complex series(double[] amplitudes, double[] bessel, double cosine, double sine) {
        double real = 0;
        double imaginary = 0;
        double cos = 1;
        double sin = 0;
        for (int m = 0; m < bessel.length / 2; m++) {
            double a = amplitudes[4 * m] * cos + amplitudes[4 * m + 2] * sin;
            double b = amplitudes[4 * m + 1] * cos + amplitudes[4 * m + 3] * sin;
            real += a * bessel[2 * m] - b * bessel[2 * m + 1];
            imaginary += a * bessel[2 * m + 1] + b * bessel[2 * m];
            double next = cos * cosine - sin * sine;
            sin = cos * sine + sin * cosine;
            cos = next;
        }
        return new Complex(real, imaginary);
    }
}
