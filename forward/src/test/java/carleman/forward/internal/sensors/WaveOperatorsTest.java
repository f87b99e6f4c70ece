package carleman.forward.internal.sensors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Medium;
import carleman.forward.Phantom;
import carleman.forward.ScalarField;
import carleman.forward.Sensors;
import carleman.forward.Simulation;
import carleman.forward.TimeAxis;
import carleman.numerics.internal.Kernels;
import carleman.numerics.internal.LinearOperator;
import carleman.numerics.internal.Tensors;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class WaveOperatorsTest {
    private static final Box BOX = Box.of(-1, 1, -1, 1);
    private static final Grid PIXELS = Grid.of(BOX, 49);
    private static final Medium UNIT = Medium.uniform(1);
    private static final Medium LENS =
            Medium.varying(ScalarField.of(p -> 1 + 0.1 * Math.exp(-8 * (p[0] * p[0] + p[1] * p[1]))), BOX);
    private static final Sensors RING = Sensors.ring(1.2, 120);

    static Stream<Arguments> operators() {
        Grid volume = Grid.of(Box.of(0, 1, 0, 2, 0, 1), 7, 11, 6);
        Sensors scattered =
                Sensors.at(new double[] {0.3, 2.2, 0.1}, new double[] {0.5, 1, 0.4}, new double[] {-1, 0, 0});
        Sensors line = Sensors.line(new double[] {-1.3, 1.01}, new double[] {1, 1.2}, 9);
        return Stream.of(
                Arguments.of(PIXELS, UNIT, RING),
                Arguments.of(volume, UNIT, scattered),
                Arguments.of(Grid.of(BOX, 17, 20), LENS, line));
    }

    @ParameterizedTest
    @MethodSource("operators")
    void theAdjointPassesTheDotProductTest(Grid pixels, Medium medium, Sensors sensors) {
        LinearOperator operator = WaveOperators.of(pixels, medium, sensors, new TimeAxis(2.5, 40));
        SplittableRandom random = new SplittableRandom(1);
        double[] x = random.doubles(pixels.size(), -1, 1).toArray();
        double[] y = random.doubles(40L * sensors.count(), -1, 1).toArray();
        double forward = Kernels.FASTEST.dot(y.length, operator.apply(x), 0, y, 0);
        assertThat(Kernels.FASTEST.dot(x.length, x, 0, operator.adjoint(y), 0))
                .isCloseTo(forward, within(1e-10 * Math.abs(forward)));
    }

    @ParameterizedTest
    @CsvSource({"false, 5e-3", "true, 5e-3"})
    void givesTheTracesOfTheSimulation(boolean lens, double tolerance) {
        Medium medium = lens ? LENS : UNIT;
        Image source = Image.sampling(Phantom.GAUSSIANS.in(BOX), PIXELS);
        TimeAxis time = new TimeAxis(2, 81);
        double[] expected = Simulation.of(source, medium).pressure(RING, time).values();
        double[] error = WaveOperators.of(PIXELS, medium, RING, time).apply(source.values());
        Tensors.add(-1, expected, error);
        assertThat(Tensors.norm(error) / Tensors.norm(expected)).isLessThan(tolerance);
    }
}
