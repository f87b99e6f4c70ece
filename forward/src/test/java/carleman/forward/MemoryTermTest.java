package carleman.forward;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class MemoryTermTest {
    static Stream<DoubleUnaryOperator> kernels() {
        return Stream.of(
                t -> 0,
                t -> 3,
                t -> -10 * Math.exp(-t),
                t -> Math.exp(-40 * t) + Math.cos(9 * t),
                t -> 1 / Math.sqrt(t + 0.01));
    }

    @ParameterizedTest
    @MethodSource("kernels")
    void itIsTheTrapezoidRule(DoubleUnaryOperator kernel) {
        int steps = 500;
        double dt = 0.004;
        double[] w = new Random(1).doubles(steps + 1).toArray();
        MemoryTerm term = new MemoryTerm(kernel, dt, steps, 1);
        for (int n = 0; n <= steps; n++) {
            double expected = 0;
            for (int i = 0; i < n; i++) {
                expected += dt
                        / 2
                        * (kernel.applyAsDouble((n - i) * dt) * w[i]
                                + kernel.applyAsDouble((n - i - 1) * dt) * w[i + 1]);
            }
            double[] found = new double[1];
            term.advance(new double[] {w[n]}, found);
            assertThat(found[0]).isCloseTo(expected, within(1e-5));
        }
    }

    @Test
    void aKernelWithAJumpIsRefused() {
        assertThatThrownBy(() -> new MemoryTerm(t -> t < 0.7 ? 1 : 0, 0.004, 500, 1))
                .hasMessageContaining("smooth");
    }

    /**
     * At the centre of a very wide source Δw vanishes, so K = −8 gives w''' = −8w, whose solution is (e^(−2t) + 2e^t cos √3t)/3.
     * A density selects the other stepper.
     */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aUniformWaveFollowsItsOrdinaryEquation(boolean hasDensity) {
        Box box = Box.of(-4, 4, -4, 4);
        Medium medium = Medium.uniform(1).with(Nonlinearity.NONE.withMemory(t -> -8));
        if (hasDensity) {
            medium = medium.withDensity(Property.varying(ScalarField.of(p -> 1000 + p[0] * 1e-3), box));
        }
        ScalarField plateau = ScalarField.of(p -> (1 - Math.tanh((Math.hypot(p[0], p[1]) - 3) / 0.4)) / 2);
        Traces traces = Simulation.of(Grid.of(box, 41), medium, plateau)
                .pressure(Sensors.at(new double[2]), new TimeAxis(1, 11));
        double[] expected = IntStream.rangeClosed(0, 10)
                .mapToDouble(i -> (Math.exp(-0.2 * i) + 2 * Math.exp(0.1 * i) * Math.cos(Math.sqrt(3) * 0.1 * i)) / 3)
                .toArray();
        assertThat(traces.values()).containsExactly(expected, within(2e-3));
    }
}
