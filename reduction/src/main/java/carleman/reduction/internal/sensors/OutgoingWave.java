package carleman.reduction.internal.sensors;

import carleman.numerics.internal.Bessel;
import carleman.numerics.internal.MatrixProduct;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;

/**
 * Waves Σ K_m(sr) (A_m cos mθ + B_m sin mθ) at one complex frequency s, on the square of half-width 1. Complex numbers
 * are pairs of doubles. Threads may share an instance.
 *
 * <p>The normal derivative on the side x+ is such a sum too, since
 *
 * <pre>∂ₓ K_m e^(imθ) = −s/2 (K_(m−1) e^(i(m−1)θ) + K_(m+1) e^(i(m+1)θ)).</pre>
 *
 * <p>The other sides are that one for rotated amplitudes, and its lower half mirrors the upper. So all eight fields are
 * one matrix product with the values of K_m cos mθ and K_m sin mθ on half a side, summed separately for even and for
 * odd m.
 */
final class OutgoingWave {
    /** The wave and its normal derivative on the sides x+ and y+, each as two real rows. */
    private static final int ROWS = 8;

    /** The points (1, y) of the upper half of a side, from the corner down, with cos mθ and sin mθ as [m][point]. */
    record HalfSide(int points, double[] radii, double[][] cosines, double[][] sines) {
        /** @param points those of the whole side */
        static HalfSide of(int points, int orders) {
            double[] y = IntStream.range(0, (points + 1) / 2)
                    .mapToDouble(point -> 1 - 2.0 * point / (points - 1))
                    .toArray();
            double[] angles = Arrays.stream(y).map(Math::atan).toArray();
            Function<DoubleUnaryOperator, double[][]> table = trig -> IntStream.rangeClosed(0, orders + 1)
                    .mapToObj(m -> Arrays.stream(angles)
                            .map(angle -> trig.applyAsDouble(m * angle))
                            .toArray())
                    .toArray(double[][]::new);
            return new HalfSide(
                    points,
                    Arrays.stream(y).map(height -> Math.hypot(1, height)).toArray(),
                    table.apply(Math::cos),
                    table.apply(Math::sin));
        }
    }

    private final Complex s;
    private final HalfSide side;

    /** The real and imaginary parts of K_0, K_1 and 1/z, at z = sr for each point. */
    private final double[][] start;

    OutgoingWave(Complex s, HalfSide side) {
        this.s = s;
        this.side = side;
        start = new double[6][side.radii.length];
        for (int point = 0; point < side.radii.length; point++) {
            Complex z = s.multiply(side.radii[point]);
            Complex[] bessel = Bessel.k0AndK1(z);
            Complex[] values = {bessel[0], bessel[1], z.reciprocal()};
            for (int i = 0; i < values.length; i++) {
                start[2 * i][point] = values[i].getReal();
                start[2 * i + 1][point] = values[i].getImaginary();
            }
        }
    }

    /**
     * Writes the wave and then its outward derivative on the sides x−, x+, y− and y+, each point's at {@code at} plus a
     * multiple of the stride.
     *
     * @param amplitudes A_m and B_m for m = 0, 1, …
     */
    void onSquare(double[] amplitudes, double[][] fields, int at, int stride) {
        int half = side.radii.length;
        int depth = 2 * (amplitudes.length / 8 + 1);
        double[][] weights = weights(amplitudes, depth);
        double[][] sums = new double[4][ROWS * half];
        double[][] basis = basis(depth);
        for (int part = 0; part < sums.length; part++) {
            MatrixProduct.ofThread()
                    .add(ROWS, half, depth, weights[part], 0, depth, basis[part], 0, half, 1, sums[part], 0, half);
        }
        for (int row = 0; row < ROWS; row++) {
            boolean derivative = row >= 4;
            boolean turned = row % 4 >= 2;
            double[] near = fields[(derivative ? 4 : 0) + (turned ? 3 : 1)];
            double[] far = fields[(derivative ? 4 : 0) + (turned ? 2 : 0)];
            // Half a turn negates the odd orders of the wave, which are the even ones of its derivative.
            double sign = derivative ? -1 : 1;
            for (int point = 0; point < half; point++) {
                int i = row * half + point;
                int low = at + row % 2 + point * stride;
                int high = at + row % 2 + (side.points - 1 - point) * stride;
                // A quarter turn takes growing y to falling x.
                int ahead = turned ? low : high;
                int behind = turned ? high : low;
                near[ahead] = sums[0][i] + sums[2][i] + (sums[1][i] + sums[3][i]);
                near[behind] = sums[0][i] + sums[2][i] - (sums[1][i] + sums[3][i]);
                far[behind] = sign * (sums[0][i] - sums[2][i] + (sums[1][i] - sums[3][i]));
                far[ahead] = sign * (sums[0][i] - sums[2][i] - (sums[1][i] - sums[3][i]));
            }
        }
    }

    /** Returns, for even and odd m and for cosines and sines, the matrix [row, m, real or imaginary part of K_m]. */
    private double[][] weights(double[] amplitudes, int depth) {
        double[][] weights = new double[4][ROWS * depth];
        for (int m = 0; m < amplitudes.length / 4; m++) {
            for (int turn = 0; turn < 2; turn++) {
                int quarters = m * turn % 4;
                for (int trig = 0; trig < (m == 0 ? 1 : 2); trig++) {
                    // A quarter turn takes (A, B) to (B, −A).
                    int from = 4 * m + 2 * ((trig + quarters) % 2);
                    double sign = (trig + quarters) % 4 < 2 ? 1 : -1;
                    double real = sign * amplitudes[from];
                    double imaginary = sign * amplitudes[from + 1];
                    add(weights, depth, 2 * turn, m, trig, real, imaginary);
                    double slopeReal = -(s.getReal() * real - s.getImaginary() * imaginary) / 2;
                    double slopeImaginary = -(s.getReal() * imaginary + s.getImaginary() * real) / 2;
                    add(weights, depth, 4 + 2 * turn, Math.abs(m - 1), trig, slopeReal, slopeImaginary);
                    add(weights, depth, 4 + 2 * turn, m + 1, trig, slopeReal, slopeImaginary);
                }
            }
        }
        return weights;
    }

    private static void add(double[][] weights, int depth, int row, int m, int trig, double real, double imaginary) {
        double[] matrix = weights[2 * (m % 2) + trig];
        int at = row * depth + m / 2 * 2;
        matrix[at] += real;
        matrix[at + 1] -= imaginary;
        matrix[at + depth] += imaginary;
        matrix[at + depth + 1] += real;
    }

    /** Returns the matrices [m, real or imaginary, point] likewise, by the upward recurrence, which is stable for K. */
    private double[][] basis(int orders) {
        int half = side.radii.length;
        double[][] basis = new double[4][orders * half];
        double[][] k = {start[0].clone(), start[1].clone(), start[2].clone(), start[3].clone()};
        double[] row = new double[half];
        for (int m = 0; m < orders; m++) {
            int now = 2 * (m % 2);
            for (int part = 0; part < 4; part++) {
                product(k[now + part % 2], (part < 2 ? side.cosines : side.sines)[m], row);
                System.arraycopy(row, 0, basis[now + part / 2], (m / 2 * 2 + part % 2) * half, half);
            }
            // K_(m+2) = K_m + 2 (m + 1) K_(m+1) / z.
            recur(2 * (m + 1), k[2 - now], start[4], -2 * (m + 1), k[3 - now], start[5], k[now]);
            recur(2 * (m + 1), k[2 - now], start[5], 2 * (m + 1), k[3 - now], start[4], k[now + 1]);
        }
        return basis;
    }

    private static void product(double[] x, double[] y, double[] result) {
        for (int i = 0; i < result.length; i++) {
            result[i] = x[i] * y[i];
        }
    }

    private static void recur(double a, double[] u, double[] v, double b, double[] x, double[] y, double[] sum) {
        for (int i = 0; i < sum.length; i++) {
            sum[i] += a * u[i] * v[i] + b * x[i] * y[i];
        }
    }
}
