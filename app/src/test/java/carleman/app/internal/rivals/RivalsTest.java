package carleman.app.internal.rivals;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import carleman.app.internal.report.HeatMap;
import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Interval;
import carleman.forward.Medium;
import carleman.forward.Noise;
import carleman.forward.Phantom;
import carleman.forward.ScalarField;
import carleman.forward.Sensors;
import carleman.forward.Simulation;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.numerics.internal.Kernels;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class RivalsTest {
    private static final Box BOX = Box.of(-1, 1, -1, 1);
    private static final Grid PIXELS = Grid.of(BOX, 49);
    private static final Medium UNIT = Medium.uniform(1);
    private static final Medium LENS =
            Medium.varying(ScalarField.of(p -> 1 + 0.1 * Math.exp(-8 * (p[0] * p[0] + p[1] * p[1]))), BOX);
    private static final Image TRUTH = Image.sampling(Phantom.GAUSSIANS.in(BOX), PIXELS);
    private static final Sensors RING = Sensors.ring(1.2, 120);
    private static final Traces TRACES = Simulation.of(TRUTH, UNIT).pressure(RING, new TimeAxis(4, 161));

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
        SensorOperator operator = SensorOperator.of(pixels, medium, sensors, new TimeAxis(2.5, 40));
        SplittableRandom random = new SplittableRandom(1);
        double[] x = random.doubles(pixels.size(), -1, 1).toArray();
        double[] y = random.doubles(40L * sensors.count(), -1, 1).toArray();
        double forward = Kernels.FASTEST.dot(y.length, operator.apply(x), 0, y, 0);
        assertThat(Kernels.FASTEST.dot(x.length, x, 0, operator.transpose(y), 0))
                .isCloseTo(forward, within(1e-10 * Math.abs(forward)));
    }

    @Test
    void allThreeRecoverASourceInsideARing() {
        assertThat(new Backprojection(TRACES).image(PIXELS, 1, false).relativeError(TRUTH))
                .isLessThan(0.01);
        assertThat(TimeReversal.reconstruct(TRACES, UNIT, PIXELS, done -> {}).relativeError(TRUTH))
                .isLessThan(0.05);
        assertThat(new ModelFit(30, false, 0)
                        .reconstruct(TRACES, UNIT, PIXELS, done -> {})
                        .image()
                        .relativeError(TRUTH))
                .isLessThan(0.01);
    }

    @Test
    void allThreeRecoverAVolumeInsideABox() {
        Grid grid = Grid.of(Box.of(-1, 1, -1, 1, -1, 1), 15);
        Image truth = Image.sampling(
                ScalarField.of(p -> Math.exp(-(Math.pow(p[0] - 0.1, 2) + p[1] * p[1] + p[2] * p[2]) / 0.12)), grid);
        Traces traces = Simulation.of(truth, UNIT)
                .cauchyData(grid, new TimeAxis(2.8, 41))
                .pressure();
        // The filter is exact on a sphere, but not on a cube.
        assertThat(new Backprojection(traces).image(grid, 1, false).relativeError(truth))
                .isLessThan(0.15);
        assertThat(TimeReversal.reconstruct(traces, UNIT, grid, done -> {}).relativeError(truth))
                .isLessThan(0.1);
        assertThat(new ModelFit(10, false, 0)
                        .reconstruct(traces, UNIT, grid, done -> {})
                        .image()
                        .relativeError(truth))
                .isLessThan(0.02);
    }

    @Test
    void aVariableSpeedIsModelled() {
        Traces traces = Simulation.of(TRUTH, LENS).pressure(RING, new TimeAxis(2.4, 81));
        double ignored = new ModelFit(8, false, 0)
                .reconstruct(traces, UNIT, PIXELS, done -> {})
                .image()
                .relativeError(TRUTH);
        assertThat(new ModelFit(8, false, 0)
                        .reconstruct(traces, LENS, PIXELS, done -> {})
                        .image()
                        .relativeError(TRUTH))
                .isLessThan(ignored / 5);
    }

    @Test
    void constraintsHelpOnANoisyHalfRing() {
        Traces half =
                Noise.gaussian(5, 1).addTo(TRACES.select(IntStream.range(0, 60).toArray()));
        ToDoubleFunction<ModelFit> error =
                fit -> fit.reconstruct(half, UNIT, PIXELS, done -> {}).image().relativeError(TRUTH);
        double nonnegative = error.applyAsDouble(new ModelFit(40, true, 0));
        assertThat(nonnegative).isLessThan(error.applyAsDouble(new ModelFit(40, false, 0)));
        assertThat(error.applyAsDouble(new ModelFit(40, true, 0.01))).isLessThan(nonnegative);
    }

    @Test
    void delayAndSumFindsAPointBelowALine() {
        Image point = Image.sampling(
                ScalarField.of(p -> Math.exp(-(Math.pow(p[0] - 0.25, 2) + Math.pow(p[1] + 0.125, 2)) / 0.006)), PIXELS);
        Traces traces = Simulation.of(point, UNIT)
                .pressure(Sensors.line(new double[] {-1, 1}, new double[] {1, 1}, 48), new TimeAxis(2.5, 121));
        assertThat(HeatMap.peak(new Backprojection(traces).image(PIXELS, 1, true)))
                .containsExactly(30, 21);
    }

    /** At a wrong speed the rim of a centred disc focuses into a spot, which sharpness would prefer. */
    @Test
    void autofocusIsNotMisledByARoundObject() {
        Grid grid = Grid.of(BOX, 81);
        Image disc = Image.sampling(ScalarField.of(p -> 1 - Math.tanh((Math.hypot(p[0], p[1]) - 0.12) / 0.035)), grid);
        Traces traces = Simulation.of(disc, UNIT)
                .pressure(Sensors.arc(new double[2], 1.6, 0, 0.04, 120), new TimeAxis(2.6, 201));
        Focus focus = Focus.search(traces, BOX, new Interval(0.88, 1.15), done -> {});
        assertThat(focus.speed()).isCloseTo(1, within(0.005));
        assertThat(focus.warnings()).isEmpty();
    }
}
