package carleman.app.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import carleman.app.internal.config.Documents;
import carleman.app.internal.testing.Cli;
import carleman.forward.Sensors;
import carleman.io.internal.NdArray;
import carleman.io.internal.Npy;
import carleman.numerics.internal.Tensors;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Scans with what real scanners have, and the advice that they get. */
class RealSensorsTest {

    /** A causal band-pass: the difference of two exponentials. */
    private static final double[] RESPONSE = IntStream.range(0, 40)
            .mapToDouble(t -> 0.7 * Math.pow(0.3, t) - 0.25 * Math.pow(0.75, t))
            .toArray();

    @TempDir
    Path folder;

    private Cli run(String... overrides) {
        return Cli.compute(folder, "run", Balls.YAML, overrides);
    }

    private static double[][] heard(IntFunction<double[]> response) {
        double[][] traces = Balls.traces(1);
        double[][] heard = new double[Balls.SENSORS][Balls.SAMPLES];
        for (int s = 0; s < heard.length; s++) {
            double[] h = response.apply(s);
            for (int t = 0; t < Balls.SAMPLES; t++) {
                for (int k = 0; k <= Math.min(t, h.length - 1); k++) {
                    heard[s][t] += h[k] * traces[s][t - k];
                }
            }
        }
        return heard;
    }

    private static List<String> advice(Cli run, String code) {
        List<String> lines = Documents.list(Balls.finding(run, code).get("advice")).stream()
                .map(Object::toString)
                .toList();
        assertThat(run.err()).contains(lines);
        return lines.stream().map(line -> line.replaceFirst(": ", "=")).toList();
    }

    private static double difference(Cli run, Cli reference) {
        double[] expected = reference.image().values();
        return Tensors.norm(Tensors.sum(run.image().values(), -1, expected)) / Tensors.norm(expected);
    }

    @ParameterizedTest
    @ValueSource(strings = {"medium.sound_speed=1440", "data.start_time=0.5 us"})
    void eachLineOfAdviceOnTheTimingFocusesTheImage(String mistake) throws IOException {
        Balls.write(folder, Balls.traces(1));
        Cli wrong = run(mistake);
        assertThat(wrong.status()).isEqualTo(3);
        assertThat(wrong.err()).contains("wrong pick");
        assertThat(advice(wrong, "out_of_focus"))
                .hasSize(4)
                .allSatisfy(
                        line -> assertThat(run(mistake, line).done().codes()).isEmpty());
    }

    @Test
    void theAdvisedRateAllowsForALateStart() throws IOException {
        int skipped = 40;
        Balls.write(
                folder,
                Arrays.stream(Balls.traces(1))
                        .map(trace -> Arrays.copyOfRange(trace, skipped, skipped + Balls.SAMPLES))
                        .toArray(double[][]::new));
        Cli wrong = run("data.start_time=4 us", "data.sampling_rate=9.4 MHz");
        assertThat(Documents.number(Balls.finding(wrong, "out_of_focus").get("sampling_rate")))
                .isCloseTo(10e6, within(5e4));
    }

    @Test
    void theEstimatedPhaseGivesTheImageOfTheStatedResponse() throws IOException {
        Balls.write(folder, heard(s -> RESPONSE));
        Npy.write(folder.resolve("h.npy"), NdArray.vector(RESPONSE));
        Cli stated = run("data.impulse_response=h.npy", "data.impulse_response_origin=0");
        Cli unstated = run().done();
        assertThat(unstated.codes()).containsExactly("impulse_response");
        assertThat(difference(unstated, stated)).isGreaterThan(0.15);

        String line = advice(unstated, "impulse_response").get(0);
        Cli estimated = run(line);
        assertThat(estimated.codes()).isEmpty();
        assertThat(difference(estimated, stated)).isLessThan(0.05);
        assertThat(estimated.again().image().values())
                .containsExactly(estimated.image().values());
        assertThat(Documents.map(estimated.summary().get("impulse_response")))
                .containsKeys("delay", "frequencies", "phases");

        assertThat(run(line, "medium.sound_speed=1570").codes()).contains("out_of_focus");
        Cli fitted = run(line, "medium.sound_speed={fit: [1400, 1600]}").done();
        assertThat(Documents.number(
                        Documents.map(fitted.summary().get("fitted")).get("medium.sound_speed")))
                .isCloseTo(1500, within(20.0));
        assertThat(run(line, "data.deconvolve=true").err()).contains("data.deconvolve", "only the phase");
        assertThat(run(line, "data.sensors.ring={radius: 15 mm, first_angle: 0 deg, last_angle: 170 deg}")
                        .err())
                .contains("data.impulse_response", "opposite views");
    }

    @ParameterizedTest
    @CsvSource({"40, false", "40, true", "64, false", "64, true"})
    void eachSensorMayHaveItsOwnResponse(int length, boolean transposed) throws IOException {
        Balls.write(folder, heard(s -> RESPONSE));
        Npy.write(folder.resolve("h.npy"), NdArray.vector(RESPONSE));
        Cli common = run("data.impulse_response=h.npy", "data.impulse_response_origin=0", "data.dead_channels=[5]");

        double[][] own = new double[Balls.SENSORS][length];
        for (int s = 0; s < own.length; s++) {
            for (int t = s % 4; t < RESPONSE.length; t++) {
                own[s][t] = (s % 2 == 0 ? 0.6 : 1.4) * (s == 9 ? -1 : 1) * RESPONSE[t - s % 4];
            }
        }
        Balls.write(folder, heard(s -> own[s]));
        NdArray responses = NdArray.stack(own, own.length, length);
        Npy.write(folder.resolve("h.npy"), transposed ? responses.transposed() : responses);
        Cli each = run("data.impulse_response=h.npy", "data.impulse_response_origin=0", "data.dead_channels=[5]");
        assertThat(each.codes()).isEmpty();
        assertThat(difference(each, common)).isLessThan(0.03);

        Npy.write(
                folder.resolve("h.npy"),
                NdArray.stack(Arrays.copyOf(own, 7), 7, length).slice(new int[2], new int[] {7, 30}));
        assertThat(run("data.impulse_response=h.npy").err())
                .contains("data.impulse_response", "each of the 64 sensors");
    }

    @Test
    void aWindowedBaselineIsNoTimingError() throws IOException {
        double[][] traces = Balls.traces(1);
        for (double[] trace : traces) {
            Arrays.setAll(
                    trace,
                    t -> (trace[t] - 0.001) * Math.max(0, Math.min(1, Math.min((t - 30) / 20.0, (190 - t) / 30.0))));
        }
        Balls.write(folder, traces);
        assertThat(run().done().codes()).isSubsetOf("offset");
    }

    @Test
    void aDriftIsRemovedAlthoughTheTracesAreFiltered() throws IOException {
        double[][] traces = Balls.traces(1);
        Balls.write(folder, traces);
        Cli level = run();
        for (double[] trace : traces) {
            Arrays.setAll(trace, t -> trace[t] + 5e-5 * t);
        }
        Balls.write(folder, traces);
        Cli drifting = run();
        assertThat(drifting.codes()).containsExactly("offset");
        assertThat(difference(drifting, level)).isLessThan(0.05);
    }

    @Test
    void theNoiseLevelIsThatOfTheRecordedTraces() throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        double[][] noisy = Balls.changed(Balls.traces(1), v -> v + 2e-3 * random.nextGaussian());
        Balls.write(folder, noisy);
        double size = Tensors.norm(
                Arrays.stream(noisy).flatMapToDouble(Arrays::stream).toArray());

        Cli run = run("method=carleman", "data.band=[100 kHz, 1.5 MHz]").done();
        assertThat(run.number("noise_level"))
                .isCloseTo(2e-3 * Math.sqrt(Balls.SENSORS * Balls.SAMPLES) / size, withinPercentage(20));
        assertThat(run.codes()).containsExactly("noise");
    }

    @Test
    void defaultPixelsThatUndersampleTheWavesAreReported() throws IOException {
        double[][] traces = new double[Balls.SENSORS][Balls.SAMPLES];
        Sensors line = Sensors.line(new double[] {-4, 0}, new double[] {4, 0}, Balls.SENSORS);
        for (int s = 0; s < traces.length; s++) {
            double r = line.distance(s, new double[] {0, 4});
            Arrays.setAll(
                    traces[s],
                    t -> Math.cos(2 * Math.PI * (0.0375 * t - r) / 0.3)
                            * Math.exp(-Math.pow((0.0375 * t - r) / 0.25, 2)));
        }
        Balls.write(folder, traces);
        String[] probe = {
            "domain={x: [-25 mm, 25 mm], y: [0 mm, 6 mm]}",
            "data.sensors={line: {from: [-4 mm, 0], to: [4 mm, 0]}}",
            "data.sampling_rate=40 MHz",
            "image="
        };
        String finer = advice(run(probe), "coarse_pixels").get(0);
        Cli mended = run(Stream.concat(Stream.of(probe), Stream.of(finer)).toArray(String[]::new));
        assertThat(mended.codes()).doesNotContain("coarse_pixels");
        assertThat(50.0 / mended.image().shape()[1]).isBetween(0.3 / 6, 0.3 / 2);
    }
}
