package carleman.forward;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import carleman.forward.Nonlinearity.Argument;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.special.BesselJ;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class SimulationTest {
    private static final double WIDTH = 0.15;

    private static ScalarField gaussian(double[] center, double width) {
        return ScalarField.of(p -> Math.exp(-Math.pow(distance(p, center) / width, 2)));
    }

    private static double distance(double[] a, double[] b) {
        return Math.sqrt(IntStream.range(0, a.length)
                .mapToDouble(i -> Math.pow(a[i] - b[i], 2))
                .sum());
    }

    /** The 2-D wave of the Gaussian, as a Hankel transform in which wavenumber k evolves as given. */
    private static double planarWave(double r, DoubleUnaryOperator evolution, boolean slope) {
        double sum = 0;
        double step = 0.02;
        for (double k = step / 2; k < 9 / WIDTH; k += step) {
            double radial = slope ? -k * BesselJ.value(1, k * r) : BesselJ.value(0, k * r);
            sum += WIDTH
                    * WIDTH
                    / 2
                    * Math.exp(-k * k * WIDTH * WIDTH / 4)
                    * evolution.applyAsDouble(k)
                    * radial
                    * k
                    * step;
        }
        return sum;
    }

    static Stream<Arguments> equations() {
        DoubleBinaryOperator free = (k, t) -> Math.cos(k * t);
        DoubleBinaryOperator massive = (k, t) -> Math.cos(Math.sqrt(k * k + 12) * t);
        DoubleBinaryOperator damped = (k, t) -> {
            double w = Math.sqrt(Math.abs(k * k - 1));
            return Math.exp(-t)
                    * (k > 1 ? Math.cos(w * t) + Math.sin(w * t) / w : Math.cosh(w * t) + Math.sinh(w * t) / w);
        };
        return Stream.of(
                Arguments.of("free", Nonlinearity.NONE, free, 1e-6),
                Arguments.of("Klein-Gordon", Nonlinearity.of(w -> -12 * w), massive, 1e-4),
                Arguments.of("damped", Nonlinearity.of(List.of(Argument.WT), a -> -2 * a[0]), damped, 1e-4));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("equations")
    void matchesExactPlanarWavesOnAWideBox(
            String name, Nonlinearity term, DoubleBinaryOperator evolution, double tolerance) {
        Grid grid = Grid.of(Box.of(2, 5, -1, 1), 61, 41);
        double[] center = {3.7, 0.1};
        TimeAxis time = new TimeAxis(2.4, 25);
        CauchyData data = Simulation.of(grid, Medium.uniform(1).with(term), gaussian(center, WIDTH))
                .cauchyData(grid, time);
        for (int side = 0; side < 4; side++) {
            for (int sample : new int[] {9, 13, 17, 24}) {
                int point = 25;
                double[][] on = grid.side(side);
                double[] x = {on[0][side < 2 ? 0 : point], on[1][side < 2 ? point : 0]};
                double r = distance(x, center);
                DoubleUnaryOperator now = k -> evolution.applyAsDouble(k, sample * time.step());
                double outward = (side % 2 * 2 - 1) * (x[side / 2] - center[side / 2]) / r;
                int at = point * time.samples() + sample;
                assertThat(data.dirichlet(side)[at]).as(name).isCloseTo(planarWave(r, now, false), within(tolerance));
                assertThat(data.neumann(side)[at])
                        .as(name)
                        .isCloseTo(outward * planarWave(r, now, true), within(20 * tolerance));
            }
        }
    }

    @Test
    void matchesTheExactWaveInSpaceAtSensorsOffTheGridInSiUnits() {
        double mm = 1e-3;
        Grid grid = Grid.of(Box.of(-mm, mm, -mm, mm, -0.8 * mm, 0.8 * mm), 33);
        double[] center = {0.1 * mm, 0, -0.05 * mm};
        Sensors sensors =
                Sensors.line(new double[] {1.11 * mm, -0.3 * mm, 0.2 * mm}, new double[] {0.2 * mm, 1.23 * mm, 0}, 3);
        TimeAxis time = new TimeAxis(1.1e-6, 23);
        Traces traces = Simulation.of(grid, Medium.uniform(1500), gaussian(center, 0.2 * mm))
                .pressure(sensors, time);
        for (int s = 0; s < 3; s++) {
            double r = sensors.distance(s, center);
            for (int i = 0; i < time.samples(); i++) {
                double out = r - 1500 * i * time.step();
                assertThat(traces.trace(s)[i])
                        .isCloseTo(out * Math.exp(-Math.pow(out / (0.2 * mm), 2)) / (2 * r), within(3e-5));
            }
        }
    }

    @Test
    void aVariableSpeedSetsTheTimeOfFlight() {
        Box box = Box.of(-1, 1, -1, 1);
        Medium medium = Medium.varying(ScalarField.of(p -> 1 + 0.2 * Math.exp(-Math.pow((p[0] - 0.5) / 0.2, 2))), box);
        TimeAxis time = new TimeAxis(1.2, 241);
        Sensors sensors = Sensors.at(new double[] {-1, 0}, new double[] {1, 0});
        Traces traces = Simulation.of(Grid.of(box, 65), medium, gaussian(new double[2], 0.08))
                .pressure(sensors, time);
        double gain = IntStream.range(0, 1000)
                .mapToDouble(i -> 1 - 1 / (1 + 0.2 * Math.exp(-Math.pow((i / 1000.0 - 0.5) / 0.2, 2))))
                .average()
                .orElseThrow();
        assertThat((peak(traces.trace(0)) - peak(traces.trace(1))) * time.step())
                .isCloseTo(gain, within(0.008));
    }

    private static int peak(double[] trace) {
        return IntStream.range(0, trace.length)
                .boxed()
                .max(Comparator.comparingDouble(i -> trace[i]))
                .orElseThrow();
    }

    @Test
    void aForcingInPositionAndTimeActsWhereAndWhenItShould() {
        // w = t^4 exp(-r²/a²) solves the equation with this G, from rest.
        double a2 = 0.09;
        Nonlinearity forcing = Nonlinearity.of(List.of(Argument.T, Argument.X, Argument.Y), v -> {
            double r2 = Math.pow(v[1] - 0.7, 2) + v[2] * v[2];
            return Math.exp(-r2 / a2) * (12 * v[0] * v[0] - Math.pow(v[0], 4) * (4 * r2 / a2 - 4) / a2);
        });
        Grid grid = Grid.of(Box.of(-1, 1, -1, 1), 33);
        CauchyData data = Simulation.of(grid, Medium.uniform(1).with(forcing), ScalarField.of(p -> 0))
                .cauchyData(grid, new TimeAxis(1, 101));
        assertThat(data.dirichlet(1)[16 * 101 + 100]).isCloseTo(Math.exp(-1), withinPercentage(0.1));
    }

    @Test
    void reportsTheTimeOfABlowUp() {
        // Inside a wide plateau of height 4, w'' = w³ blows up at 1.854 / 4.
        Grid grid = Grid.of(Box.of(-1, 1, -1, 1), 33);
        ScalarField plateau = ScalarField.of(p -> 2 * (1 - Math.tanh((Math.hypot(p[0], p[1]) - 0.75) / 0.08)));
        Simulation simulation = Simulation.of(grid, Medium.uniform(1).with(Nonlinearity.of(w -> w * w * w)), plateau);
        assertThatThrownBy(() -> simulation.cauchyData(grid, new TimeAxis(1, 21)))
                .isInstanceOfSatisfying(
                        BlowUpException.class, e -> assertThat(e.time()).isCloseTo(0.4635, within(0.02)));
    }

    @Test
    void smoothsOnlyASourceWithJumps() {
        Grid grid = Grid.of(Box.of(-1, 1, -1, 1), 65);
        ScalarField disc = ScalarField.of(p -> Math.hypot(p[0], p[1]) < 0.4 ? 1 : 0);
        assertThat(Simulation.of(grid, Medium.uniform(1), disc).smoothedFraction())
                .isBetween(0.05, 0.2);
        assertThat(Simulation.of(grid, Medium.uniform(1), gaussian(new double[2], 0.05))
                        .smoothedFraction())
                .isZero();
    }

    @Test
    void refusesAHugeGridBeforeAllocating() {
        Grid grid = Grid.of(Box.of(-1, 1, -1, 1), 33);
        Simulation simulation = Simulation.of(grid, Medium.uniform(1500), gaussian(new double[2], WIDTH));
        assertThatThrownBy(() -> simulation.cauchyData(grid, new TimeAxis(100, 10)))
                .hasMessageContaining("Check the units");
        Simulation nonlinear =
                Simulation.of(grid, Medium.uniform(1).with(Nonlinearity.of(w -> -w)), gaussian(new double[2], WIDTH));
        assertThatThrownBy(() -> nonlinear.pressure(Sensors.ring(5000, 3), new TimeAxis(6000, 10)))
                .hasMessageContaining("GB of memory");
    }
}
