package carleman.app;

import static org.assertj.core.api.Assertions.assertThat;

import carleman.app.internal.testing.Cli;
import carleman.forward.Absorption;
import carleman.forward.Box;
import carleman.forward.CauchyData;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Measurement;
import carleman.forward.Medium;
import carleman.forward.Noise;
import carleman.forward.Nonlinearity;
import carleman.forward.Property;
import carleman.forward.ScalarField;
import carleman.forward.Sensors;
import carleman.forward.Simulation;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.imaging.Backprojection;
import carleman.imaging.Estimate;
import carleman.imaging.ImagingMethod;
import carleman.imaging.IterativeFit;
import carleman.imaging.TimeReversal;
import carleman.numerics.internal.Tensors;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Every method in a medium with density, absorption and B/A, through the Java API. */
class TissueTest {
    private static final double HALF = 3e-3;
    private static final Box SQUARE = Box.of(-HALF, HALF, -HALF, HALF);
    private static final Medium WATER = Medium.uniform(1500);

    private static Property inBody(Box box, double outside, double more) {
        return Property.varying(
                ScalarField.of(p -> outside + more * Math.exp(-Math.pow(Tensors.norm(p) / (0.55 * HALF), 4))), box);
    }

    private static ScalarField source(double height, double width) {
        return ScalarField.of(p -> height
                * Math.exp(-(Tensors.sumOfSquares(p) - 0.4 * HALF * p[0] + 0.04 * HALF * HALF)
                        / Math.pow(width * HALF, 2)));
    }

    private static Medium everything(Box box) {
        return WATER.withSoundSpeed(inBody(box, 1500, 50))
                .withDensity(inBody(box, 1000, 200))
                .with(Absorption.of(inBody(box, 0.5, 4), 1.3))
                .withBOverA(inBody(box, 5, 4));
    }

    private static double error(Estimate estimate, ScalarField truth) {
        return estimate.image()
                .relativeError(Image.sampling(truth, estimate.image().grid()));
    }

    static Stream<Arguments> media() {
        return Stream.of(
                Arguments.of("density", WATER.withDensity(inBody(SQUARE, 1000, 500)), 0.004),
                Arguments.of("y = 0.6", WATER.with(Absorption.of(Property.uniform(4), 0.6)), 0.015),
                Arguments.of("y = 1", WATER.with(Absorption.of(inBody(SQUARE, 0, 6), 1)), 0.015),
                Arguments.of("y = 2", WATER.with(Absorption.of(Property.uniform(3), 2)), 0.004),
                Arguments.of("B/A", WATER.withBOverA(Property.uniform(9)), 0.002),
                Arguments.of(
                        "all, and G",
                        everything(SQUARE).with(Nonlinearity.of(List.of(Nonlinearity.Argument.WT), a -> -2e5 * a[0])),
                        0.015));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("media")
    void theCarlemanMethodInvertsEachPart(String name, Medium medium, double tolerance) {
        Cli.assumeSlowTests();
        Grid grid = Grid.of(SQUARE, 37, 33);
        ScalarField truth = source(5e7, 0.2);
        CauchyData data = Simulation.of(grid, medium, truth).cauchyData(grid, new TimeAxis(4.2e-6, 80));
        Result result = Reconstruction.of(medium, grid).run(data);
        assertThat(result.warnings()).as(name).isEmpty();
        assertThat(error(result, truth))
                .as(name)
                .isLessThan(tolerance)
                .isLessThan(error(
                                CarlemanMethod.DEFAULT
                                        .prepare(WATER, grid)
                                        .withoutCheck()
                                        .run(data),
                                truth)
                        / 4);
    }

    @Test
    @EnabledIfSystemProperty(named = "slow", matches = "true")
    void itDoesSoInAVolume() {
        Box cube = Box.of(-HALF, HALF, -HALF, HALF, -HALF, HALF);
        Grid grid = Grid.of(cube, 15);
        ScalarField truth = source(5e7, 0.33);
        Medium medium = everything(cube);
        CauchyData data = Simulation.of(Image.sampling(truth, grid), medium).cauchyData(grid, new TimeAxis(4e-6, 31));
        Result result = Reconstruction.of(medium, grid)
                .with(Settings.DEFAULT.withDegree(18))
                .run(data);
        assertThat(result.trusted()).isTrue();
        assertThat(error(result, truth))
                .isLessThan(0.02)
                .isLessThan(error(Reconstruction.of(WATER, grid).run(data), truth) / 3);
    }

    @Test
    void theVerdictRefusesAWrongBOverA() {
        Grid grid = Grid.of(SQUARE, 33);
        CauchyData data = Simulation.of(grid, WATER, source(1e8, 0.25)).cauchyData(grid, new TimeAxis(4.2e-6, 70));
        Result result = Reconstruction.of(WATER.withBOverA(Property.uniform(40)), grid)
                .with(Settings.DEFAULT.withRemedies(false))
                .run(data);
        assertThat(result.trusted()).isFalse();
        assertThat(result.warnings()).anyMatch(warning -> warning.contains("shock"));
    }

    static Stream<Arguments> linearMethods() {
        return Stream.of(
                Arguments.of(TimeReversal.DEFAULT, 0.1, 0.06),
                Arguments.of(IterativeFit.DEFAULT.withIterations(6), 0, 0.04),
                Arguments.of(IterativeFit.DEFAULT.withRays(true), 0.1, 0.08));
    }

    @ParameterizedTest
    @MethodSource("linearMethods")
    @EnabledIfSystemProperty(named = "slow", matches = "true")
    void linearMethodsModelTheDensityAndRegainWhatIsAbsorbed(ImagingMethod method, double noise, double tolerance) {
        Grid grid = Grid.of(SQUARE, 41);
        Medium medium = everything(SQUARE).withoutBOverA().with(Absorption.of(inBody(SQUARE, 4, 6), 1.5));
        ScalarField truth = source(1, 0.17);
        Measurement data = Noise.uniform(noise, 1)
                .addTo(Simulation.of(grid, medium, truth).pressure(Sensors.ring(3.3e-3, 64), new TimeAxis(7e-6, 110)));
        Estimate estimate = method.run(data, medium, grid);
        assertThat(estimate.warnings()).isEmpty();
        assertThat(error(estimate, truth))
                .isLessThan(tolerance)
                .isLessThan(error(method.prepare(WATER, grid).withoutCheck().run(data), truth) / 3);
    }

    @Test
    void aMethodSaysWhichPartsItIgnores() {
        Grid grid = Grid.of(SQUARE, 25);
        Traces traces =
                Simulation.of(grid, WATER, source(1, 0.25)).pressure(Sensors.ring(3.3e-3, 32), new TimeAxis(5e-6, 50));
        assertThat(String.join(
                        "",
                        Backprojection.DEFAULT
                                .run(traces, everything(SQUARE), grid)
                                .warnings()))
                .contains("B/A", "density", "absorption")
                .doesNotContain("sound speed");
        assertThat(String.join(
                        "",
                        TimeReversal.DEFAULT
                                .run(traces, everything(SQUARE), grid)
                                .warnings()))
                .contains("B/A")
                .doesNotContain("density", "absorption");
    }
}
