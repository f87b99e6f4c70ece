package carleman.reduction.internal.sensors;

import static org.assertj.core.api.Assertions.assertThat;

import carleman.forward.Absorption;
import carleman.forward.Box;
import carleman.forward.CauchyData;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Medium;
import carleman.forward.Phantom;
import carleman.forward.Property;
import carleman.forward.ScalarField;
import carleman.forward.Sensors;
import carleman.forward.Simulation;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.RingLayout;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.numerics.internal.Tensors;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class ContinuationTest {
    private static final Medium WATER = Medium.uniform(1.5);

    private static double difference(
            CauchyData actual, CauchyData expected, BiFunction<CauchyData, Integer, double[]> part) {
        double error = 0;
        double norm = 0;
        for (int side = 0; side < actual.sides(); side++) {
            double[] a = part.apply(actual, side);
            double[] b = part.apply(expected, side);
            error += IntStream.range(0, a.length)
                    .mapToDouble(i -> Math.pow(a[i] - b[i], 2))
                    .sum();
            norm += Tensors.sumOfSquares(b);
        }
        return Math.sqrt(error / norm);
    }

    private static CauchyData onSquare(Traces traces, double half, Medium medium, double window, double highest) {
        RingLayout ring = (RingLayout) SensorLayout.of(traces.sensors());
        double band = highest * half / medium.backgroundSpeed();
        return new SquareTransfer(
                        RoundArray.of(ring), InwardSampling.of(ring, traces.time(), half, medium, window, band))
                .apply(traces);
    }

    static Stream<Arguments> rings() {
        double[] center = {0.4, -0.2};
        Random random = new Random(5);
        List<double[]> uneven = new ArrayList<>();
        for (int s = 0; s < 150; s++) {
            double angle = 2 * Math.PI * (s + 0.7 * random.nextDouble()) / 150;
            double radius = 2 + 0.004 * random.nextGaussian();
            uneven.add(new double[] {center[0] + radius * Math.cos(angle), center[1] + radius * Math.sin(angle)});
        }
        Collections.shuffle(uneven, random);
        Sensors even = Sensors.arc(center, 2, 0.3, 2 * Math.PI / 128, 128);
        return Stream.of(
                Arguments.of("even", even, 2e-3),
                Arguments.of("touching the square", Sensors.arc(center, 1, 0, 2 * Math.PI / 101, 101), 2e-3),
                Arguments.of("clockwise", Sensors.arc(center, 2.5, 1, -2 * Math.PI / 127, 127), 2e-3),
                Arguments.of("uneven and shuffled", Sensors.at(uneven.toArray(double[][]::new)), 5e-3),
                Arguments.of(
                        "with dead channels",
                        even.select(
                                IntStream.range(0, 128).filter(s -> s % 29 != 3).toArray()),
                        5e-3));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("rings")
    void aRingGivesTheCauchyDataOfASquare(String name, Sensors sensors, double tolerance) {
        Box box = Box.of(-0.6, 1.4, -1.2, 0.8);
        Simulation simulation = Simulation.of(Grid.of(box, 49), WATER, Phantom.GAUSSIANS.in(box));
        Traces traces = simulation.pressure(sensors, new TimeAxis(2.6, 201));
        CauchyData data = onSquare(traces, 1, WATER, 1.1, 85);
        CauchyData expected = simulation.cauchyData(data.sensors(), data.time());
        assertThat(difference(data, expected, CauchyData::dirichlet)).as(name).isLessThan(tolerance);
        assertThat(difference(data, expected, CauchyData::neumann)).as(name).isLessThan(2 * tolerance);
    }

    static Stream<Grid> boxes() {
        return Stream.of(
                Grid.of(Box.of(-1, 1, -1, 1), 49),
                Grid.of(Box.of(0, 3, 1, 3), 61, 45),
                Grid.of(Box.of(-1, 1, -1, 1, -1, 1), 17));
    }

    @ParameterizedTest
    @MethodSource("boxes")
    void pressureOnABoxGivesItsNeumannData(Grid grid) {
        Assumptions.assumeTrue(grid.dimension() == 2 || Boolean.getBoolean("slow"), "needs -Dslow");
        double[] c = grid.box().center();
        double width = grid.dimension() == 2 ? 0.15 : 0.3;
        ScalarField source = ScalarField.of(p -> Math.exp(-IntStream.range(0, p.length)
                .mapToDouble(a -> Math.pow((p[a] - c[a] - 0.05 * a) / width, 2))
                .sum()));
        Simulation simulation = Simulation.of(grid, WATER, source);
        CauchyData recorded = simulation.cauchyData(grid, new TimeAxis(1.2, grid.points(0) + 12));
        double[][] pressure = IntStream.range(0, recorded.sides())
                .mapToObj(recorded::dirichlet)
                .toArray(double[][]::new);
        CauchyData data = ExteriorProblem.complete(grid, recorded.time(), pressure, WATER);
        assertThat(difference(data, simulation.cauchyData(grid, data.time()), CauchyData::neumann))
                .isLessThan(0.01);
    }

    @Test
    @EnabledIfSystemProperty(named = "slow", matches = "true")
    void aBathThatAbsorbsIsAccountedFor() {
        Medium clear = Medium.uniform(1500);
        Medium murky = clear.with(Absorption.of(Property.uniform(8), 1.3));
        Grid grid = Grid.of(Box.of(-4e-3, 4e-3, -4e-3, 4e-3), 41);
        Simulation simulation = Simulation.of(
                Image.sampling(ScalarField.of(p -> Math.exp(-(Math.pow(p[0] - 5e-4, 2) + p[1] * p[1]) / 3e-7)), grid),
                murky);
        Traces traces = simulation.pressure(Sensors.ring(9e-3, 64), new TimeAxis(10e-6, 151));

        CauchyData recorded = simulation.cauchyData(grid, new TimeAxis(5e-6, 76));
        double[][] pressure =
                IntStream.range(0, 4).mapToObj(recorded::dirichlet).toArray(double[][]::new);
        for (Function<Medium, CauchyData> continuation : List.<Function<Medium, CauchyData>>of(
                medium -> onSquare(traces, 4e-3, medium, 4.5e-6, 2.2e7),
                medium -> ExteriorProblem.complete(grid, recorded.time(), pressure, medium))) {
            CauchyData data = continuation.apply(murky);
            CauchyData expected = simulation.cauchyData(data.sensors(), data.time());
            assertThat(difference(data, expected, CauchyData::neumann))
                    .isLessThan(0.01)
                    .isLessThan(difference(continuation.apply(clear), expected, CauchyData::neumann) / 3);
        }
    }
}
