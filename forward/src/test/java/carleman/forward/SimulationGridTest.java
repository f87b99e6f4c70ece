package carleman.forward;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import carleman.numerics.internal.PeriodicGrid;
import carleman.numerics.internal.Tensors;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The absorbing layer and the far field, against the padded grid, which is exact. */
class SimulationGridTest {
    private static final Box BOX = Box.of(-5e-3, 5e-3, -4e-3, 4e-3);
    private static final Grid GRID = Grid.of(BOX, 31, 25);
    private static final Image SOURCE = Image.sampling(ScalarField.of(p -> 1e6 * bump(p, 1e-3, 0.9e-3)), GRID);
    private static final Medium WATER = Medium.uniform(1500);
    private static final Medium TISSUE = Medium.varying(ScalarField.of(p -> 1500 + 80 * bump(p, 0, 1.5e-3)), BOX)
            .withDensity(Property.varying(ScalarField.of(p -> 1000 + 100 * bump(p, -1e-3, 1.2e-3)), BOX))
            .with(Absorption.of(Property.uniform(1), 1.3));

    private static double bump(double[] p, double x, double width) {
        return Math.exp(-((p[0] - x) * (p[0] - x) + p[1] * p[1]) / (width * width));
    }

    private static SimulationGrid arena(Medium medium, Sensors sensors, TimeAxis time) {
        return SimulationGrid.of(
                SampledSource.exactly(SOURCE), medium, List.of(sensors.coordinates(0), sensors.coordinates(1)), time);
    }

    private static double[] on(SimulationGrid arena, Medium medium, Sensors sensors, TimeAxis time) {
        TraceRecorder recorder = new TraceRecorder(arena.space(), sensors, time, new double[0][]);
        TimeIntegrator propagation = new TimeIntegrator(arena, medium);
        double[] initial = SampledSource.exactly(SOURCE).spectrum(arena.space());
        propagation.run(initial, time, propagation.substeps(initial, time), recorder);
        return recorder.traces().values();
    }

    private static SimulationGrid padded(int points) {
        double h = GRID.spacing(0);
        return new SimulationGrid(
                new PeriodicGrid(
                        new double[] {-points * h / 2, -points * h / 2}, new double[] {h, h}, new int[] {points, points
                        }),
                false);
    }

    private static double difference(double[] actual, double[] expected) {
        return Tensors.norm(Tensors.sum(actual, -1, expected)) / Tensors.norm(expected);
    }

    static Stream<Arguments> media() {
        return Stream.of(
                Arguments.of("water", WATER, 2e-4),
                Arguments.of("tissue", TISSUE.withBOverA(Property.uniform(7)), 3e-3),
                Arguments.of("cubic", WATER.with(Nonlinearity.of(w -> -0.5 * w * w * w)), 0.01));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("media")
    void nothingComesBackFromTheLayer(String name, Medium medium, double tolerance) {
        Sensors sensors = Sensors.onBoundary(Grid.of(BOX, 5));
        SimulationGrid tight = arena(medium, sensors, new TimeAxis(1e-3, 5000));
        assertThat(tight.layered()).isTrue();
        TimeAxis time = new TimeAxis(14e-6, 85);
        assertThat(difference(on(tight, medium, sensors, time), on(padded(108), medium, sensors, time)))
                .as(name)
                .isLessThan(tolerance);
    }

    @Test
    void aTermThatAFaintWaveStillFeelsGetsNoLayer() {
        for (Nonlinearity term : List.of(
                Nonlinearity.of(w -> -1e12 * Math.sin(w)),
                Nonlinearity.of(List.of(Nonlinearity.Argument.X), a -> a[0]))) {
            assertThat(arena(WATER.with(term), Sensors.ring(4e-3, 3), new TimeAxis(200e-6, 1201))
                            .layered())
                    .isFalse();
        }
    }

    @Test
    @EnabledIfSystemProperty(named = "slow", matches = "true")
    void aNonlinearWaveDoesNotDriftInTheLayer() {
        List<String> warnings = new ArrayList<>();
        double[] trace = Simulation.of(SOURCE, WATER.with(Nonlinearity.of(w -> -2 * w * w * w)))
                .reportingTo(warnings::add)
                .pressure(Sensors.ring(4e-3, 1), new TimeAxis(80e-6, 401))
                .trace(0);
        assertThat(warnings).singleElement().asString().contains("G ends there");
        // The impulse that G gives leaves a tail that falls as 1/t.
        assertThat(trace[400] / trace[200]).isCloseTo(0.5, within(0.1));
    }

    @Test
    void aLongRecordStaysQuietOnAGridThatDoesNotGrow() {
        Sensors sensors = Sensors.ring(4e-3, 3);
        TimeAxis time = new TimeAxis(100e-6, 401);
        assertThat(arena(WATER, sensors, time).space().shape())
                .isEqualTo(
                        arena(WATER, sensors, new TimeAxis(1e-3, 4001)).space().shape());
        double[] trace = Simulation.of(SOURCE, WATER).pressure(sensors, time).trace(0);
        // The tail of a 2-D wave is −∫p / 2πc²t².
        double tail = -1e6 * 0.81e-6 / (2 * Math.pow(1500 * time.duration(), 2));
        assertThat(trace[400]).isCloseTo(tail, within(1e-4 * Tensors.maxAbs(trace)));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void distantSensorsNeedNoGrid(boolean tissue) {
        Medium medium = tissue ? TISSUE : WATER;
        Sensors sensors = Sensors.at(new double[] {14e-3, 3e-3}, new double[] {-9e-3, -15e-3}, new double[] {0, 12e-3});
        TimeAxis time = new TimeAxis(18e-6, 61);
        assertThat(FarField.of(SampledSource.exactly(SOURCE), medium, sensors, time))
                .isPresent();
        assertThat(difference(
                        Simulation.of(SOURCE, medium).pressure(sensors, time).values(),
                        on(padded(160), medium, sensors, time)))
                .isLessThan(tissue ? 5e-3 : 5e-4);
    }

    @Test
    void aMediumThatVariesOutToTheSensorsKeepsItsGrid() {
        Medium graded = Medium.varying(ScalarField.of(p -> 1500 + 5e3 * p[0]), BOX);
        assertThat(FarField.of(SampledSource.exactly(SOURCE), graded, Sensors.ring(30e-3, 8), new TimeAxis(1e-5, 50)))
                .isEmpty();
    }
}
