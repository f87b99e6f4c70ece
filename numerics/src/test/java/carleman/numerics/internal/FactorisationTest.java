package carleman.numerics.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FactorisationTest {
    /** The sizes lie on both sides of a panel's edge. */
    @ParameterizedTest
    @ValueSource(ints = {1, 7, 64, 65, 200})
    void choleskySolvesAndInverts(int size) {
        Random random = new Random(size);
        Matrix half = Matrix.of(size, size + 5, (i, j) -> random.nextGaussian());
        Matrix matrix = half.timesTransposed(half);
        double[] x = random.doubles(size).toArray();
        Cholesky factor = Cholesky.of(new Matrix(size, size, matrix.values().clone()));
        assertThat(factor.backward(factor.forward(matrix.along(x, 1)))).containsExactly(x, within(1e-9));
        assertThat(factor.root().transposed().times(factor.root()).values())
                .containsExactly(matrix.values(), within(1e-10));
        assertThat(factor.inverse().times(matrix).values())
                .containsExactly(Matrix.identity(size).values(), within(1e-9));
    }

    @Test
    void choleskyRefusesAnIndefiniteMatrix() {
        assertThatThrownBy(() -> Cholesky.of(new Matrix(2, 2, new double[] {1, 2, 2, 1})))
                .isInstanceOf(ArithmeticException.class);
    }

    /** The second difference has the eigenvalues 2 − 2 cos θ and the eigenvectors sin jθ, with θ = kπ/(n + 1). */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 9, 120})
    void theSecondDifferenceHasItsExactEigensystem(int size) {
        double[] diagonal = new double[size];
        double[] beside = new double[size - 1];
        Arrays.fill(diagonal, 2);
        Arrays.fill(beside, -1);
        Matrix.Eigensystem system = new Tridiagonal(diagonal, beside).eigensystem();
        for (int k = 0; k < size; k++) {
            double angle = (k + 1) * Math.PI / (size + 1);
            assertThat(system.values()[k]).isCloseTo(2 - 2 * Math.cos(angle), within(1e-12));
            for (int j = 0; j < size; j++) {
                assertThat(system.vectors().get(k, j)
                                * Math.signum(system.vectors().get(k, 0)))
                        .isCloseTo(Math.sqrt(2.0 / (size + 1)) * Math.sin((j + 1) * angle), within(1e-9));
            }
        }
    }
}
