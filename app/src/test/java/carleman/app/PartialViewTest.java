package carleman.app;

import static org.assertj.core.api.Assertions.assertThat;

import carleman.app.internal.testing.Cli;
import carleman.forward.Box;
import carleman.forward.CauchyData;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Medium;
import carleman.forward.Nonlinearity;
import carleman.forward.ScalarField;
import carleman.forward.Sensors;
import carleman.forward.Simulation;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.Points;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The Carleman method on arcs, sparse rings and parts of boxes. */
class PartialViewTest {
    private static final Box SQUARE = Box.of(-1, 1, -1, 1);
    private static final Grid GRID = Grid.of(SQUARE, 25);
    private static final Medium UNIT = Medium.uniform(1);
    private static final Medium CUBIC = UNIT.with(Nonlinearity.of(w -> -w * w * w));
    private static final Medium LENS =
            Medium.varying(ScalarField.of(p -> 1 + 0.08 * Math.exp(-8 * Points.dot(p, p))), SQUARE);
    private static final TimeAxis TIME = new TimeAxis(3, 61);

    private static ScalarField blob(double width, double... center) {
        return ScalarField.of(p -> 5 * Math.exp(-Math.pow(Tensors.norm(Points.between(center, p)) / width, 2)));
    }

    private static double error(Result result, ScalarField source) {
        assertThat(result.trusted()).as(result.warnings().toString()).isTrue();
        return result.image()
                .relativeError(Image.sampling(source, result.image().grid()));
    }

    static Stream<Named<Sensors>> layouts() {
        double[] angles = new SplittableRandom(3).doubles(24, 0, 2 * Math.PI).toArray();
        Sensors box = Sensors.onBoundary(GRID);
        return Stream.of(
                Named.of("half a ring", Sensors.arc(new double[2], 1.3, 0, Math.PI / 39, 40)),
                Named.of("a sparse ring", Sensors.ring(1.3, 14)),
                Named.of(
                        "an uneven ring",
                        Sensors.at(Arrays.stream(angles)
                                .mapToObj(a -> new double[] {1.3 * Math.cos(a), 1.3 * Math.sin(a)})
                                .toArray(double[][]::new))),
                Named.of("two sides", Sensors.onSides(GRID, 1, 3)),
                Named.of(
                        "dead channels",
                        box.select(IntStream.range(0, box.count())
                                .filter(s -> s < 35 || s > 43)
                                .toArray())));
    }

    @ParameterizedTest
    @MethodSource("layouts")
    void aLinearViewIsCompleted(Sensors sensors) {
        ScalarField source = blob(0.17, 0.4, 0.3);
        Traces traces = Simulation.of(GRID, UNIT, source).pressure(sensors, TIME);
        assertThat(error(CarlemanMethod.DEFAULT.run(traces, UNIT, GRID), source))
                .isLessThan(0.01);
        assertThat(error(
                        CarlemanMethod.of(Settings.DEFAULT.withCompletion(false))
                                .run(traces, UNIT, GRID),
                        source))
                .isGreaterThan(0.04);
    }

    @Test
    void aNonlinearWaveIsInvertedFromTwoSidesAndTheWrongEquationIsNot() {
        Cli.assumeSlowTests();
        ScalarField source = blob(0.3, 0.1, -0.1);
        CauchyData data =
                Simulation.of(GRID, CUBIC, source).cauchyData(GRID, TIME).only(0, 2);
        CarlemanMethod method =
                CarlemanMethod.of(Settings.DEFAULT.withDegree(26).withRemedies(false));
        assertThat(error(method.run(data, CUBIC, GRID), source)).isLessThan(0.03);
        assertThat(method.run(data, UNIT.with(Nonlinearity.of(w -> -8 * w * w * w)), GRID)
                        .trusted())
                .isFalse();
    }

    static Stream<Arguments> media() {
        Sensors arc = Sensors.arc(new double[2], 1.1, 1, 0.08, 52);
        return Stream.of(
                Arguments.of(CUBIC, arc), Arguments.of(LENS, arc), Arguments.of(CUBIC, Sensors.onSides(GRID, 0, 2, 3)));
    }

    @ParameterizedTest
    @MethodSource("media")
    void pressureAloneIsCompletedInAnyMedium(Medium medium, Sensors sensors) {
        Cli.assumeSlowTests();
        ScalarField source = blob(0.25, 0.1, -0.1);
        Traces traces = Simulation.of(GRID, medium, source).pressure(sensors, TIME);
        assertThat(error(CarlemanMethod.DEFAULT.run(traces, medium, GRID), source))
                .isLessThan(0.01);
    }

    @Test
    void aNonlinearVolumeIsInvertedFromFiveFaces() {
        Cli.assumeSlowTests();
        Grid grid = Grid.of(Box.of(-1, 1, -1, 1, -1, 1), 13);
        ScalarField source = blob(0.38, 0.05, 0, -0.05);
        CauchyData data = Simulation.of(Image.sampling(source, Grid.of(grid.box(), 17)), CUBIC)
                .cauchyData(grid, new TimeAxis(2.4, 31))
                .only(0, 1, 2, 3, 4);
        assertThat(error(
                        CarlemanMethod.of(Settings.DEFAULT.withDegree(14).withModes(18))
                                .run(data, CUBIC, grid),
                        source))
                .isLessThan(0.03);
    }
}
