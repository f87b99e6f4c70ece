package carleman.reduction.internal.sensors;

import org.apache.commons.math3.complex.Complex;

/** The modified Bessel functions K_0 and K_1 in the right half-plane, to ten digits. */
final class BesselK {
    private static final double EULER = 0.5772156649015329;

    private BesselK() {}

    /** Returns K_0(z) and K_1(z). */
    static Complex[] firstTwo(Complex z) {
        return z.abs() < 12 ? series(z) : new Complex[] {asymptotic(0, z), asymptotic(1, z)};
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

    private static Complex asymptotic(int order, Complex z) {
        Complex inverse = z.reciprocal();
        Complex sum = Complex.ONE;
        for (int k = z.abs() < 40 ? 20 : 8; k > 0; k--) {
            sum = sum.multiply(inverse)
                    .multiply((4.0 * order * order - (2 * k - 1) * (2 * k - 1)) / (8 * k))
                    .add(1);
        }
        return inverse.multiply(Math.PI / 2).sqrt().multiply(z.negate().exp()).multiply(sum);
    }
}
