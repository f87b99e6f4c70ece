package carleman.solver.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import carleman.solver.Convergence.Status;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ContractionTest {
    private static Contraction.FixedPoint solve(boolean accelerated, UnaryOperator<double[]> map) {
        ContractionMap phi = new ContractionMap() {
            @Override
            public double[] start() {
                return new double[] {5, -3};
            }

            @Override
            public void apply(double[] iterate, double[] result) {
                System.arraycopy(map.apply(iterate), 0, result, 0, 2);
            }
        };
        return new Contraction(1e-10, 0, 100, accelerated, 100).solve(phi, change -> {});
    }

    @Test
    void measuresTheContractionFactor() {
        Contraction.FixedPoint point =
                solve(false, u -> new double[] {0.6 * u[0] + 2, 0.1 * u[1] + 0.9 + 0.1 * (u[0] - 5)});
        assertThat(point.values()).containsExactly(new double[] {5, 1}, within(1e-9));
        assertThat(point.convergence().contractionFactor()).isCloseTo(0.1, within(1e-4));
    }

    @Test
    void accelerationSolvesWhatPlainIterationCannot() {
        UnaryOperator<double[]> expanding = u -> new double[] {-2 * u[0] + u[1] + 1, 1.5 * u[1] - 1};
        assertThat(solve(false, expanding).convergence().status()).isEqualTo(Status.DIVERGED);
        Contraction.FixedPoint point = solve(true, expanding);
        assertThat(point.values()).containsExactly(new double[] {1, 2}, within(1e-8));
        assertThat(point.convergence().iterations()).isLessThan(7);
    }

    @Test
    void acceptsSmallChatterButNotALargeCycle() {
        assertThat(solve(false, u -> new double[] {u[0] > 1 ? 1 - 1e-5 : 1 + 1e-5, 1})
                        .convergence()
                        .status())
                .isEqualTo(Status.STALLED);
        assertThat(solve(false, u -> new double[] {u[0] > 1 ? 0 : 2, 1})
                        .convergence()
                        .status())
                .isEqualTo(Status.EXHAUSTED);
    }

    @Test
    void returnsAFiniteIterateWhenTheMapHasNoValue() {
        Contraction.FixedPoint point = solve(true, u -> new double[] {Math.log(u[1]), 0});
        assertThat(point.convergence().status()).isEqualTo(Status.DIVERGED);
        assertThat(point.values()).containsExactly(5, -3);
    }

    /** The squares of these overflow or underflow, which must neither end the iteration early nor fail it. */
    @ParameterizedTest
    @ValueSource(doubles = {1e160, 1e-170})
    void convergesInAnyUnit(double unit) {
        Contraction.FixedPoint point = solve(false, u -> new double[] {u[1] == -3 ? unit : u[0] / 2 + unit, 0});
        assertThat(point.convergence().status()).isEqualTo(Status.CONVERGED);
        assertThat(point.values()[0] / unit).isCloseTo(2, within(1e-9));
    }
}
