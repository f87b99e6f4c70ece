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
}
