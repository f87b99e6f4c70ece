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
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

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
                Arguments.of(volume, UNIT, Sensors.onSides(Grid.of(volume.box(), 40), 0, 3, 4)),
                Arguments.of(Grid.of(BOX, 17, 20), LENS, line));
    }

    @ParameterizedTest
    @MethodSource("operators")
    void theAdjointPassesTheDotProductTest(Grid pixels, Medium medium, Sensors sensors) {
        LinearOperator operator = WaveOperators.of(pixels, medium, sensors, new TimeAxis(2.5, 40), false);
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
        double[] error = WaveOperators.of(PIXELS, medium, RING, time, false).apply(source.values());
        Tensors.add(-1, expected, error);
        assertThat(Tensors.norm(error) / Tensors.norm(expected)).isLessThan(tolerance);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 3, 5})
    void planesRecordTheExactWaveOfAGaussian(int side) {
        Grid grid = Grid.of(Box.of(-1, 1, -1, 1.2, -1.1, 1), 19, 21, 20);
        double[] center = {0.1, 0.05, -0.1};
        DoubleUnaryOperator profile = r -> Math.exp(-r * r / 0.1);
        Image source = Image.sampling(
                ScalarField.of(p -> profile.applyAsDouble(Tensors.norm(Points.between(center, p)))), grid);
        // Two sides that share an edge, less a dead channel.
        Sensors all = Sensors.onSides(Grid.of(grid.box(), 9), side, (side + 2) % 6);
        Sensors sensors =
                all.select(IntStream.range(0, all.count()).filter(s -> s != 31).toArray());
        TimeAxis time = new TimeAxis(2, 61);
        double[] exact = new double[sensors.count() * 61];
        Arrays.setAll(exact, i -> {
            double r = sensors.distance(i / 61, center);
            double ct = 1.5 * (i % 61) * time.step();
            return ((r - ct) * profile.applyAsDouble(r - ct) + (r + ct) * profile.applyAsDouble(r + ct)) / (2 * r);
        });
        for (LinearOperator operator : List.of(
                new RasterOperator(grid, 1.5, Raster.cover(sensors), time),
                new RadialOperator(grid, Medium.uniform(1.5), sensors, time, false))) {
            assertThat(Tensors.norm(Tensors.sum(operator.apply(source.values()), -1, exact)) / Tensors.norm(exact))
                    .isLessThan(2e-3);
        }
    }

    @Test
    void wideSensorsHaveTheirAdjoint() {
        Grid grid = Grid.of(BOX, 15);
        LinearOperator operator = new FiniteApertureOperator(
                grid, UNIT, SensorLayout.of(Sensors.ring(2, 12)), 0.4, new TimeAxis(3, 30), false);
        SplittableRandom random = new SplittableRandom(2);
        double[] x = random.doubles(grid.size(), -1, 1).toArray();
        double[] y = random.doubles(360, -1, 1).toArray();
        assertThat(Points.dot(x, operator.adjoint(y))).isCloseTo(Points.dot(y, operator.apply(x)), within(1e-12));
    }
}
