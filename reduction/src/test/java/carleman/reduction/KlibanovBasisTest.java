package carleman.reduction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.Quadrature;
import carleman.numerics.internal.Tensors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KlibanovBasisTest {
    private static Matrix products(KlibanovBasis basis, int rowOrder, int columnOrder) {
        Quadrature rule = Quadrature.gauss(2 * basis.size() + 61, 0, basis.duration());
        double[][] rows = basis.derivative(rowOrder, rule.nodes());
        double[][] columns = basis.derivative(columnOrder, rule.nodes());
        return Matrix.of(basis.size(), rule.size(), (m, q) -> rows[m][q] * rule.weights()[q])
                .times(Matrix.of(rule.size(), basis.size(), (q, n) -> columns[n][q]));
    }

    @ParameterizedTest
    @CsvSource({"1, 2", "40, 0.3", "164, 2", "600, 2", "600, 4", "100, 30"})
    void isOrthonormal(int size, double duration) {
        Matrix gram = products(KlibanovBasis.of(size, duration), 0, 0);
        assertThat(Tensors.maxAbs(Matrix.of(size, size, (m, n) -> gram.get(m, n) - (m == n ? 1 : 0))
                        .values()))
                .isLessThan(1e-10);
    }

    @Test
    void startsWithTheExponential() {
        assertThat(KlibanovBasis.of(3, 2).derivative(0, 0.7)[0][0])
                .isCloseTo(Math.exp(0.7) / Math.sqrt((Math.exp(4) - 1) / 2), within(1e-14));
    }

    @Test
    void couplingIsUnitUpperTriangularAndIntegratesByParts() {
        KlibanovBasis basis = KlibanovBasis.of(30, 2);
        Matrix s = products(basis, 0, 2);
        Matrix k = products(basis, 1, 1);
        double[][] values = basis.derivative(0, 0, 2);
        double[][] slopes = basis.derivative(1, 0, 2);
        for (int m = 0; m < 30; m++) {
            for (int n = 0; n < 30; n++) {
                assertThat(s.get(m, n))
                        .isCloseTo(
                                values[m][1] * slopes[n][1] - values[m][0] * slopes[n][0] - k.get(m, n), within(1e-6));
                if (n <= m) {
                    assertThat(s.get(m, n)).isCloseTo(m == n ? 1 : 0, within(1e-6));
                }
            }
        }
    }

    @Test
    void refusesADurationThatWasNotScaled() {
        assertThatThrownBy(() -> KlibanovBasis.of(10, 2000)).hasMessageContaining("scaled duration");
    }
}
