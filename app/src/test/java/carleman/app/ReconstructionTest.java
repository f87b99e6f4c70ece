package carleman.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import carleman.app.internal.testing.Cli;
import carleman.forward.Box;
import carleman.forward.CauchyData;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Medium;
import carleman.forward.Noise;
import carleman.forward.Nonlinearity;
import carleman.forward.Nonlinearity.Argument;
import carleman.forward.Phantom;
import carleman.forward.ScalarField;
import carleman.forward.Sensors;
import carleman.forward.Simulation;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.Frames;
import carleman.numerics.internal.Tensors;
import carleman.solver.CarlemanWeight;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class ReconstructionTest {
    private static final Box SQUARE = Box.of(-1, 1, -1, 1);
    private static final Grid GRID = Grid.of(SQUARE, 49);
    private static final Medium UNIT = Medium.uniform(1);
    private static final Medium CUBIC = UNIT.with(Nonlinearity.of(w -> -w * w * w));

    private static ScalarField blobs(Box box, double height) {
        return points -> Arrays.stream(Phantom.GAUSSIANS.in(box).sample(points))
                .map(v -> height * v)
                .toArray();
    }

    private static CauchyData simulate(Grid grid, Medium medium, double height) {
        double duration = 1.45 * grid.box().halfDiagonal() / medium.backgroundSpeed();
        return Simulation.of(grid, medium, blobs(grid.box(), height))
                .cauchyData(grid, new TimeAxis(duration, 2 * Collections.max(grid.counts())));
    }

    private static double error(Result result, double height) {
        Grid pixels = result.image().grid();
        return result.image().relativeError(Image.sampling(blobs(pixels.box(), height), pixels));
    }

    static Stream<Arguments> problems() {
        Box far = Box.of(0.04, 0.06, -0.13, -0.11);
        double rate = 1500 / 0.01;
        Nonlinearity mixed = Nonlinearity.of(
                List.of(Argument.WT, Argument.X, Argument.WY, Argument.T, Argument.W),
                v -> -rate * v[0] * (v[1] / 0.05)
                        + 0.5 * rate * rate * 0.01 * v[2] * Math.cos(rate * v[3]) * Math.tanh(v[4]));
        return Stream.of(
                Arguments.of("square", GRID, UNIT, 2e-4),
                Arguments.of("wide", Grid.of(Box.of(-2, 2, 0, 2), 96, 50), UNIT, 2e-4),
                Arguments.of("tall and cubic", Grid.of(Box.of(0, 2, 0, 4), 49, 97), CUBIC, 3e-3),
                Arguments.of("damped", GRID, UNIT.with(Nonlinearity.of(List.of(Argument.WT), v -> -2 * v[0])), 3e-3),
                Arguments.of(
                        "every argument, in SI units",
                        Grid.of(far, 49),
                        Medium.uniform(1500).with(mixed),
                        3e-3),
                Arguments.of("a 15 % lens", GRID, lens().with(CUBIC.nonlinearity()), 3e-3));
    }

    private static Medium lens() {
        return Medium.varying(
                ScalarField.of(p -> 1 + 0.15 * Math.exp(-Math.pow((p[0] * p[0] + p[1] * p[1]) / 0.3, 2))), SQUARE);
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("problems")
    void recoversTheSourceWithDefaults(String name, Grid grid, Medium medium, double tolerance) {
        Result result = Reconstruction.of(medium, Grid.of(grid.box(), 40, 33)).run(simulate(grid, medium, 3));
        assertThat(error(result, 3)).as(name).isLessThan(tolerance);
        assertThat(result.trusted()).isTrue();
        assertThat(result.warnings()).isEmpty();
    }

    @Test
    void recoversAVolumeOfUnequalSidesUnderAGradientTerm() {
        Cli.assumeSlowTests();
        Grid grid = Grid.of(Box.of(-1, 1, -0.9, 0.9, 0, 1.6), 21, 19, 17);
        Medium medium = UNIT.with(Nonlinearity.of(List.of(Argument.W, Argument.WZ), v -> v[0] * v[1]));
        Image source = Image.sampling(
                ScalarField.of(p ->
                        2 * Math.exp(-(Math.pow(p[0] - 0.2, 2) + p[1] * p[1] + Math.pow(p[2] - 0.8, 2)) / 0.07)),
                grid);
        Result result = Reconstruction.of(medium, grid)
                .run(Simulation.of(source, medium).cauchyData(grid, new TimeAxis(1.9, 41)));
        assertThat(result.image().relativeError(source)).isLessThan(2e-3);
        assertThat(result.trusted()).isTrue();
    }

    @Test
    void noSizeAmplifiesNoise() {
        CauchyData data = Noise.uniform(0.1, 3).addTo(simulate(Grid.of(SQUARE, 97), UNIT, 1));
        SplittableRandom random = new SplittableRandom(11);
        for (int trial = 0; trial < 25; trial++) {
            double window = random.nextDouble(1.4, 2);
            Settings settings = Settings.DEFAULT
                    .withDegree(random.nextInt(45, 90))
                    .withModes((int) (random.nextDouble(45, 90) * window / 2))
                    .withWindow(window);
            Result result = Reconstruction.of(UNIT, GRID).with(settings).run(data);
            assertThat(error(result, 1)).as("trial " + trial).isLessThan(0.02);
            assertThat(result.chosen().linearSteps()).isLessThan(30);
            assertThat(result.warnings()).isEmpty();
        }
    }

    @Test
    void theResultDoesNotDependOnTheThreads() throws Exception {
        CauchyData data = simulate(GRID, CUBIC, 3);
        Reconstruction reconstruction = Reconstruction.of(CUBIC, GRID)
                .with(Settings.DEFAULT.withDegree(90).withModes(40).withVerdict(false));
        List<double[]> images = new ArrayList<>();
        for (int threads : new int[] {1, 7}) {
            ForkJoinPool pool = new ForkJoinPool(threads);
            images.add(
                    pool.submit(() -> reconstruction.run(data).image().values()).get());
            pool.shutdown();
        }
        assertThat(images.get(0)).isEqualTo(images.get(1));
    }

    @Test
    void aSeriesGivesEachFrameItsOwnImageEvenAfterABlankOne() {
        Series series = Reconstruction.of(UNIT, GRID).series();
        assertThat(series.run(simulate(GRID, UNIT, 0)).warnings()).anyMatch(w -> w.contains("zero everywhere"));
        for (double height : new double[] {1, -4}) {
            assertThat(error(series.run(simulate(GRID, UNIT, height)), height)).isLessThan(2e-4);
        }
    }

    @Test
    void aRealWeightIsAppliedAndItsRatioStated() {
        CauchyData data = simulate(GRID, CUBIC, 3);
        Result flat = Reconstruction.of(CUBIC, GRID).run(data);
        Result weighted = Reconstruction.of(CUBIC, GRID)
                .with(Settings.DEFAULT.withWeight(CarlemanWeight.of(4, 1, 0, -2.5)))
                .run(data);
        assertThat(flat.chosen().weightRatio()).isCloseTo(1, within(1e-8));
        assertThat(weighted.chosen().weightRatio())
                .isCloseTo(Math.exp(8 / 1.5 - 8 / Math.hypot(1, 3.5)), withinPercentage(1e-6));
        assertThat(weighted.image().relativeError(flat.image())).isBetween(1e-7, 3e-3);
    }

    @Test
    void theCutOffActsOnlyAboveItsBound() {
        CauchyData data = simulate(GRID, CUBIC, 3);
        Settings once = Settings.DEFAULT.withRemedies(false);
        assertThat(error(
                        Reconstruction.of(CUBIC, GRID)
                                .with(once.withCutoff(100))
                                .run(data),
                        3))
                .isLessThan(3e-3);
        assertThat(error(
                        Reconstruction.of(CUBIC, GRID)
                                .with(once.withCutoff(0.1))
                                .run(data),
                        3))
                .isGreaterThan(0.01);
    }

    @Test
    void theWrongEquationIsNotTrusted() {
        Cli.assumeLongTests();
        CauchyData data = simulate(GRID, UNIT.with(Nonlinearity.of(w -> -12 * Math.sin(w))), 3);
        Result wrong = Reconstruction.of(UNIT.with(Nonlinearity.of(w -> 12 * Math.sin(w))), GRID)
                .run(data);
        assertThat(wrong.trusted()).isFalse();
        assertThat(wrong.attempts()).hasSizeGreaterThan(2);
        assertThat(wrong.warnings()).anyMatch(w -> w.contains("Likely causes"));
        Result linear = Reconstruction.of(UNIT, GRID).run(data);
        assertThat(linear.trusted()).isFalse();
        assertThat(linear.warnings()).anyMatch(w -> w.contains("misfit is large"));
    }

    @Test
    void warnsOfAShortRecordASourceOnTheBoundaryAndALimitedView() {
        Reconstruction reconstruction = Reconstruction.of(UNIT, GRID);
        Simulation inside = Simulation.of(GRID, UNIT, blobs(SQUARE, 1));
        Simulation touching = Simulation.of(
                GRID, UNIT, ScalarField.of(p -> Math.exp(-(Math.pow(p[0] - 0.85, 2) + p[1] * p[1]) / 0.03)));
        Result brief = reconstruction.run(Noise.uniform(0.05, 1).addTo(inside.cauchyData(GRID, new TimeAxis(0.7, 50))));
        assertThat(brief.warnings()).anyMatch(w -> w.contains("too short"));
        // Near the sides, the half of the wave that travels outwards arrives in time.
        Image truth = Image.sampling(blobs(SQUARE, 1), GRID);
        double[] outer = ScalarField.of(p -> Tensors.maxAbs(p) > 0.45 ? 1 : 0).sample(GRID.coordinates());
        assertThat(Image.of(GRID, Tensors.multiply(brief.image().values().clone(), outer))
                        .relativeError(
                                Image.of(GRID, Tensors.multiply(truth.values().clone(), outer))))
                .isLessThan(0.5);
        assertThat(Tensors.maxAbs(brief.image().values())).isLessThan(Tensors.maxAbs(truth.values()));
        assertThat(reconstruction
                        .run(touching.cauchyData(GRID, new TimeAxis(2, 100)))
                        .warnings())
                .anyMatch(w -> w.contains("touches the boundary"));
        Traces arc = inside.pressure(Sensors.arc(new double[2], 1.5, 0, 0.04, 110), new TimeAxis(3, 150));
        assertThat(reconstruction.run(arc).warnings()).anyMatch(w -> w.contains("Limited view"));
    }

    @Test
    void reconstructsAWindowOffTheCentreOfARing() {
        Simulation simulation = Simulation.of(GRID, UNIT, blobs(SQUARE, 1));
        Traces traces = simulation.pressure(
                Sensors.arc(new double[] {0.3, 0.2}, 2.2, 0, Math.PI / 80, 160), new TimeAxis(4.5, 200));
        Result result = Reconstruction.of(UNIT, GRID).run(traces);
        assertThat(error(result, 1)).isLessThan(2e-3);
        assertThat(result.warnings()).isEmpty();
    }

    @Test
    void namesAnotherMethodForALine() {
        Traces line = Simulation.of(GRID, UNIT, blobs(SQUARE, 1))
                .pressure(Sensors.line(new double[] {-1, 1}, new double[] {1, 1}, 32), new TimeAxis(2, 50));
        assertThatThrownBy(() -> Reconstruction.of(UNIT, GRID).run(line)).hasMessageContaining("backprojection");
    }

    @Test
    void aShortRecordRaisesEpsilonUnlessThatWasSet() {
        CauchyData brief = Simulation.of(GRID, UNIT, blobs(SQUARE, 1)).cauchyData(GRID, new TimeAxis(0.7, 50));
        Reconstruction reconstruction = Reconstruction.of(UNIT, GRID);
        assertThat(reconstruction.run(brief).chosen().settings().epsilon()).isEqualTo(2e-3);
        assertThat(reconstruction
                        .with(Settings.DEFAULT.withEpsilon(Settings.DEFAULT.epsilon()))
                        .run(brief)
                        .chosen()
                        .settings()
                        .epsilon())
                .isEqualTo(1e-10);
    }

    @Test
    void anOverflowIsNeverTrusted() {
        CauchyData data = simulate(GRID, UNIT, 1);
        Result result = Reconstruction.of(UNIT, GRID)
                .with(Settings.DEFAULT.withRho(1e308))
                .run(data);
        assertThat(result.trusted()).isFalse();
        assertThat(result.chosen().convergence().settled()).isFalse();
        assertThat(result.warnings()).singleElement().asString().contains("overflowed");
        assertThatThrownBy(() -> CarlemanMethod.DEFAULT.run(Frames.scaled(1e160, data), CUBIC, GRID))
                .hasMessageContaining("another unit");
    }
}
