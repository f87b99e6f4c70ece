package carleman.forward.internal.sensors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import carleman.forward.Absorption;
import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Medium;
import carleman.forward.Property;
import carleman.forward.ScalarField;
import carleman.forward.Sensors;
import carleman.forward.Simulation;
import carleman.forward.TimeAxis;
import carleman.numerics.internal.LinearOperator;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.apache.commons.math3.util.FastMath;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class RaysTest {
    private static final Box BOX = Box.of(-5e-3, 5e-3, -5e-3, 5e-3);
    private static final ScalarField BODY =
            ScalarField.of(p -> 1 / (1 + Math.exp((Math.hypot(p[0], 1.2 * p[1]) - 4e-3) / 2e-4)));
    private static final Medium WATER = Medium.uniform(1500);

    private static Property inBody(double outside, double more) {
        return Property.varying(
                at -> Arrays.stream(BODY.sample(at))
                        .map(share -> outside + more * share)
                        .toArray(),
                BOX);
    }

    /** Under c = 1 + g x, rays are circles, and the time is acosh(1 + g² r² / (2 c c′)) / g. */
    @ParameterizedTest
    @CsvSource({"2, 0.3, -0.98", "2, -1, 1", "3, 0.13, 0.4"})
    void travelTimesMatchThoseOfAGradient(int dimension, double x, double y) {
        Grid grid = dimension == 2
                ? Grid.of(Box.of(-1, 1, -1, 1), 65, 51)
                : Grid.of(Box.of(-1, 1, -1, 1, -0.5, 0.5), 33, 31, 17);
        double[] sensor = Arrays.copyOf(new double[] {x, y}, dimension);
        double g = 0.06;
        double[] exact = Tensors.sample(
                grid.coordinates(),
                p -> {
                    double r = Tensors.norm(Points.between(sensor, p));
                    return FastMath.acosh(1 + g * g * r * r / (2 * (1 + g * x) * (1 + g * p[0]))) / g - r;
                },
                false);
        double[] found =
                Eikonal.detours(grid, Tensors.sample(grid.coordinates(), p -> 1 / (1 + g * p[0]), false), sensor);
        assertThat(Tensors.maxAbs(Tensors.sum(found, -1, exact))).isLessThan(0.04 * Tensors.maxAbs(exact));
    }

    static Stream<Arguments> media() {
        Medium tissue =
                WATER.withBody(BODY, 1560).withDensity(inBody(1000, 60)).with(Absorption.of(inBody(0.2, 3), 1.2));
        return Stream.of(
                Arguments.of(WATER.with(Absorption.of(Property.uniform(3), 1)), false, 6e-3),
                Arguments.of(WATER.withDensity(inBody(1000, 4000)), false, 0.02),
                Arguments.of(tissue, false, 6e-3),
                Arguments.of(tissue, true, 0.07));
    }

    @ParameterizedTest
    @MethodSource("media")
    void anOperatorGivesTheSimulatedTracesAndHasItsAdjoint(Medium medium, boolean byRays, double tolerance) {
        Image source = Image.sampling(
                ScalarField.of(p -> Math.exp(-(Math.pow(p[0] - 1e-3, 2) + p[1] * p[1]) / 3e-7)), Grid.of(BOX, 49));
        Sensors sensors = Sensors.ring(6e-3, 9);
        TimeAxis time = new TimeAxis(6.5e-6, 80);
        LinearOperator operator = WaveOperators.of(source.grid(), medium, sensors, time, byRays);
        double[] expected =
                Simulation.of(source, medium).pressure(sensors, time).values();
        assertThat(Tensors.norm(Tensors.sum(operator.apply(source.values()), -1, expected)) / Tensors.norm(expected))
                .isLessThan(tolerance);

        SplittableRandom random = new SplittableRandom(3);
        double[] x = random.doubles(source.grid().size(), -1, 1).toArray();
        double[] y = random.doubles(expected.length, -1, 1).toArray();
        assertThat(Points.dot(y, operator.apply(x))).isCloseTo(Points.dot(x, operator.adjoint(y)), within(1e-10));
    }
}
