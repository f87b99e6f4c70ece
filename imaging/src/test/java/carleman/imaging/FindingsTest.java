package carleman.imaging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Measurement;
import carleman.forward.Medium;
import carleman.forward.Noise;
import carleman.forward.Nonlinearity;
import carleman.forward.Sensors;
import carleman.forward.Simulation;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.Frames;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.imaging.check.Finding;
import carleman.numerics.internal.Tensors;
import carleman.reduction.Conditioning;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The check, through the quickest method. All methods share it. */
class FindingsTest {
    private static final Blobs BLOBS = new Blobs(
            new double[] {1, 0.05, 0.3, 0.1}, new double[] {0.7, 0.08, -0.4, 0.3}, new double[] {0.5, 0.04, 0, -0.5});
    private static final Grid PIXELS = Grid.of(Box.of(-1, 1, -1, 1), 65);
    private static final TimeAxis TIME = new TimeAxis(4, 300);
    private static final Sensors RING = Sensors.ring(2, 128);
    private static final Traces SOUND = Noise.gaussian(26, 1).addTo(BLOBS.traces(RING, TIME));

    private static Estimate run(Traces traces, double speed) {
        return Backprojection.DEFAULT.run(traces, Medium.uniform(speed), PIXELS);
    }

    private static Finding only(Estimate estimate, String code) {
        assertThat(estimate.findings())
                .extracting(Finding::code)
                .filteredOn(found -> !found.equals("limited_view"))
                .containsExactly(code);
        return estimate.findings().get(0);
    }

    private static double detail(Finding finding, String name) {
        return (Double) finding.details().get(name);
    }

    @Test
    void aSoundScanHasNoneAndItsImagePredictsItsData() {
        Estimate estimate = run(SOUND, 1);
        assertThat(estimate.findings()).isEmpty();
        assertThat(estimate.misfit()).isLessThan(0.05);
    }

    @ParameterizedTest
    @CsvSource({"360, 0.93, true", "360, 1.01, false", "360, 1.15, true", "260, 1.04, true", "180, 0.95, true"})
    void aWrongSpeedIsNamedWithTheRightOne(double degrees, double speed, boolean ruins) {
        Estimate estimate =
                run(BLOBS.traces(Sensors.arc(new double[2], 2, 0, Math.toRadians(degrees) / 128, 128), TIME), speed);
        Finding finding = only(estimate, "out_of_focus");
        assertThat(detail(finding, "sound_speed")).isCloseTo(1, within(0.003));
        assertThat(detail(finding, "radius")).isCloseTo(2 * speed, within(0.01));
        assertThat(estimate.trusted()).isEqualTo(!ruins);
        assertThat(estimate.misfit()).isGreaterThan(0.2);
    }

    @Test
    void aWrongStartComesFirstAmongTheMends() {
        Finding finding = only(
                run(Conditioning.NONE.withStartTime(0.12).apply(BLOBS.traces(RING, TIME), PIXELS.box(), 1), 1),
                "out_of_focus");
        assertThat(detail(finding, "delay")).isCloseTo(-0.12, within(0.004));
        assertThat(finding.message()).contains(", with a start time 0.12", "earlier");
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.5, 0.8, 1.25, 2})
    void soDoesAWrongSamplingRate(double factor) {
        Estimate estimate =
                run(Traces.of(RING, new TimeAxis(factor * TIME.duration(), TIME.samples()), SOUND.values()), 1);
        assertThat(estimate.trusted()).isFalse();
        assertThat(detail(estimate.findings().get(0), "sampling_rate"))
                .isCloseTo(1 / TIME.step(), withinPercentage(0.5));
        assertThat(estimate.warnings().get(0)).contains(", with a sampling rate of");
    }

    @Test
    void tracesOutOfOrderRuinTheImage() {
        for (IntUnaryOperator order :
                List.<IntUnaryOperator>of(s -> s * 37 % 128, s -> s / 2 + s % 2 * 64, s -> s < 64 ? s ^ 32 : s)) {
            Estimate estimate = run(
                    Traces.of(
                            RING,
                            TIME,
                            SOUND.select(IntStream.range(0, 128).map(order).toArray())
                                    .values()),
                    1);
            assertThat(only(estimate, "sensor_order").ruins()).isTrue();
        }
    }

    @Test
    void aRecordThatCutsTheWaveIsReportedUnlessTheMethodIsAFit() {
        Traces cut = Frames.until(SOUND, 2.5);
        for (Estimate estimate : List.of(run(cut, 1), TimeReversal.DEFAULT.run(cut, Medium.uniform(1), PIXELS))) {
            assertThat(only(estimate, "short_record").message()).contains("Record for 3.41", "iterative");
        }
        assertThat(IterativeFit.DEFAULT.run(cut, Medium.uniform(1), PIXELS).findings())
                .isEmpty();
        assertThat(run(Frames.until(SOUND, 3.1), 1).findings()).isEmpty();
    }

    @Test
    void aReversedSignShowsEvenInAnEnvelope() {
        Measurement negative = Frames.scaled(-1, SOUND);
        assertThat(only(run(negative.pressure(), 1), "polarity").ruins()).isFalse();
        only(Backprojection.DEFAULT.withEnvelope(true).run(negative, Medium.uniform(1), PIXELS), "polarity");
    }

    @Test
    void tooFewSensorsAreReportedWithHowManyWouldDo() {
        int needed = (Integer) only(run(BLOBS.traces(Sensors.ring(2, 16), TIME), 1), "sparse_sensors")
                .details()
                .get("sensors_needed");
        assertThat(run(BLOBS.traces(Sensors.ring(2, needed), TIME), 1).findings())
                .isEmpty();
    }

    @Test
    void sphericalWavesAreDistinguishedFromATimingError() {
        Blobs balls = new Blobs(
                Arrays.stream(BLOBS.rows()).map(row -> Arrays.copyOf(row, 5)).toArray(double[][]::new));
        Sensors inSpace = Sensors.at(Arrays.stream(SensorLayout.positions(RING))
                .map(p -> Arrays.copyOf(p, 3))
                .toArray(double[][]::new));
        assertThat(only(run(Traces.of(RING, TIME, balls.traces(inSpace, TIME).values()), 1), "propagation")
                        .ruins())
                .isFalse();
    }

    @Test
    void aMissingTermIsNamedAsAPossibleCause() {
        Medium damped = Medium.uniform(1).with(Nonlinearity.of(w -> -30 * w));
        Traces traces = Simulation.of(Grid.of(PIXELS.box(), 49), damped, BLOBS)
                .pressure(Sensors.onBoundary(Grid.of(PIXELS.box(), 33)), new TimeAxis(3, 150));
        assertThat(run(traces, 1).findings())
                .anyMatch(finding -> finding.message().contains("missing from the equation"))
                .extracting(Finding::code)
                .doesNotContain("sensor_order", "bad_channels");
    }

    @Test
    void sensorsAtIrregularDistancesAreUnexplained() {
        Sensors actual = Sensors.at(IntStream.range(0, 128)
                .mapToObj(s -> Tensors.scaled(1 + 0.03 * Math.cos(3 * Math.PI * s / 32), RING.position(s)))
                .toArray(double[][]::new));
        assertThat(run(Traces.of(RING, TIME, BLOBS.traces(actual, TIME).values()), 1)
                        .findings())
                .extracting(Finding::code)
                .containsExactly("unexplained");
    }

    @Test
    void badChannelsAreReportedInAProgramsOwnTraces() {
        double[] values = SOUND.values().clone();
        Tensors.scale(values, 9 * TIME.samples(), 2 * TIME.samples(), -1);
        assertThat(run(Traces.of(RING, TIME, values), 1).findings().get(0).details())
                .containsEntry("channels", List.of(9, 10));
    }

    /** Returns traces after a causal high-pass and low-pass of the first order, with their corners in radians. */
    private static Traces heard(Traces traces, double low, double high) {
        double[] values = traces.values().clone();
        double slow = 0;
        double output = 0;
        for (int i = 0; i < values.length; i++) {
            boolean starts = i % traces.time().samples() == 0;
            slow = starts ? 0 : slow + (1 - Math.exp(-low * traces.time().step())) * (values[i] - slow);
            output = starts ? 0 : output + (1 - Math.exp(-high * traces.time().step())) * (values[i] - slow - output);
            values[i] = output;
        }
        return Noise.gaussian(30, 2).addTo(Traces.of(traces.sensors(), traces.time(), values));
    }

    @ParameterizedTest
    @CsvSource({"360, 4, 200", "360, 10, 60", "360, 25, 40", "270, 8, 80"})
    void anUnstatedResponseIsNoTimingErrorAndHidesNone(double degrees, double low, double high) {
        Traces traces = heard(
                BLOBS.traces(Sensors.arc(new double[2], 2, 0, Math.toRadians(degrees) / 128, 128), TIME), low, high);
        Estimate sound = run(traces, 1);
        assertThat(sound.findings())
                .extracting(Finding::code)
                .isSubsetOf("impulse_response", "propagation", "limited_view")
                .containsAnyOf("impulse_response", "propagation");
        assertThat(sound.trusted()).isTrue();

        for (double speed : new double[] {0.96, 1.04}) {
            Finding first = run(traces, speed).findings().get(0);
            assertThat(first.code()).isEqualTo("out_of_focus");
            assertThat(detail(first, "sound_speed")).isCloseTo(1, within(0.015));
            assertThat(first.message()).contains("wrong pick");
        }
    }

    @Test
    void aSmallTimingErrorIsNotLeftUnexplained() {
        for (double speed : new double[] {0.996, 0.998, 1.002, 1.004}) {
            assertThat(run(SOUND, speed).findings()).extracting(Finding::code).isSubsetOf("out_of_focus");
        }
    }

    @Test
    void theLongDelayOfASteepBandPassIsNoTimingError() {
        assertThat(run(heard(heard(SOUND, 12, 60), 12, 60), 1).findings())
                .extracting(Finding::code)
                .contains("impulse_response")
                .doesNotContain("out_of_focus");
    }

    @ParameterizedTest
    @ValueSource(ints = {-10, 3, 10})
    void noiseThatIsLouderThanTheSignalIsNoTimingError(int decibels) {
        assertThat(only(run(Noise.gaussian(decibels, 3).addTo(SOUND), 1), "noise")
                        .ruins())
                .isFalse();
    }

    @Test
    void aNarrowBandOnASparseLineIsNoWrongOrder() {
        Blobs mirrored = new Blobs(
                new double[] {1, 0.02, -0.4, 0}, new double[] {1, 0.02, 0.4, 0}, new double[] {1, 0.02, 0, 0.4});
        Traces traces = Conditioning.NONE
                .withBand(8, 25)
                .apply(
                        mirrored.traces(
                                Sensors.line(new double[] {-1, -1}, new double[] {1, -1}, 64), new TimeAxis(3, 400)),
                        PIXELS.box(),
                        1);
        assertThat(run(traces, 1).findings()).extracting(Finding::code).isSubsetOf("limited_view", "sparse_sensors");
    }

    @ParameterizedTest
    @CsvSource({"20, 10, -0.08", "120, 14, 0.07"})
    void displacedViewsAreNamed(int first, int count, double outward) {
        List<Integer> moved =
                IntStream.range(first, first + count).mapToObj(s -> s % 128).toList();
        Sensors actual = Sensors.at(IntStream.range(0, 128)
                .mapToObj(s -> Tensors.scaled(moved.contains(s) ? 1 + outward / 2 : 1, RING.position(s)))
                .toArray(double[][]::new));
        Finding finding = only(
                run(
                        Noise.gaussian(26, 1)
                                .addTo(Traces.of(
                                        RING, TIME, BLOBS.traces(actual, TIME).values())),
                        1),
                "displaced_views");

        assertThat(finding.details()).containsEntry("channels", moved);
        assertThat(detail(finding, "displacement")).isCloseTo(outward, within(0.005));
        assertThat(finding.ruins()).isFalse();
    }

    @Test
    void exchangedHalvesOfAnArcAreOutOfOrder() {
        Sensors arc = Sensors.arc(new double[2], 2, 0, Math.toRadians(270) / 128, 128);
        Traces exchanged = BLOBS.traces(arc, TIME)
                .select(IntStream.range(0, 128).map(s -> s ^ 64).toArray());
        assertThat(run(Traces.of(arc, TIME, exchanged.values()), 1)
                        .findings()
                        .get(0)
                        .code())
                .isEqualTo("sensor_order");
    }

    @Test
    void aVerdictDoesNotDependOnTheFramesBeforeIt() {
        Imager imager = Backprojection.DEFAULT.prepare(Medium.uniform(1), PIXELS);
        // Beyond half a wavelength the misfit no longer grows with the delay, so these frames have nearly the same.
        for (double delay : new double[] {0.3, 0.45, 0.02, 0.3}) {
            Traces late = Conditioning.NONE.withStartTime(delay).apply(SOUND, PIXELS.box(), 1);
            assertThat(imager.run(late).findings()).isEqualTo(run(late, 1).findings());
            assertThat(detail(run(late, 1).findings().get(0), "delay")).isCloseTo(-delay, within(0.004));
        }
    }

    @Test
    void eachFrameOfASeriesIsJudged() {
        Imager imager = Backprojection.DEFAULT.prepare(Medium.uniform(1), PIXELS);
        Traces late = Conditioning.NONE.withStartTime(0.1).apply(SOUND, PIXELS.box(), 1);
        assertThat(Stream.of(SOUND, late, late, SOUND)
                        .map(frame -> imager.run(frame).trusted()))
                .containsExactly(true, false, false, true);
    }
}
