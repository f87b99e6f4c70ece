package carleman.reduction.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import carleman.forward.internal.sensors.Points;
import carleman.numerics.internal.Quadrature;
import carleman.numerics.internal.Tensors;
import carleman.reduction.KlibanovBasis;
import java.util.Arrays;
import org.apache.commons.math3.special.Gamma;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TimeModesTest {
    /** The derivative of order a of t⁴ is Γ(5) t^(4−a) / Γ(5 − a). */
    @ParameterizedTest
    @ValueSource(doubles = {-0.9, -0.3, 1e-6, 0.1, 0.5, 1 - 1e-6})
    void theFractionalDerivativeIsThatOfRiemannAndLiouville(double order) {
        TimeModes modes = new TimeModes(KlibanovBasis.of(30, 1.7));
        Quadrature rule = modes.rule();
        double[] weighted = Tensors.multiply(
                Arrays.stream(rule.nodes()).map(t -> Math.pow(t, 4)).toArray(), rule.weights());
        double[] derivative = modes.fractionalDerivative(order)
                .along(modes.at(0, rule.nodes()).along(weighted, 1), 1);
        for (double t : new double[] {0.4, 1, 1.6}) {
            assertThat(Points.dot(derivative, modes.at(0, t).values()))
                    .isCloseTo(24 * Math.pow(t, 4 - order) / Gamma.gamma(5 - order), within(1e-7));
        }
    }
}
