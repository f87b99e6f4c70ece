package carleman.solver.internal.ball;
import carleman.numerics.internal.Fourier;
import carleman.numerics.internal.Angle;
import carleman.numerics.internal.PolarKernels;

import carleman.numerics.internal.Harmonics;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Evaluates a polynomial of a {@link SpectralBall} at any point. With r = sin s it is a trigonometric polynomial in s and
 * in the angles, so it is summed once on an oversampled grid in those, and interpolated by Lagrange polynomials.
 * Threads may share an instance.
 */
public final class PolarInterpolator {
    private static final int TAPS = PolarKernels.TAPS;

    /** The taps that lie before the interval in which a stencil interpolates. */
    private static final int BEFORE = TAPS / 2 - 1;

    /** Points per half wave of the highest frequency. The error is 1e-3 at that frequency, and 1e-5 at half of it. */
    private static final int OVERSAMPLING = 3;

    private final PolarKernels kernels = PolarKernels.FASTEST;
    private final double radialStep;
    private final double angularStep;
    private final int radii;
    private final int azimuths;

    /** [polar angle, radius, azimuth] */
    private final double[] values;

    /** @param modes the coefficient of each basis function */
    public PolarInterpolator(SpectralBall ball, double[] modes) {
        Harmonics harmonics = ball.harmonics();
        Fourier turn = new Fourier(Fourier.fastLength(2.0 * OVERSAMPLING * Math.max(2, harmonics.orders())));
        radialStep = Math.PI / (OVERSAMPLING * ball.degree());
        angularStep = 2 * Math.PI / turn.size();
        double[] r = Arrays.stream(padded(Math.PI / 2, radialStep)).map(Math::sin).toArray();
        radii = r.length;
        azimuths = turn.size() + TAPS;
        double[] byRadius = new double[harmonics.size() * radii];
        IntStream.range(0, harmonics.orders()).parallel().forEach(order -> {
            double[] part = ball.radial(order).sum(ball.ofOrder(modes, order), r);
            System.arraycopy(part, 0, byRadius, harmonics.first(order) * radii, part.length);
        });
        double[] angles = harmonics.dimension() == 2 ? new double[1] : padded(Math.PI, angularStep);
        values = new double[Math.multiplyExact(angles.length * radii, azimuths)];
        IntStream.range(0, angles.length)
                .parallel()
                .forEach(a -> harmonics.sum(byRadius, angles[a], turn, (radius, sums, from) -> {
                    int to = (a * radii + radius) * azimuths;
                    System.arraycopy(sums, from + turn.size() - BEFORE, values, to, BEFORE);
                    System.arraycopy(sums, from, values, to + BEFORE, turn.size());
                    System.arraycopy(sums, from, values, to + BEFORE + turn.size(), TAPS - BEFORE);
                }));
    }

    /** Returns points from 0 to {@code end}, and enough beyond both for the stencil. */
    private static double[] padded(double end, double step) {
        return IntStream.rangeClosed(-BEFORE, (int) (end / step) + TAPS / 2 + 1)
                .mapToDouble(i -> i * step)
                .toArray();
    }

    /** Returns the value at every combination of the coordinates. It is zero on and beyond the boundary. */
    public double[] sample(double[][] coordinates) {
        double[] y = coordinates[1];
        double[] z = coordinates.length == 2 ? new double[1] : coordinates[2];
        double[] result = new double[Math.multiplyExact(coordinates[0].length * y.length, z.length)];
        IntStream.range(0, coordinates[0].length).parallel().forEach(i -> {
            double[][] weights = new double[3][TAPS];
            for (int j = 0; j < y.length; j++) {
                alongZ(coordinates[0][i], y[j], z, weights, result, (i * y.length + j) * z.length);
            }
        });
        return result;
    }

    private void alongZ(double x, double y, double[] z, double[][] weights, double[] result, int to) {
        double across = x * x + y * y;
        if (across >= 1) {
            return;
        }
        int azimuth = locate(Angle.of(x, y) / angularStep, weights[0]);
        for (int k = 0; k < z.length; k++) {
            double square = across + z[k] * z[k];
            if (square >= 1) {
                continue;
            }
            int radius = locate(Angle.of(Math.sqrt(1 - square), Math.sqrt(square)) / radialStep, weights[1]);
            if (values.length == radii * azimuths) {
                result[to + k] = kernels.interpolate(weights[1], weights[0], values, radius * azimuths + azimuth, azimuths);
                continue;
            }
            int angle = locate(Angle.of(z[k], Math.sqrt(across)) / angularStep, weights[2]);
            for (int tap = 0; tap < TAPS; tap++) {
                int at = ((angle + tap) * radii + radius) * azimuths + azimuth;
                result[to + k] += weights[2][tap] * kernels.interpolate(weights[1], weights[0], values, at, azimuths);
            }
        }
    }

    /** Writes the weights for a position that is measured in steps, and returns the first point of its stencil. */
    private int locate(double position, double[] weights) {
        kernels.weights(position - (int) position, weights);
        return (int) position;
    }
}
