package carleman.numerics.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.polynomials.PolynomialsUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HarmonicsTest {
    /** The addition theorem gives the sum over one order as (2l + 1) P_l(cos γ) / 4π. */
    @Test
    void sphericalHarmonicsObeyTheAdditionTheorem() {
        Harmonics harmonics = new Harmonics(3, 12);
        Matrix values = harmonics.at(new double[][] {{1, 2, -2}, {0, -3, 4}});
        for (int order = 0; order < harmonics.orders(); order++) {
            double sum = IntStream.range(harmonics.first(order), harmonics.first(order + 1))
                    .mapToDouble(h -> values.get(0, h) * values.get(1, h))
                    .sum();
            double legendre = PolynomialsUtils.createLegendrePolynomial(order).value(-14.0 / 15);
            assertThat(sum).isCloseTo((2 * order + 1) * legendre / (4 * Math.PI), within(1e-11));
        }
    }

    @ParameterizedTest
    @CsvSource({"2, 1", "2, 30", "3, 1", "3, 17"})
    void integralsInvertTheSum(int dimension, int orders) {
        Harmonics harmonics = new Harmonics(dimension, orders);
        Quadrature rule =
                dimension == 2 ? new Quadrature(new double[1], new double[] {1}) : Quadrature.gauss(orders + 1, -1, 1);
        HarmonicTransform transform = new HarmonicTransform(
                harmonics,
                Arrays.stream(rule.nodes()).map(Math::acos).toArray(),
                IntStream.range(0, 2 * orders)
                        .mapToDouble(i -> Math.PI * i / orders)
                        .toArray(),
                HarmonicTransform.Derivative.NONE);
        double[] coefficients =
                new Random(orders).doubles(3L * harmonics.size()).toArray();
        assertThat(transform.integrals(transform.sum(coefficients), Tensors.scaled(Math.PI / orders, rule.weights())))
                .containsExactly(coefficients, within(1e-12));
    }
}
