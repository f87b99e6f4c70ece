package carleman.reduction.internal.sensors;

import carleman.numerics.internal.Bessel;
import java.util.Arrays;
import org.apache.commons.math3.complex.Complex;

/**
 * The wave Σ a_m K_|m|(sr) e^(imθ) at one complex frequency s, on the square of half-width 1. Complex numbers are pairs
 * of doubles. An instance belongs to one thread.
 */
final class OutgoingWave {
    private final Complex s;
    private final double[] amplitudes;
    private final double[] bessel;

    /** The value and the normal derivative, each summed by m mod 4. */
    private final double[] sums = new double[16];

    /** Takes a_m and a_−m for m = 0, 1, … */
    OutgoingWave(Complex s, double[] amplitudes) {
        this.s = s;
        this.amplitudes = amplitudes;
        this.bessel = new double[amplitudes.length / 2 + 2];
    }

    /**
     * Writes the wave at (1, y) and at its three quarter turns, then the outward derivatives there. The four points
     * share their Bessel functions, and a turn multiplies the term of order m by i^m.
     */
    void onFourSides(double y, double[] result) {
        double r = Math.hypot(1, y);
        double cos = 1 / r;
        double sin = y / r;
        Bessel.k(s.multiply(r), bessel);
        Arrays.fill(sums, 0);
        double turnReal = 1;
        double turnImaginary = 0;
        for (int m = 0; m < amplitudes.length / 4; m++) {
            // ∂/∂x = cos θ ∂/∂r − sin θ/r ∂/∂θ, with ∂K_m(sr)/∂r = m K_m / r − s K_(m+1).
            double kReal = bessel[2 * m];
            double kImaginary = bessel[2 * m + 1];
            double radialReal =
                    cos * (m / r * kReal - s.getReal() * bessel[2 * m + 2] + s.getImaginary() * bessel[2 * m + 3]);
            double radialImaginary =
                    cos * (m / r * kImaginary - s.getReal() * bessel[2 * m + 3] - s.getImaginary() * bessel[2 * m + 2]);
            for (int sign = 1; sign >= -1; sign -= 2) {
                int from = 4 * m + 1 - sign;
                double real = amplitudes[from] * turnReal - sign * amplitudes[from + 1] * turnImaginary;
                double imaginary = sign * amplitudes[from] * turnImaginary + amplitudes[from + 1] * turnReal;
                double twist = sign * m * sin / r;
                int to = 2 * (sign * m & 3);
                addProduct(to, real, imaginary, kReal, kImaginary);
                addProduct(8 + to, real, imaginary, radialReal + twist * kImaginary, radialImaginary - twist * kReal);
            }
            double next = turnReal * cos - turnImaginary * sin;
            turnImaginary = turnReal * sin + turnImaginary * cos;
            turnReal = next;
        }
        Arrays.fill(result, 0);
        for (int part = 0; part < 16; part += 8) {
            for (int turn = 0; turn < 4; turn++) {
                for (int residue = 0; residue < 4; residue++) {
                    int power = turn * residue & 3;
                    double real = sums[part + 2 * residue] * (power < 2 ? 1 : -1);
                    double imaginary = sums[part + 2 * residue + 1] * (power < 2 ? 1 : -1);
                    result[part + 2 * turn] += power % 2 == 0 ? real : -imaginary;
                    result[part + 2 * turn + 1] += power % 2 == 0 ? imaginary : real;
                }
            }
        }
    }

    private void addProduct(int at, double aReal, double aImaginary, double bReal, double bImaginary) {
        sums[at] += aReal * bReal - aImaginary * bImaginary;
        sums[at + 1] += aReal * bImaginary + aImaginary * bReal;
    }
}
