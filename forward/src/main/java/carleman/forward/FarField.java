package carleman.forward;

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
 * Carries a 2-D wave from a ring about its source to distant sensors, through a uniform linear bath. With P_m(s) the
 * Fourier coefficients in angle and the Laplace transform in time on the ring of radius R,
 *
 * <pre>w(r, θ, s) = Σ P_m(s) K_m(γr) / K_m(γR) e^(imθ),</pre>
 *
 * where γ(s) is that of the {@link PowerLaw}. So no grid need reach the sensors.
 */
final class FarField {
    /** Sensors nearer than this many radii of the ring are cheaper to put on the grid. */
    private static final double DISTANT = 1.6;

    /**
     * The bath is uniform if no property differs from its background by more than this share, on so many points a side.
     */
    private static final double UNIFORM = 1e-5;

    private static final int TRIED_POINTS = 257;

    /**
     * The transform's period, in records of the ring, and Re s times that period: what wraps around is damped by it.
     */
    private static final int PERIODS = 4;

    private static final double DAMPING = 8;

    /** The ring's record is longer than is needed, and fades, over this many cells of travel. */
    private static final int FADE_CELLS = 24;

    /** The ring's samples for each cell that sound travels, since the grid's diagonal waves need √2. */
    private static final double SAMPLES_PER_CELL = 1.5;

    /** Dispersion, and the foot of a front, bring sound this much sooner than the sound speed does. */
    private static final double HASTE = 1.1;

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
        silence = (int) (Math.min(time.duration(), (nearest - radius) / (HASTE * medium.backgroundSpeed())) / step);
        fade = (int) Math.ceil(FADE_CELLS * cell / step);
        int samples = (time.samples() - 1) * oversampling - silence + 1 + 2 * fade;
        ringTime = new TimeAxis((samples - 1) * step, samples);
        int count = Fourier.fastLength(
                2 * Bessel.orders(Math.PI * radius / source.grid().smallestSpacing()));
        Memory.require(
                "Carrying the wave to the sensors",
                2 * PERIODS,
                (double) samples * Math.max(count, sensors.count()),
                "Use fewer samples, check the unit of the duration");
        ring = Sensors.arc(center, radius, 0, 2 * Math.PI / count, count);
    }

    /** Returns the way to the sensors, if they are distant and the medium allows it. */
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
        double[] harmonics = new double[ring.count() * length];
        for (int t = 0; t < samples; t++) {
            double weight = Math.exp(-DAMPING * t / length) * Taper.step(t, samples, samples - fade);
            for (int point = 0; point < ring.count(); point++) {
                harmonics[point * length + t] = weight * near.values()[point * samples + t];
            }
        }
        new Fourier(ring.count(), length).forward(harmonics);
        double[][] spectra = new double[sensors.count()][length];
        IntStream.range(0, length / 2).parallel().forEach(k -> radiate(harmonics, k, spectra));
        Fourier fourier = new Fourier(length);
        double[] values = new double[sensors.count() * time.samples()];
        for (int sensor = 0; sensor < spectra.length; sensor++) {
            fourier.inverse(spectra[sensor]);
            for (int t = (silence + oversampling - 1) / oversampling; t < time.samples(); t++) {
                int at = t * oversampling - silence;
                values[sensor * time.samples() + t] = Math.exp(DAMPING * at / length) * spectra[sensor][at];
            }
        }
        return Traces.of(sensors, time, values);
    }

    /** Writes the k-th frequency of each sensor's spectrum, advanced by the silence. */
    private void radiate(double[] harmonics, int k, double[][] spectra) {
        int length = spectra[0].length;
        Complex s = new Complex(DAMPING, 2 * Math.PI * k).divide(length * ringTime.step());
        Absorption absorption = medium.absorption();
        Complex gamma = s.divide(medium.backgroundSpeed())
                .add(new PowerLaw(absorption.power(), absorption.referenceFrequency())
                        .excess(s)
                        .multiply(absorption.coefficient().background()));
        int orders = (int) Math.min(ring.count() / 2.0, Bessel.orders(Math.abs(gamma.getImaginary()) * radius));
        double[] bessel = new double[2 * orders];
        Bessel.k(gamma.multiply(radius), bessel);
        Complex advance = s.multiply(silence * ringTime.step()).exp().divide(ring.count());
        // The factors of cos mθ and of sin mθ.
        double[] amplitudes = new double[4 * orders];
        for (int m = 0; m < orders; m++) {
            int back = (ring.count() - m) % ring.count() * length + 2 * k;
            Complex factor = advance.divide(new Complex(bessel[2 * m], bessel[2 * m + 1]))
                    .multiply(m == 0 ? 0.5 : 1);
            Complex forward = new Complex(harmonics[m * length + 2 * k], harmonics[m * length + 2 * k + 1]);
            Complex backward = new Complex(harmonics[back], harmonics[back + 1]);
            Complex even = forward.add(backward).multiply(factor);
            Complex odd = forward.subtract(backward).multiply(factor).multiply(Complex.I);
            System.arraycopy(
                    new double[] {even.getReal(), even.getImaginary(), odd.getReal(), odd.getImaginary()},
                    0,
                    amplitudes,
                    4 * m,
                    4);
        }
        for (int sensor = 0; sensor < spectra.length; sensor++) {
            double distance = sensors.distance(sensor, center);
            Bessel.k(gamma.multiply(distance), bessel);
            double[] position = sensors.position(sensor);
            double[] sum = series(
                    amplitudes, bessel, (position[0] - center[0]) / distance, (position[1] - center[1]) / distance);
            // A wave that is absorbed on the way underflows.
            if (Double.isFinite(sum[0] + sum[1])) {
                System.arraycopy(sum, 0, spectra[sensor], 2 * k, 2);
            }
        }
    }

    private static double[] series(double[] amplitudes, double[] bessel, double cosine, double sine) {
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
        return new double[] {real, imaginary};
    }
}
