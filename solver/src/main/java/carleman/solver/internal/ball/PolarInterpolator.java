package carleman.solver.internal.ball;

import carleman.numerics.internal.Angle;
import carleman.numerics.internal.Fourier;
import carleman.numerics.internal.Harmonics;
import carleman.numerics.internal.LruCache;
import carleman.numerics.internal.PolarKernels;
import carleman.numerics.internal.StencilPolynomials;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Evaluates polynomials of a {@link SpectralBall} on a grid. With r = sin s they are trigonometric polynomials in s and
 * in the angles. Each is summed once on an oversampled table in those, and interpolated by a B-spline in the azimuth
 * and by Lagrange polynomials along the other axes. Threads may share an instance.
 */
final class PolarInterpolator {
    private static final int TAPS = PolarKernels.TAPS;

    /** The taps that lie before the interval in which a stencil interpolates. */
    private static final int BEFORE = TAPS / 2 - 1;

    /**
     * Points per half wave of the highest frequency. With each, the error is 1e-3 there, and at most 1e-5 at half of
     * it.
     */
    private static final int FOR_LAGRANGE = 3;

    private static final double FOR_SPLINE = 1.7;

    /**
     * The azimuths are at least as many as for this number of orders, which costs little and makes low orders exact.
     */
    private static final int FEWEST_ORDERS = 32;

    /**
     * The stencils of grids of up to this many points are kept for the next frame. They take 140 bytes a point in 2-D.
     */
    private static final int MOST_KEPT = 1 << 18;

    /** The lines that one task interpolates. */
    private static final int STRIP = 32;

    private static final double[] LAGRANGE = StencilPolynomials.lagrange();
    private static final double[] SPLINE = StencilPolynomials.spline();

    private final SpectralBall ball;
    private final Fourier turn;

    /** The steps of the table in the azimuth, in s and in the polar angle. */
    private final double[] steps;

    private final double[] radii;
    private final double[] polarAngles;
    private final int azimuths;

    /** The factor of each order in the azimuth, which undoes the smoothing by the spline. */
    private final double[] gains;

    private final LruCache<List<DoubleBuffer>, List<Line>> kept = new LruCache<>(1);

    /**
     * The stencils of those points of a line along y that lie inside the boundary.
     *
     * @param indices their places on the line
     * @param entries the first entry of the table for each
     * @param weights [axis of the table][point, tap]
     */
    private record Line(int count, int[] indices, int[] entries, double[][] weights) {}

    PolarInterpolator(SpectralBall ball) {
        this.ball = ball;
        int orders = ball.harmonics().orders();
        turn = new Fourier(Fourier.fastestLength(2 * FOR_SPLINE * Math.max(FEWEST_ORDERS, orders)));
        steps = new double[] {
            2 * Math.PI / turn.size(),
            Math.PI / (FOR_LAGRANGE * ball.degree()),
            Math.PI / (FOR_LAGRANGE * Math.max(2, orders))
        };
        radii = new double[(padded(Math.PI / 2, steps[1]).length / PolarKernels.WIDTH + 1) * PolarKernels.WIDTH];
        Arrays.setAll(radii, i -> Math.sin((i - BEFORE) * steps[1]));
        polarAngles = ball.harmonics().dimension() == 2 ? new double[1] : padded(Math.PI, steps[2]);
        azimuths = turn.size() + TAPS;
        gains = new double[orders];
        Arrays.setAll(gains, m -> 1 / StencilPolynomials.splineGain(m * steps[0]));
    }

    /** Returns points from 0 to {@code end}, and enough beyond both for the stencil. */
    private static double[] padded(double end, double step) {
        return IntStream.rangeClosed(-BEFORE, (int) (end / step) + TAPS / 2 + 1)
                .mapToDouble(i -> i * step)
                .toArray();
    }

    /** Returns a polynomial at every combination of the coordinates. It is zero on and beyond the boundary. */
    double[] sample(double[] modes, double[][] coordinates) {
        double[] table = table(modes);
        double[] x = coordinates[0];
        double[] y = coordinates[1];
        double[] z = coordinates.length == 2 ? new double[1] : coordinates[2];
        double[] result = new double[Math.multiplyExact(x.length * y.length, z.length)];
        IntFunction<Line> located = i -> locate(x[i / z.length], y, z[i % z.length]);
        IntFunction<Line> lines = result.length > MOST_KEPT
                ? located
                : kept.get(
                        Arrays.stream(coordinates)
                                .map(axis -> DoubleBuffer.wrap(axis.clone()))
                                .toList(),
                        grid -> IntStream.range(0, x.length * z.length)
                                .mapToObj(located)
                                .toList())::get;
        int tasks = (x.length * z.length + STRIP - 1) / STRIP;
        IntStream.range(0, tasks).parallel().forEach(task -> {
            double[] sums = new double[y.length * TAPS];
            for (int i = task * STRIP; i < Math.min(x.length * z.length, (task + 1) * STRIP); i++) {
                interpolate(
                        lines.apply(i), table, sums, result, (i - i % z.length) * y.length + i % z.length, z.length);
            }
        });
        return result;
    }

    /** Returns [polar angle, radius, azimuth]. */
    private double[] table(double[] modes) {
        Harmonics harmonics = ball.harmonics();
        double[] byRadius = new double[harmonics.size() * radii.length];
        IntStream.range(0, harmonics.orders())
                .parallel()
                .forEach(order -> ball.radial(order)
                        .sum(ball.ofOrder(modes, order), radii, byRadius, harmonics.first(order) * radii.length));
        double[] table = new double[Math.multiplyExact(polarAngles.length * radii.length, azimuths)];
        IntStream.range(0, polarAngles.length)
                .parallel()
                .forEach(a -> harmonics.sum(byRadius, polarAngles[a], gains, turn, (radius, sums, from) -> {
                    int to = (a * radii.length + radius) * azimuths;
                    System.arraycopy(sums, from + turn.size() - BEFORE, table, to, BEFORE);
                    System.arraycopy(sums, from, table, to + BEFORE, turn.size());
                    System.arraycopy(sums, from, table, to + BEFORE + turn.size(), TAPS - BEFORE);
                }));
        return table;
    }

    private Line locate(double x, double[] y, double z) {
        double[][] positions = new double[ball.harmonics().dimension()][y.length];
        int[] indices = new int[y.length];
        int[] entries = new int[y.length];
        int count = 0;
        for (int j = 0; j < y.length; j++) {
            double across = x * x + y[j] * y[j];
            double square = across + z * z;
            if (square < 1) {
                positions[0][count] = Angle.of(x, y[j]) / steps[0];
                positions[1][count] = Angle.of(Math.sqrt(1 - square), Math.sqrt(square)) / steps[1];
                entries[count] = ((int) positions[1][count]) * azimuths + (int) positions[0][count];
                if (positions.length == 3) {
                    positions[2][count] = Angle.of(z, Math.sqrt(across)) / steps[2];
                    entries[count] += ((int) positions[2][count]) * radii.length * azimuths;
                }
                indices[count++] = j;
            }
        }
        double[][] weights = new double[positions.length][count * TAPS];
        for (int axis = 0; axis < positions.length; axis++) {
            kernels(count).weights(axis == 0 ? SPLINE : LAGRANGE, count, positions[axis], weights[axis]);
        }
        return new Line(count, indices, entries, weights);
    }

    private static PolarKernels kernels(int points) {
        return PolarKernels.FASTEST.forWork(2L * TAPS * TAPS * points);
    }

    private void interpolate(Line line, double[] table, double[] sums, double[] result, int at, int stride) {
        double[][] weights = line.weights;
        int[] entries = line.entries.clone();
        for (int tap = 0; tap < (weights.length == 3 ? TAPS : 1); tap++) {
            kernels(line.count).sumRows(line.count, weights[1], table, entries, azimuths, sums);
            for (int point = 0; point < line.count; point++) {
                double sum = 0;
                for (int i = 0; i < TAPS; i++) {
                    sum += weights[0][point * TAPS + i] * sums[point * TAPS + i];
                }
                result[at + line.indices[point] * stride] +=
                        weights.length == 3 ? weights[2][point * TAPS + tap] * sum : sum;
                entries[point] += radii.length * azimuths;
            }
        }
    }
}
