package carleman.numerics.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.special.BesselJ;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BesselTest {
    @ParameterizedTest
    @ValueSource(doubles = {0.3, 5, 11.9, 12.1, 39, 500})
    void besselKIsTheHankelFunctionOnTheImaginaryAxis(double x) {
        Complex[] k = Bessel.k0AndK1(new Complex(0, x));
        assertThat(k[0].getImaginary()).isCloseTo(-Math.PI / 2 * BesselJ.value(0, x), within(1e-9));
        assertThat(k[1].getReal()).isCloseTo(-Math.PI / 2 * BesselJ.value(1, x), within(1e-9));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.3, 5, 15.9, 16.1, 39, 500})
    void j0IsThatOfAGeneralRoutine(double x) {
        assertThat(Bessel.j0(x)).isCloseTo(BesselJ.value(0, x), within(1e-6));
    }

    @Test
    void i0HasItsTabulatedValue() {
        assertThat(Bessel.i0(2)).isCloseTo(2.2795853023360673, within(1e-14));
    }

    /** The Wronskian J_(m+1) Y_m − J_m Y_(m+1) is 2 / πx, and the squares of all J_m add up to 1. */
    @ParameterizedTest
    @ValueSource(doubles = {0.01, 0.7, 11.9, 12.1, 16.5, 300, 2500})
    void bothKindsOfEveryOrderObeyTheirIdentities(double x) {
        int count = (int) Bessel.orders(x) + 20;
        double[] j = Bessel.j(x, count);
        double[] y = Bessel.y(x, count);
        assertThat(2 * Tensors.sumOfSquares(j) - j[0] * j[0]).isCloseTo(1, within(1e-9));
        for (int m = 0; m + 1 < count; m++) {
            assertThat((j[m + 1] * y[m] - j[m] * y[m + 1]) * Math.PI * x / 2).isCloseTo(1, within(1e-8));
        }
        assertThat(Bessel.j0(x)).isCloseTo(j[0], within(1e-6));
        assertThat(Bessel.y0(x)).isCloseTo(y[0], within(1e-6));
    }
}
