package carleman.solver.internal.ball;

import carleman.numerics.internal.Angle;
import carleman.numerics.internal.Fourier;
import carleman.numerics.internal.Harmonics;
import carleman.numerics.internal.PolarKernels;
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

    /** The lines that one task interpolates. */
    private static final int STRIP = 32;

    private final double radialStep;
    private final double angularStep;
    private final int radii;
    private final int azimuths;

    /** [polar angle, radius, azimuth] */
    private final double[] values;

    /** @param modes the coefficient of each basis function */
    public PolarInterpolator(SpectralBall ball, double[] modes) {
        Harmonics harmonics = ball.harmonics();
        Fourier turn = new Fourier(Fourier.fastestLength(2.0 * OVERSAMPLING * Math.max(2, harmonics.orders())));
        radialStep = Math.PI / (OVERSAMPLING * ball.degree());
        angularStep = 2 * Math.PI / turn.size();
        double[] r = new double[(padded(Math.PI / 2, radialStep).length / PolarKernels.WIDTH + 1) * PolarKernels.WIDTH];
        Arrays.setAll(r, i -> Math.sin((i - BEFORE) * radialStep));
        radii = r.length;
        azimuths = turn.size() + TAPS;
        double[] byRadius = new double[harmonics.size() * radii];
        IntStream.range(0, harmonics.orders())
                .parallel()
                .forEach(order -> ball.radial(order)
                        .sum(ball.ofOrder(modes, order), r, byRadius, harmonics.first(order) * radii));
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
        double[] x = coordinates[0];
        double[] y = coordinates[1];
        double[] z = coordinates.length == 2 ? new double[1] : coordinates[2];
        double[] result = new double[Math.multiplyExact(x.length * y.length, z.length)];
        IntStream.range(0, (x.length + STRIP - 1) / STRIP).parallel().forEach(strip -> {
            Line line = new Line(y.length, coordinates.length);
            for (int i = strip * STRIP; i < Math.min(x.length, (strip + 1) * STRIP); i++) {
                for (int k = 0; k < z.length; k++) {
                    line.locate(x[i], y, z[k]);
                    line.interpolate(result, i * y.length * z.length + k, z.length);
                }
            }
        });
        return result;
    }

    /** Those points of a line along y that lie inside the boundary. */
    private final class Line {
        private final int[] indices;

        /** The azimuth, the radius and in 3-D the polar angle of each point, in steps, and the weights for each. */
        private final double[][] positions;

        private final double[][] weights;
        private final int[] entries;
        private final double[] sums;
        private int count;

        Line(int length, int dimension) {
            indices = new int[length];
            positions = new double[dimension][length];
            weights = new double[dimension][length * TAPS];
            entries = new int[length];
            sums = new double[length * TAPS];
        }

        void locate(double x, double[] y, double z) {
            double perAngle = 1 / angularStep;
            double perRadial = 1 / radialStep;
            count = 0;
            for (int j = 0; j < y.length; j++) {
                double across = x * x + y[j] * y[j];
                double square = across + z * z;
                if (square < 1) {
                    positions[0][count] = Angle.of(x, y[j]) * perAngle;
                    positions[1][count] = Angle.of(Math.sqrt(1 - square), Math.sqrt(square)) * perRadial;
                    entries[count] = (int) positions[1][count] * azimuths + (int) positions[0][count];
                    if (positions.length == 3) {
                        positions[2][count] = Angle.of(z, Math.sqrt(across)) * perAngle;
                        entries[count] += (int) positions[2][count] * radii * azimuths;
                    }
                    indices[count++] = j;
                }
            }
            for (int axis = 0; axis < positions.length; axis++) {
                kernels().weights(count, positions[axis], weights[axis]);
            }
        }

        private PolarKernels kernels() {
            return PolarKernels.FASTEST.forWork(2L * TAPS * TAPS * count);
        }

        void interpolate(double[] result, int at, int stride) {
            for (int tap = 0; tap < (positions.length == 3 ? TAPS : 1); tap++) {
                kernels().sumRows(count, weights[1], values, entries, azimuths, sums);
                for (int point = 0; point < count; point++) {
                    double sum = 0;
                    for (int i = 0; i < TAPS; i++) {
                        sum += weights[0][point * TAPS + i] * sums[point * TAPS + i];
                    }
                    result[at + indices[point] * stride] +=
                            positions.length == 3 ? weights[2][point * TAPS + tap] * sum : sum;
                    entries[point] += radii * azimuths;
                }
            }
        }
    }
}
