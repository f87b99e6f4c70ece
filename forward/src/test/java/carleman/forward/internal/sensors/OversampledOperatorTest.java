package carleman.forward.internal.sensors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Medium;
import carleman.forward.Sensors;
import carleman.forward.TimeAxis;
import carleman.forward.internal.OversampledOperator;
import carleman.numerics.internal.LinearOperator;
import carleman.numerics.internal.Tensors;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OversampledOperatorTest {

    private static final Grid GRID = Grid.of(Box.of(-1, 1, -1, 1), 25);
    private static final Sensors LINE = Sensors.line(new double[] {-1, -1}, new double[] {1, -1}, 5);

    @ParameterizedTest
    @ValueSource(ints = {16, 23, 64})
    void aLongRecordAgreesWithEveryFewOfItsSamplesAndHasAnAdjoint(int factor) {
        TimeAxis few = new TimeAxis(3, 301);
        TimeAxis many = new TimeAxis(3, 300 * factor + 1);
        double[] source =
                Tensors.sample(GRID.coordinates(), p -> Math.exp(-20 * (p[0] * p[0] + Math.pow(p[1] + 0.5, 2))), false);
        LinearOperator wave = WaveOperators.radial(GRID, Medium.uniform(1), LINE, many);
        double[] expected =
                WaveOperators.radial(GRID, Medium.uniform(1), LINE, few).apply(source);
        double[] traces = wave.apply(source);

        assertThat(wave).isInstanceOf(OversampledOperator.class);
        assertThat(IntStream.range(0, expected.length)
                        .mapToDouble(i -> traces[i / 301 * many.samples() + i % 301 * factor])
                        .toArray())
                .containsExactly(expected, within(1e-4));
        double[] other = new SplittableRandom(factor).doubles(traces.length).toArray();
        assertThat(Points.dot(source, wave.adjoint(other)))
                .isCloseTo(Points.dot(traces, other), withinPercentage(1e-3));
    }
}
