package carleman.numerics.internal;

import org.apache.commons.math3.util.CombinatoricsUtils;

/**
 * The weights of the taps of an interpolation stencil, as polynomials in the distance from its middle. Each array is
 * [power, tap], with the highest power first.
 */
public final class StencilPolynomials {
    private static final int TAPS = PolarKernels.TAPS;

    private StencilPolynomials() {}

    /** Returns the Lagrange polynomials. */
    public static double[] lagrange() {
        double[] coefficients = new double[TAPS * TAPS];
        for (int tap = 0; tap < TAPS; tap++) {
            double[] product = new double[TAPS + 1];
            product[TAPS - 1] = 1;
            for (int other = 0; other < TAPS; other++) {
                for (int i = 0; i < TAPS && other != tap; i++) {
                    product[i] = (product[i + 1] - (other - (TAPS - 1) / 2.0) * product[i]) / (tap - other);
                }
            }
            for (int i = 0; i < TAPS; i++) {
                coefficients[i * TAPS + tap] = product[i];
            }
        }
        return coefficients;
    }

    /**
     * Returns the pieces of the B-spline. It needs fewer samples, but they must have been divided by its {@link
     * #splineGain}.
     */
    public static double[] spline() {
        double[] coefficients = new double[TAPS * TAPS];
        for (int i = 0; i < coefficients.length; i++) {
            int row = i / TAPS;
            int tap = i % TAPS;
            // The spline is a difference of truncated powers, of which those that start before this piece count.
            for (int j = 0; j < TAPS - tap; j++) {
                coefficients[i] += (j % 2 == 0 ? 1 : -1)
                        * CombinatoricsUtils.binomialCoefficientDouble(TAPS, j)
                        * Math.pow(TAPS - 0.5 - tap - j, row);
            }
            coefficients[i] /=
                    CombinatoricsUtils.factorialDouble(row) * CombinatoricsUtils.factorialDouble(TAPS - 1 - row);
        }
        return coefficients;
    }

    /** Returns the factor by which the B-spline scales a wave of this many radians a sample. */
    public static double splineGain(double radians) {
        return radians == 0 ? 1 : Math.pow(Math.sin(radians / 2) / (radians / 2), TAPS);
    }
}
