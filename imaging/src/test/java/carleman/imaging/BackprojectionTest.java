package carleman.imaging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Medium;
import carleman.forward.Sensors;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Back-projection and time reversal on surfaces of every kind, against exact waves. */
class BackprojectionTest {
    private static final Medium UNIT = Medium.uniform(1);
    private static final Blobs PLANAR =
            new Blobs(new double[] {1, 0.07, 0.1, 0.2}, new double[] {0.7, 0.1, -0.2, -0.1});
    private static final Blobs SPATIAL = new Blobs(new double[] {1, 0.15, 0.1, 0, -0.05});
    private static final Grid SQUARE = Grid.of(Box.of(-0.5, 0.5, -0.5, 0.5), 21);
    private static final Grid CUBE = Grid.of(Box.of(-0.5, 0.5, -0.5, 0.5, -0.5, 0.5), 11);
    private static final Sensors LINE = Sensors.line(new double[] {-4, -0.6}, new double[] {4, -0.6}, 161);
    private static final TimeAxis TIME = new TimeAxis(5, 151);

    private static Sensors mapped(Sensors sensors, UnaryOperator<double[]> map) {
        return Sensors.at(
                Arrays.stream(SensorLayout.positions(sensors)).map(map).toArray(double[][]::new));
    }

    private static Sensors without(Sensors sensors, int dead) {
        return sensors.select(
                IntStream.range(0, sensors.count()).filter(s -> s != dead).toArray());
    }

    private static Sensors plane(int side) {
        return mapped(Sensors.onSides(Grid.of(Box.of(-3, 3, -3, 3, -3, 3), 31), side), p -> {
            p[side / 2] /= 5;
            return p;
        });
    }

    static Stream<Arguments> surfaces() {
        Sensors sphere = Sensors.bowl(new double[3], 1.5, 2 * Math.PI, 300);
        return Stream.of(
                Arguments.of(mapped(Sensors.ring(1, 120), p -> new double[] {1.6 * p[0], p[1]}), "filtered", 0.01),
                Arguments.of(LINE, "fourier", 0.35),
                Arguments.of(mapped(LINE, p -> new double[] {-p[1], p[0]}), "fourier", 0.35),
                Arguments.of(
                        mapped(LINE, p ->
                                new double[] {0.96 * p[0] - 0.28 * (p[1] - 0.15), 0.28 * p[0] + 0.96 * (p[1] - 0.15)}),
                        "filtered",
                        0.35),
                Arguments.of(sphere, "filtered", 0.01),
                Arguments.of(mapped(sphere, p -> new double[] {1.3 * p[0], p[1], 0.8 * p[2]}), "filtered", 0.03),
                Arguments.of(Sensors.bowl(new double[3], 2, Math.PI, 200), "filtered", 0.2),
                Arguments.of(plane(0), "fourier", 0.4),
                Arguments.of(plane(3), "fourier", 0.4),
                Arguments.of(without(plane(4), 7), "filtered", 0.4));
    }

    @ParameterizedTest
    @MethodSource("surfaces")
    void isQuantitativeOnAnySurface(Sensors sensors, String variant, double tolerance) {
        Blobs source = sensors.dimension() == 2 ? PLANAR : SPATIAL;
        Estimate estimate = Backprojection.DEFAULT.run(
                source.traces(sensors, TIME), UNIT, sensors.dimension() == 2 ? SQUARE : CUBE);
        assertThat(Backprojection.DEFAULT.variant(sensors)).isEqualTo(variant);
        assertThat(estimate.isQuantitative()).isTrue();
        assertThat(source.error(estimate)).isLessThan(tolerance);
    }

    /** On a plane the two are the same formula. A dead channel far out leaves the plane uniform no more. */
    @Test
    void theFourierMethodAgreesWithTheSum() {
        Image fourier = Backprojection.DEFAULT
                .run(SPATIAL.traces(plane(4), TIME), UNIT, CUBE)
                .image();
        assertThat(Backprojection.DEFAULT
                        .run(SPATIAL.traces(without(plane(4), 0), TIME), UNIT, CUBE)
                        .image()
                        .relativeError(fourier))
                .isLessThan(0.1);
    }

    @Test
    void aCurveInSpaceShowsTheSourceAtAnArbitraryScale() {
        Sensors ring = mapped(Sensors.ring(1.5, 60), p -> new double[] {p[0], p[1], 0});
        Traces traces = SPATIAL.traces(ring, TIME);
        Estimate estimate = Backprojection.DEFAULT.run(traces, UNIT, CUBE);
        assertThat(estimate.isQuantitative()).isFalse();
        assertThat(estimate.image().at(6, 5, 5))
                .isGreaterThan(0.9 * Tensors.maxAbs(estimate.image().values()));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Backprojection.DEFAULT
                        .with(new DelayAndSum(1, DelayAndSum.Apodisation.NONE, false))
                        .run(traces, UNIT, CUBE))
                .withMessageContaining("the way that they face");
    }

    /** Each sensor reads a constant: 1 for those under the pixel, and 3 for those farther out than half its depth. */
    @ParameterizedTest
    @CsvSource({
        "0, NONE, false, 2",
        "1, NONE, false, 1",
        "0, NONE, true, 1.6",
        "0.5, HANN, false, 1.363",
        "0.5, HAMMING, false, 1.458"
    })
    void delayAndSumWeighsAsStated(double fNumber, DelayAndSum.Apodisation window, boolean coherence, double expected) {
        Sensors line = Sensors.line(new double[] {-0.99, -1}, new double[] {0.99, -1}, 100);
        double[] values = IntStream.range(0, 100 * 40)
                .mapToDouble(i -> Math.abs(line.position(i / 40)[0]) < 0.5 ? 1 : 3)
                .toArray();
        Estimate estimate = Backprojection.DEFAULT
                .with(new DelayAndSum(fNumber, window, coherence))
                .run(Traces.of(line, new TimeAxis(3, 40), values), UNIT, SQUARE);
        assertThat(estimate.image().at(10, 10)).isCloseTo(expected, within(2e-3));
        assertThat(estimate.isQuantitative()).isFalse();
    }

    /** Each pair of sensors contributes the root of the product of what back-projection gives for each alone. */
    @ParameterizedTest
    @ValueSource(doubles = {1, -3e-6})
    void delayMultiplyAndSumTakesTheMeanOverAllPairs(double scale) {
        Sensors ring = Sensors.ring(1.5, 24);
        Traces traces = new Blobs(new double[] {scale, 0.1, 0, 0}).traces(ring, TIME);
        double[] gains = new SplittableRandom(3).doubles(24, 0.2, 4).toArray();
        double[] uneven = traces.values().clone();
        Arrays.setAll(uneven, i -> uneven[i] * gains[i / TIME.samples()]);
        double pairs = IntStream.range(0, 24 * 24)
                .filter(pair -> pair / 24 != pair % 24)
                .mapToDouble(pair -> Math.sqrt(gains[pair / 24] * gains[pair % 24]))
                .average()
                .orElseThrow();
        Estimate estimate = Backprojection.DEFAULT
                .withMultiplication(DelayAndSum.PLAIN)
                .run(Traces.of(ring, TIME, uneven), UNIT, SQUARE);
        assertThat(estimate.image().at(10, 10) / scale).isCloseTo(pairs, within(0.03 * pairs));
        assertThat(estimate.isQuantitative()).isFalse();
    }

    @Test
    void delayMultiplyAndSumLeavesLessClutterUnderAProbe() {
        Sensors probe = Sensors.line(new double[] {-0.8, -0.6}, new double[] {0.8, -0.6}, 17);
        Traces traces = new Blobs(new double[] {1, 0.04, 0, 0}).traces(probe, new TimeAxis(2.5, 251));
        Backprojection envelope = Backprojection.DEFAULT.withEnvelope(true);
        double[] clutter = Stream.of(envelope.with(DelayAndSum.PLAIN), envelope.withMultiplication(DelayAndSum.PLAIN))
                .map(method -> method.run(traces, UNIT, SQUARE).image())
                .mapToDouble(image ->
                        Tensors.maxAbs(image.sample(new double[][] {{-0.4, -0.3, 0.3, 0.4}, {-0.1, 0, 0.1}}))
                                / image.at(10, 10))
                .toArray();
        assertThat(clutter[1]).isBetween(0.0, clutter[0] / 2);
    }

    @Test
    void timeReversalGivesTheFullHeightFromALine() {
        Grid wide = Grid.of(Box.of(-3, 3, -0.5, 0.5), 61, 11);
        assertThat(TimeReversal.DEFAULT
                        .run(PLANAR.traces(LINE, TIME), UNIT, wide)
                        .image()
                        .at(31, 7))
                .isCloseTo(0.9, within(0.1));
    }

    @Test
    @EnabledIfSystemProperty(named = "slow", matches = "true")
    void timeReversalDoesNotLeakBetweenTheSensorsOfASphere() {
        Traces traces = SPATIAL.traces(Sensors.bowl(new double[3], 1, 2 * Math.PI, 200), new TimeAxis(1.7, 40));
        assertThat(SPATIAL.error(TimeReversal.DEFAULT.run(traces, UNIT, Grid.of(Box.of(-1, 1, -1, 1, -1, 1), 15))))
                .isLessThan(0.1);
    }
}
