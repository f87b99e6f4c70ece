package carleman.reduction.internal.sensors;

import carleman.forward.Sensors;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.forward.internal.HankelContinuation;
import carleman.forward.internal.sensors.Points;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.numerics.internal.Harmonics;
import carleman.numerics.internal.Lazy;
import carleman.numerics.internal.Matrix;
import carleman.solver.internal.ball.SpectralBall;
import java.util.Arrays;
import java.util.function.Function;
import org.apache.commons.math3.complex.Complex;

/**
 * Continues pressure on a ring or a sphere to Cauchy data on the concentric one that holds the sources. Each harmonic
 * is only filtered in time. The result is sampled at evenly spread points, as measured Cauchy data would be.
 */
final class BallTransfer implements Function<Traces, CauchySource> {
    /** Fewer orders would give too few points to be recognised as a circle or a sphere. */
    private static final int FEWEST_ORDERS = 8;

    private final RoundArray array;
    private final Harmonics harmonics;
    private final InwardSampling sampling;
    private final Sensors points;
    private final Lazy<Matrix> synthesis = new Lazy<>();
    private final Lazy<OrderTransfer> byOrder = new Lazy<>();
    private final HankelContinuation continuation;

    BallTransfer(RoundArray array, InwardSampling sampling) {
        this.array = array;
        this.sampling = sampling;
        double[] center = array.layout().center();
        int ofBand = SpectralBall.harmonics(center.length, (int) sampling.band(), Integer.MAX_VALUE)
                .orders();
        harmonics = new Harmonics(center.length, Math.min(array.orders(), ofBand));
        // A nonlinear wave is completed by a simulation at these points, which has more orders than sparse sensors
        // resolve.
        int orders = Math.max(FEWEST_ORDERS, sampling.medium().isLinear() ? harmonics.orders() : ofBand);
        points = center.length == 2
                ? Sensors.arc(center, sampling.reach(), 0, 2 * Math.PI / (2 * orders - 1), 2 * orders - 1)
                : Sensors.bowl(
                        center,
                        sampling.reach(),
                        2 * Math.PI,
                        (int) (SphericalTransform.SENSORS_PER_HARMONIC * orders * orders) + 1);
        continuation = sampling.continuation(
                array, new Coefficients(array.scaled(sampling.reach()), harmonics, sampling.reach()));
    }

    /**
     * The angular coefficients of the wave on the unit circle or sphere, followed by those of its radial derivative.
     */
    private record Coefficients(HankelContinuation.Ring ring, Harmonics harmonics, double reach)
            implements HankelContinuation.Target {
        @Override
        public int groups() {
            return 2;
        }

        @Override
        public int pointsPerGroup() {
            return ring.rows(harmonics.orders());
        }

        @Override
        public double factor(int group) {
            return group == 0 ? 1 : 1 / reach;
        }

        @Override
        public HankelContinuation.SeriesEvaluator at(Complex s, Complex gamma) {
            double[] k = ring.outgoing(gamma, harmonics.orders() + 1);
            return (amplitudes, spectra, at, stride) -> {
                for (int row = 0; row < Math.min(amplitudes.length / 2, pointsPerGroup()); row++) {
                    int m = ring.order(row);
                    Complex amplitude =
                            new Complex(amplitudes[2 * row], amplitudes[2 * row + 1]).divide(ring.multiplicity(m));
                    Complex value = amplitude.multiply(new Complex(k[2 * m], k[2 * m + 1]));
                    // d/dr K_m(γr) = m K_m − γ K_(m+1) at r = 1, and likewise for the spherical functions.
                    Complex slope = value.multiply(m)
                            .subtract(amplitude.multiply(gamma).multiply(new Complex(k[2 * m + 2], k[2 * m + 3])));
                    spectra[0][at + row * stride] = value.getReal();
                    spectra[0][at + row * stride + 1] = value.getImaginary();
                    spectra[1][at + row * stride] = slope.getReal();
                    spectra[1][at + row * stride + 1] = slope.getImaginary();
                }
            };
        }
    }

    @Override
    public ContinuedPressure apply(Traces traces) {
        return new ContinuedPressure(this, traces);
    }

    Traces cauchyData(Traces traces) {
        TimeAxis time = sampling.time();
        double[][] rows = continuation.apply(traces.values(), time.samples());
        return Traces.of(points, time, atPoints(rows[0])).withNormalDerivative(atPoints(rows[1]));
    }

    OrderTransfer byOrder() {
        return byOrder.get(() -> new OrderTransfer(array, harmonics, sampling, continuation));
    }

    private double[] atPoints(double[] rows) {
        int samples = sampling.time().samples();
        return synthesis
                .get(() -> harmonics.at(Arrays.stream(SensorLayout.positions(points))
                        .map(position -> Points.between(array.layout().center(), position))
                        .toArray(double[][]::new)))
                .along(array.orthonormal(rows, harmonics, samples), samples);
    }
}
