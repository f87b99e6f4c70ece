package carleman.reduction.internal.sensors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Medium;
import carleman.forward.Phantom;
import carleman.forward.Sensors;
import carleman.forward.Simulation;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.Points;
import carleman.forward.internal.sensors.RoundLayout;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.numerics.internal.MatrixCache;
import carleman.numerics.internal.MemoryMatrixCache;
import carleman.numerics.internal.Tensors;
import carleman.reduction.KlibanovBasis;
import carleman.reduction.internal.PhiSettings;
import carleman.reduction.internal.ReducedSystem;
import carleman.reduction.internal.Resolution;
import carleman.reduction.internal.SpaceTimeWeight;
import carleman.reduction.internal.ball.BallDiscretisation;
import carleman.reduction.internal.ball.PressureDiscretisation;
import carleman.solver.CarlemanWeight;
import carleman.solver.internal.Contraction;
import carleman.solver.internal.MinimiserOutput;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Continues the exact wave of a Gaussian in 3-D, and the simulated one in 2-D. */
class BallTransferTest {
    private static final PhiSettings FLAT = new PhiSettings(
            CarlemanWeight.PAPER,
            SpaceTimeWeight.FLAT,
            2,
            1e-8,
            Double.POSITIVE_INFINITY,
            Double.POSITIVE_INFINITY,
            new Contraction(1e-5, 0, 1, false, 1),
            false);

    private static final Medium WATER = Medium.uniform(1.5);
    private static final double[] CENTER = {0.4, -0.2, 1};
    private static final double[] SOURCE = {0.55, -0.3, 1.1};

    private static double wave(double distance, double time) {
        DoubleUnaryOperator odd = s -> s * Math.exp(-s * s / 0.05);
        return (odd.applyAsDouble(distance - 1.5 * time) + odd.applyAsDouble(distance + 1.5 * time)) / (2 * distance);
    }

    /** Returns the wave at sensors that are moved outward by a fraction of the radius. */
    private static double[] exact(Sensors sensors, TimeAxis time, double shift) {
        double[] values = new double[sensors.count() * time.samples()];
        Arrays.setAll(values, i -> {
            double[] position = sensors.position(i / time.samples());
            double[] moved = Tensors.sum(position, shift, Points.between(CENTER, position));
            return wave(Tensors.norm(Points.between(SOURCE, moved)), i % time.samples() * time.step());
        });
        return values;
    }

    private static Traces continued(Traces traces, double band) {
        RoundLayout layout = (RoundLayout) SensorLayout.of(traces.sensors());
        return new BallTransfer(RoundArray.of(layout), InwardSampling.of(layout, traces.time(), 1, WATER, 1.1, band))
                .apply(traces)
                .data();
    }

    private static double difference(double[] actual, double[] expected) {
        return Tensors.norm(Tensors.sum(actual, -1, expected)) / Tensors.norm(expected);
    }

    static Stream<Sensors> spheres() {
        Sensors even = Sensors.bowl(CENTER, 2, 2 * Math.PI, 400);
        double[][] latitudes = IntStream.range(0, 16 * 32)
                .mapToObj(i -> {
                    double polar = Math.PI * (Math.floorDiv(i, 32) + 0.5) / 16;
                    double azimuth = Math.PI * (i % 32) / 16;
                    double[] unit = {
                        Math.sin(polar) * Math.cos(azimuth), Math.sin(polar) * Math.sin(azimuth), Math.cos(polar)
                    };
                    return Tensors.sum(CENTER, 1.6, unit);
                })
                .toArray(double[][]::new);
        return Stream.of(
                even,
                even.select(IntStream.range(0, 400).filter(s -> s % 67 != 3).toArray()),
                Sensors.at(latitudes));
    }

    @ParameterizedTest
    @MethodSource("spheres")
    void aSphereGivesTheCauchyDataOfABall(Sensors sensors) {
        TimeAxis time = new TimeAxis(2.4, 121);
        Traces data = continued(Traces.of(sensors, time, exact(sensors, time, 0)), 36);
        double[] slope = Tensors.scaled(
                5e4,
                Tensors.sum(exact(data.sensors(), data.time(), 1e-5), -1, exact(data.sensors(), data.time(), -1e-5)));
        assertThat(difference(data.values(), exact(data.sensors(), data.time(), 0)))
                .isLessThan(2e-3);
        assertThat(difference(data.normalDerivative().orElseThrow(), slope)).isLessThan(2e-3);
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("carleman.reduction.internal.sensors.ContinuationTest#rings")
    void aRingGivesTheCauchyDataOfADisc(String name, Sensors sensors, double tolerance) {
        Box box = Box.of(-0.6, 1.4, -1.2, 0.8);
        Simulation simulation = Simulation.of(Grid.of(box, 49), WATER, Phantom.GAUSSIANS.in(box));
        Traces data = continued(simulation.pressure(sensors, new TimeAxis(2.6, 201)), 85);
        Traces expected = simulation.cauchyData(data.sensors(), box.center(), data.time());
        assertThat(difference(data.values(), expected.values())).as(name).isLessThan(tolerance);
        assertThat(difference(
                        data.normalDerivative().orElseThrow(),
                        expected.normalDerivative().orElseThrow()))
                .as(name)
                .isLessThan(2 * tolerance);
    }

    @ParameterizedTest
    @MethodSource("spheres")
    void theMatricesOfEachOrderSolveASphereAsItsCauchyDataDo(Sensors sensors) {
        TimeAxis time = new TimeAxis(2.4, 121);
        assertSolvedAlike(Traces.of(sensors, time, exact(sensors, time, 0)), 24, 1e-3);
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("carleman.reduction.internal.sensors.ContinuationTest#rings")
    @EnabledIfSystemProperty(named = "slow", matches = "true")
    void theMatricesOfEachOrderSolveARingAsItsCauchyDataDo(String name, Sensors sensors, double tolerance) {
        Box box = Box.of(-0.6, 1.4, -1.2, 0.8);
        Simulation simulation = Simulation.of(Grid.of(box, 49), WATER, Phantom.GAUSSIANS.in(box));
        // The first rate is close to the band, and the second is worth resampling.
        for (int samples : new int[] {131, 501}) {
            assertSolvedAlike(simulation.pressure(sensors, new TimeAxis(2.6, samples)), 85, 1e-4);
        }
    }

    @Test
    void aSetupThatIsKeptServesAnotherSpeedAndChangesNoBit() {
        Box box = Box.of(-0.7, 0.7, -0.7, 0.7);
        Traces traces = Simulation.of(Grid.of(box, 25), WATER, Phantom.GAUSSIANS.in(box))
                .pressure(Sensors.ring(1.2, 48), new TimeAxis(2.6, 131));
        MatrixCache cache = new MemoryMatrixCache(100_000_000);
        ReducedSystem first = system(traces, 1.5, cache);
        for (double speed : new double[] {1.52, 1.5, 1.48}) {
            ReducedSystem kept = system(traces, speed, cache);
            assertThat(kept.modes()).isSameAs(first.modes());
            assertThat(solved(kept)).isEqualTo(solved(system(traces, speed, new MatrixCache())));
        }
        MatrixCache tooSmall = new MemoryMatrixCache(1000);
        assertThat(system(traces, 1.5, tooSmall).modes())
                .isNotSameAs(system(traces, 1.5, tooSmall).modes());
    }

    private static ReducedSystem system(Traces traces, double speed, MatrixCache cache) {
        Medium medium = Medium.uniform(speed);
        RoundLayout layout = (RoundLayout) SensorLayout.of(traces.sensors());
        ContinuedPressure pressure = new BallTransfer(
                        RoundArray.of(layout), InwardSampling.of(layout, traces.time(), 1, medium, 1.2, 30))
                .apply(traces);
        return new PressureDiscretisation(medium, new BallDiscretisation(medium), cache)
                .project(pressure, KlibanovBasis.of(24, 1.6), new Resolution(30, 24, 1.6), FLAT);
    }

    private static double[] solved(ReducedSystem system) {
        return system.solveLinear(system.basisAt(0), done -> {}).combination();
    }

    /** The stated speed is too high by 2 %, so that there is a misfit to compare. */
    private static void assertSolvedAlike(Traces traces, int degree, double tolerance) {
        Medium medium = Medium.uniform(1.53);
        RoundLayout layout = (RoundLayout) SensorLayout.of(traces.sensors());
        ContinuedPressure pressure = new BallTransfer(
                        RoundArray.of(layout), InwardSampling.of(layout, traces.time(), 1, medium, 1.2, degree))
                .apply(traces);
        Resolution resolution = new Resolution(degree, (int) (0.8 * degree), 1.6);
        KlibanovBasis basis = KlibanovBasis.of(resolution.modes(), resolution.window());
        BallDiscretisation general = new BallDiscretisation(medium);
        ReducedSystem expected = general.project(pressure.data(), basis, resolution, FLAT);
        ReducedSystem actual = new PressureDiscretisation(medium, general, new MatrixCache())
                .project(pressure, basis, resolution, FLAT);

        MinimiserOutput ofData = expected.solveLinear(expected.basisAt(0), done -> {});
        MinimiserOutput ofPressure = actual.solveLinear(actual.basisAt(0), done -> {});
        double[][] pixels = Grid.of(layout.square(1), 21).coordinates();
        assertThat(difference(
                        actual.field(ofPressure.combination()).sample(pixels),
                        expected.field(ofData.combination()).sample(pixels)))
                .isLessThan(tolerance);
        assertThat(ofPressure.neumannMisfit()).isCloseTo(ofData.neumannMisfit(), withinPercentage(10));
    }
}
