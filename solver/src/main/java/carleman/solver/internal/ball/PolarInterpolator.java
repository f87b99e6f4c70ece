package carleman.solver.internal.ball;

import carleman.numerics.internal.HarmonicTransform;
import carleman.numerics.internal.Harmonics;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Evaluates a polynomial of a {@link SpectralBall} at any point. With r = sin s it is a trigonometric polynomial in s and
 * in the angles, so it is summed once on an oversampled grid in those, and interpolated by Lagrange polynomials.
 * Threads may share an instance.
 */
public final class PolarInterpolator {
    private static final int TAPS = 8;

    /** Points per half wave of the highest frequency. The error is 1e-3 at that frequency, and 1e-5 at half of it. */
    private static final int OVERSAMPLING = 3;

    private final double radialStep;
    private final double angularStep;
    private final int radii;
    private final int azimuths;

    /** [polar angle, azimuth, radius] */
    private final double[] values;

    /** @param modes the coefficient of each basis function */
    public PolarInterpolator(SpectralBall ball, double[] modes) {
        Harmonics harmonics = ball.harmonics();
        radialStep = Math.PI / (OVERSAMPLING * ball.degree());
        angularStep = Math.PI / (OVERSAMPLING * harmonics.orders());
        double[] r =
                Arrays.stream(padded(Math.PI / 2, radialStep)).map(Math::sin).toArray();
        double[] turn = padded(2 * Math.PI, angularStep);
        radii = r.length;
        azimuths = turn.length;
        double[] byRadius = new double[harmonics.size() * radii];
        IntStream.range(0, harmonics.orders()).parallel().forEach(order -> {
            double[] part = ball.radial(order).sum(ball.ofOrder(modes, order), r);
            System.arraycopy(part, 0, byRadius, harmonics.first(order) * radii, part.length);
        });
        double[] angles = harmonics.dimension() == 2 ? new double[1] : padded(Math.PI, angularStep);
        values = new HarmonicTransform(harmonics, angles, turn, HarmonicTransform.Derivative.NONE).sum(byRadius);
    }

    /** Returns points from 0 to {@code end}, and enough beyond both for the stencil. */
    private static double[] padded(double end, double step) {
        return IntStream.rangeClosed(1 - TAPS / 2, (int) (end / step) + TAPS / 2 + 1)
                .mapToDouble(i -> i * step)
                .toArray();
    }

    /** Returns the value at a point, which is zero on and beyond the boundary. */
    public double at(double[] point) {
        double across = Math.sqrt(point[0] * point[0] + point[1] * point[1]);
        double radius = point.length == 2 ? across : Math.sqrt(across * across + point[2] * point[2]);
        if (radius >= 1) {
            return 0;
        }
        double s = Math.asin(radius) / radialStep;
        double turn = (Math.PI + Math.atan2(-point[1], -point[0])) / angularStep;
        double angle = point.length == 2 ? 0 : Math.atan2(across, point[2]) / angularStep;
        double[] inRadius = lagrange(s);
        double[] inAzimuth = lagrange(turn);
        double[] inAngle = point.length == 2 ? new double[] {1} : lagrange(angle);
        double sum = 0;
        for (int a = 0; a < inAngle.length; a++) {
            for (int b = 0; b < TAPS; b++) {
                int at = (((int) angle + a) * azimuths + (int) turn + b) * radii + (int) s;
                double line = 0;
                for (int c = 0; c < TAPS; c++) {
                    line += inRadius[c] * values[at + c];
                }
                sum += inAngle[a] * inAzimuth[b] * line;
            }
        }
        return sum;
    }

    /** Returns the weights of the points around a position, which is measured in steps. */
    private static double[] lagrange(double position) {
        double x = position - (int) position + (TAPS - 2) / 2.0;
        double[] weights = new double[TAPS];
        double product = 1;
        for (int i = 0; i < TAPS; i++) {
            weights[i] = product;
            product *= (x - i) / (i + 1);
        }
        product = 1;
        for (int i = TAPS - 1; i >= 0; i--) {
            weights[i] *= product;
            product *= (i - x) / (TAPS - i);
        }
        return weights;
    }
}
