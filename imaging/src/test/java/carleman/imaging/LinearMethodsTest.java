package carleman.imaging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Interval;
import carleman.forward.Measurement;
import carleman.forward.Medium;
import carleman.forward.Noise;
import carleman.forward.Phantom;
import carleman.forward.ScalarField;
import carleman.forward.Sensors;
import carleman.forward.Simulation;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.Frames;
import carleman.numerics.internal.Tensors;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

class LinearMethodsTest {
    private static final Box BOX = Box.of(-1, 1, -1, 1);
    private static final Grid PIXELS = Grid.of(BOX, 49);
    private static final Medium UNIT = Medium.uniform(1);
    private static final Medium LENS =
            Medium.varying(ScalarField.of(p -> 1 + 0.1 * Math.exp(-8 * (p[0] * p[0] + p[1] * p[1]))), BOX);
    private static final Image TRUTH = Image.sampling(Phantom.GAUSSIANS.in(BOX), PIXELS);
    private static final Sensors RING = Sensors.ring(1.2, 120);
    private static final Traces TRACES = Simulation.of(TRUTH, UNIT).pressure(RING, new TimeAxis(4, 161));

    @Test
    void allThreeRecoverASourceInsideARing() {
        assertThat(Backprojection.DEFAULT.run(TRACES, UNIT, PIXELS).image().relativeError(TRUTH))
                .isLessThan(0.01);
        assertThat(TimeReversal.DEFAULT.run(TRACES, UNIT, PIXELS).image().relativeError(TRUTH))
                .isLessThan(0.05);
        assertThat(IterativeFit.DEFAULT
                        .withIterations(30)
                        .run(TRACES, UNIT, PIXELS)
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
        assertThat(Backprojection.DEFAULT.run(traces, UNIT, grid).image().relativeError(truth))
                .isLessThan(0.15);
        assertThat(TimeReversal.DEFAULT.run(traces, UNIT, grid).image().relativeError(truth))
                .isLessThan(0.1);
        assertThat(IterativeFit.DEFAULT
                        .withIterations(10)
                        .run(traces, UNIT, grid)
                        .image()
                        .relativeError(truth))
                .isLessThan(0.02);
    }

    @Test
    @EnabledIfSystemProperty(named = "slow", matches = "true")
    void aVariableSpeedIsModelled() {
        Traces traces = Simulation.of(TRUTH, LENS).pressure(RING, new TimeAxis(2.4, 81));
        double ignored = IterativeFit.DEFAULT
                .withIterations(8)
                .run(traces, UNIT, PIXELS)
                .image()
                .relativeError(TRUTH);
        assertThat(IterativeFit.DEFAULT
                        .withIterations(8)
                        .run(traces, LENS, PIXELS)
                        .image()
                        .relativeError(TRUTH))
                .isLessThan(ignored / 5);
    }

    @Test
    void constraintsHelpOnANoisyHalfRing() {
        Traces half =
                Noise.gaussian(5, 1).addTo(TRACES.select(IntStream.range(0, 60).toArray()));
        ToDoubleFunction<IterativeFit> error =
                fit -> fit.run(half, UNIT, PIXELS).image().relativeError(TRUTH);
        double nonnegative =
                error.applyAsDouble(IterativeFit.DEFAULT.withIterations(40).withNonnegative(true));
        assertThat(nonnegative)
                .isLessThan(error.applyAsDouble(
                        IterativeFit.DEFAULT.withIterations(40).withReweighting(false)));
        assertThat(error.applyAsDouble(IterativeFit.DEFAULT
                        .withIterations(40)
                        .withNonnegative(true)
                        .withTotalVariation(0.01)))
                .isLessThan(nonnegative);
    }

    @Test
    void delayAndSumFindsAPointBelowALine() {
        Image point = Image.sampling(
                ScalarField.of(p -> Math.exp(-(Math.pow(p[0] - 0.25, 2) + Math.pow(p[1] + 0.125, 2)) / 0.006)), PIXELS);
        Traces traces = Simulation.of(point, UNIT)
                .pressure(Sensors.line(new double[] {-1, 1}, new double[] {1, 1}, 48), new TimeAxis(2.5, 121));
        Estimate estimate = Backprojection.DEFAULT
                .with(DelayAndSum.PLAIN)
                .withEnvelope(true)
                .run(traces, UNIT, PIXELS);
        assertThat(estimate.image().at(30, 21))
                .isEqualTo(Tensors.maxAbs(estimate.image().values()));
        assertThat(estimate.isQuantitative()).isFalse();
    }

    /** At a wrong speed the rim of a centred disc focuses into a spot, which sharpness would prefer. */
    @Test
    void autofocusIsNotMisledByARoundObject() {
        Grid grid = Grid.of(BOX, 81);
        Image disc = Image.sampling(ScalarField.of(p -> 1 - Math.tanh((Math.hypot(p[0], p[1]) - 0.12) / 0.035)), grid);
        Traces traces = Simulation.of(disc, UNIT)
                .pressure(Sensors.arc(new double[2], 1.6, 0, 0.04, 120), new TimeAxis(2.6, 201));
        Autofocus focus = Autofocus.search(List.of(traces), BOX, new Interval(0.88, 1.15), done -> {});
        assertThat(focus.speed()).isCloseTo(1, within(0.005));
        assertThat(focus.warnings()).isEmpty();
        List<Measurement> blankFirst = List.of(Frames.scaled(0, traces), traces);
        assertThat(Autofocus.search(blankFirst, BOX, new Interval(0.88, 1.15)).speed())
                .isEqualTo(focus.speed());
    }

    @Test
    void aModelThatIsTooCoarseSaysSo() {
        assertThat(IterativeFit.DEFAULT
                        .withIterations(3)
                        .withSpacing(0.25)
                        .run(TRACES, UNIT, PIXELS)
                        .warnings())
                .singleElement()
                .asString()
                .contains("iterative.spacing");
    }
}
