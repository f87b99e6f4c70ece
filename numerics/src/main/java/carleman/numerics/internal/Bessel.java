package carleman.numerics.internal;

import java.util.Arrays;
import org.apache.commons.math3.complex.Complex;

/** Bessel functions of low order, several times faster than a general routine. */
public final class Bessel {
    private static final double EULER = 0.5772156649015329;

    /** Below this |z| the series for K loses fewer digits to cancellation than the asymptotic one leaves out. */
    private static final double K_SERIES_REACH = 12;

    /** Likewise for J_0. */
    private static final double J_SERIES_REACH = 16;

    private Bessel() {}

    /** Returns K_0(z) and K_1(z) in the right half-plane, to ten digits. */
    public static Complex[] k0AndK1(Complex z) {
        return z.abs() < K_SERIES_REACH ? series(z) : asymptotic(z);
    }

    /** K_0 = Σ (H_k − γ − ln(z/2)) (z²/4)^k / k!², with H_k the harmonic numbers, and K_1 = −K_0'. */
    private static Complex[] series(Complex z) {
        Complex quarterSquare = z.multiply(z).divide(4);
        Complex factor = z.divide(2).log().add(EULER).negate();
        Complex term = Complex.ONE;
        Complex value = Complex.ZERO;
        Complex slope = Complex.ZERO;
        for (int k = 0; k < 40; k++) {
            value = value.add(term.multiply(factor));
            slope = slope.add(term.multiply(factor.multiply(2 * k).subtract(1)));
            term = term.multiply(quarterSquare).divide((k + 1.0) * (k + 1));
            factor = factor.add(1.0 / (k + 1));
        }
        return new Complex[] {value, slope.divide(z).negate()};
    }

    private static Complex[] asymptotic(Complex z) {
        Complex inverse = z.reciprocal();
        Complex wave = inverse.multiply(Math.PI / 2).sqrt().multiply(z.negate().exp());
        int terms = z.abs() < 40 ? 20 : 8;
        return new Complex[] {wave.multiply(hankel(0, inverse, terms)), wave.multiply(hankel(1, inverse, terms))};
    }

    private static Complex hankel(int order, Complex inverse, int terms) {
        double real = 1;
        double imaginary = 0;
        for (int k = terms; k > 0; k--) {
            double factor = (4.0 * order * order - (2 * k - 1) * (2 * k - 1)) / (8 * k);
            double next = 1 + factor * (real * inverse.getReal() - imaginary * inverse.getImaginary());
            imaginary = factor * (real * inverse.getImaginary() + imaginary * inverse.getReal());
            real = next;
        }
        return new Complex(real, imaginary);
    }

    /** Returns J_0(x) for x ≥ 0 to 1e-6, by its series or by Hankel's expansion. */
    public static double j0(double x) {
        if (x < J_SERIES_REACH) {
            double sum = 1;
            for (int m = 36; m > 0; m--) {
                sum = 1 - sum * x * x / (4.0 * m * m);
            }
            return sum;
        }
        return ofLargeArgument(x, Math.PI / 4);
    }

    /** Returns Y_0(x) for x &gt; 0 likewise. */
    public static double y0(double x) {
        return x < J_SERIES_REACH ? y(x, 1)[0] : ofLargeArgument(x, 3 * Math.PI / 4);
    }

    private static double ofLargeArgument(double x, double lag) {
        double u = 1 / (x * x);
        return Math.sqrt(2 / (Math.PI * x))
                * ((1 - u * (9.0 / 128 - u * 3675.0 / 32768)) * Math.cos(x - lag)
                        + (0.125 - u * 75.0 / 1024) / x * Math.sin(x - lag));
    }

    /** Returns J_0(x), J_1(x), … for x &gt; 0, by Miller's downward recurrence. */
    public static double[] j(double x, int count) {
        int start = 2 * (int) (Math.max(count, orders(x)) / 2 + 2 * Math.cbrt(x) + 5);
        double[] values = new double[start + 2];
        values[start] = 1;
        double sum = 0;
        for (int m = start; m > 0; m--) {
            values[m - 1] = 2 * m / x * values[m] - values[m + 1];
            sum += m % 2 == 0 ? 2 * values[m] : 0;
            if (Math.abs(values[m - 1]) > 1 / Math.ulp(1.0)) {
                Tensors.scale(values, m - 1, values.length - m + 1, Math.ulp(1.0));
                sum *= Math.ulp(1.0);
            }
        }
        return Tensors.scaled(1 / (sum + values[0]), Arrays.copyOf(values, count));
    }

    /** Returns Y_0(x), Y_1(x), … for x &gt; 0, from K_m(−ix) = (π/2) i^(m+1) (J_m(x) + i Y_m(x)). */
    public static double[] y(double x, int count) {
        double[] k = new double[2 * Math.max(2, count)];
        k(new Complex(0, -x), k);
        double[] values = new double[count];
        Arrays.setAll(values, m -> (m % 4 < 2 ? -2 : 2) / Math.PI * k[2 * m + m % 2]);
        return values;
    }

    /** Returns I_0(x), by its series. */
    static double i0(double x) {
        double term = 1;
        double sum = 1;
        for (int k = 1; term > 1e-17 * sum; k++) {
            term *= x * x / (4.0 * k * k);
            sum += term;
        }
        return sum;
    }

    /**
     * Fills an array with K_0(z), K_1(z), … as (real, imaginary) pairs, by the upward recurrence, which is stable for
     * K.
     */
    public static void k(Complex z, double[] values) {
        recur(z, k0AndK1(z), 0, values);
    }

    /** Fills an array likewise with the modified spherical functions k_0(z) = exp(−z)/z, k_1(z), …. */
    public static void sphericalK(Complex z, double[] values) {
        Complex first = z.negate().exp().divide(z);
        recur(z, new Complex[] {first, first.add(first.divide(z))}, 1, values);
    }

    /** K_(m+1) = K_(m−1) + (2m + shift) K_m / z. */
    private static void recur(Complex z, Complex[] start, int shift, double[] values) {
        for (int m = 0; m < 2; m++) {
            values[2 * m] = start[m].getReal();
            values[2 * m + 1] = start[m].getImaginary();
        }
        Complex inverse = z.reciprocal();
        for (int at = 2; at + 3 < values.length; at += 2) {
            double real = (at + shift) * inverse.getReal();
            double imaginary = (at + shift) * inverse.getImaginary();
            values[at + 2] = values[at - 2] + real * values[at] - imaginary * values[at + 1];
            values[at + 3] = values[at - 1] + real * values[at + 1] + imaginary * values[at];
        }
    }

    /**
     * Returns the number of orders m for which J_m(x) is not negligible. Beyond m = x it decays over a range of about
     * ∛x orders.
     */
    public static double orders(double x) {
        return x + 3 * Math.cbrt(x) + 10;
    }
}
