package carleman.app.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import carleman.app.internal.config.Documents;
import carleman.app.internal.testing.Cli;
import carleman.app.job.Job;
import carleman.io.internal.NdArray;
import carleman.io.internal.Npy;
import carleman.numerics.internal.Tensors;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A bad frame, a full disk or an interruption must not lose the other frames. */
class LongSeriesTest {

    private static final double[][] SOUND = Balls.traces(1);

    @TempDir
    Path folder;

    private static double[][] images(Cli run) {
        return Cli.array(run.results().resolve("image.npy"), "").rows();
    }

    @ParameterizedTest
    @CsvSource({"NaN, 0, bad_frame", "Infinity, 2, bad_frame", "0, 0, no_signal", "32767, 1, clipped"})
    void aBadFrameIsNamedAndTheOthersAreKept(double value, int position, String code) throws IOException {
        double[][][] frames = {SOUND, SOUND, SOUND};
        frames[position] = Balls.changed(SOUND, v -> value);
        Balls.write(folder, frames);
        Cli run = Cli.run(
                folder,
                "run",
                Balls.YAML,
                "medium.sound_speed=" + (value == 0 ? "{fit: [1400, 1600]}" : "auto"),
                "output={formats: [hdf5, matlab, tiff, ipasc], deviation: 2, internals: true}");

        assertThat(run.status()).as(run.err()).isEqualTo(3);
        assertThat(run.codes()).containsOnly(code, "settings");
        assertThat(run.err()).contains("frame " + position).doesNotContain("Infinity times");
        assertThat(run.out()).contains("1 of 3 frames");
        assertThat(Documents.number(Documents.map(run.summary().get("fitted")).get("medium.sound_speed")))
                .isCloseTo(1500, within(2.0));
        double[][] images = images(run);
        assertThat(Arrays.stream(images[position]).allMatch(Double::isNaN)).isTrue();
        assertThat(images[(position + 1) % 3]).containsExactly(images[(position + 2) % 3]);
        assertThat(Tensors.maxAbs(images[(position + 1) % 3])).isGreaterThan(1e-4);
        for (String file : List.of("image.h5", "image.mat")) {
            assertThat(Arrays.deepEquals(
                            Cli.array(run.results().resolve(file), "image").rows(), images))
                    .isTrue();
        }
    }

    @Test
    void aFaultOfEveryFrameIsBadInput() throws IOException {
        double[][] bad = Balls.changed(SOUND, v -> Double.NaN);
        Balls.write(folder, bad, bad);
        Cli run = Cli.compute(folder, "run", Balls.YAML);
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.results()).doesNotExist();

        Balls.write(folder, Balls.changed(SOUND, v -> 32767));
        Cli saturated = Cli.compute(folder, "run", Balls.YAML, "data.propagation=");
        assertThat(saturated.status()).isEqualTo(3);
        assertThat(saturated.codes()).startsWith("clipped");
    }

    @Test
    void shardsGiveTheVerdictsAndImagesOfOneRun() throws IOException {
        Balls.write(folder, Balls.changed(SOUND, v -> Double.NaN), SOUND, late(2), late(9));
        Cli whole = Cli.compute(folder, "run", Balls.YAML);
        String out = folder.resolve("shards").toString();
        List.of("2/2", "1/2")
                .forEach(shard -> Cli.compute(folder, "run", Balls.YAML, "--out", out, "--shard", shard)
                        .done());
        Cli merged = Cli.compute(folder, "run", Balls.YAML, "--out", out, "--merge");

        assertThat(merged.summary().get("findings")).isEqualTo(whole.summary().get("findings"));
        assertThat(Arrays.deepEquals(images(merged), images(whole))).isTrue();
        List<Object> statuses = Documents.list(whole.summary().get("frames")).stream()
                .map(row -> Documents.map(row).get("status"))
                .toList();
        assertThat(statuses).startsWith("untrusted", "ok").endsWith("untrusted");
    }

    @Test
    void threadsChangeNeitherTheImagesNorTheirOrderNorTheFindings() throws IOException {
        Balls.write(
                folder,
                SOUND,
                Balls.traces(2),
                late(9),
                Balls.traces(3),
                Balls.changed(SOUND, v -> Double.NaN),
                Balls.traces(4),
                late(2),
                SOUND,
                Balls.traces(5),
                Balls.traces(6));
        Cli one = Cli.compute(folder, "run", Balls.YAML, "--threads", "1");
        Cli three = Cli.compute(folder, "run", Balls.YAML, "--threads", "3");

        assertThat(Arrays.deepEquals(images(three), images(one))).isTrue();
        assertThat(images(three)[7]).containsExactly(images(three)[0]);
        assertThat(three.summary().get("findings")).isEqualTo(one.summary().get("findings"));
    }

    private static double[][] late(int samples) {
        return Arrays.stream(SOUND)
                .map(trace -> IntStream.range(0, trace.length)
                        .mapToDouble(t -> trace[Math.floorMod(t - samples, trace.length)])
                        .toArray())
                .toArray(double[][]::new);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 1e-3})
    void aSweepWithoutOneWavelengthHasNoSaturation(double noise) throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        DoubleFunction<double[][]> times = factor -> Balls.changed(SOUND, v -> factor * v);
        Balls.write(
                folder,
                Balls.changed(SOUND, v -> noise * random.nextGaussian()),
                times.apply(2),
                times.apply(2.5),
                times.apply(1.5),
                times.apply(2),
                times.apply(2.5));
        Npy.write(
                folder.resolve("p.npy"),
                new NdArray(
                        new int[] {2, 3, Balls.SENSORS, Balls.SAMPLES},
                        Cli.array(folder.resolve("p.npy"), "").values()));
        Cli run = Cli.run(
                folder,
                "run",
                Balls.YAML + "unmix: {spectra: [[nm, hbo2, hb], [700, 1, 3], [800, 2, 2], [900, 3, 1]]}",
                "data.axes=[frame, wavelength, sensor, time]",
                "data.wavelengths=[700, 800, 900]");

        assertThat(run.status()).as(run.err()).isEqualTo(3);
        assertThat(Balls.finding(run, "unmixing").get("message")).asString().contains("sweep 0");
        double[][] so2 = Cli.array(run.results().resolve("so2.npy"), "").rows();
        assertThat(Arrays.stream(so2[0]).filter(Double::isFinite)).isEmpty();
        assertThat(Arrays.stream(so2[1]).filter(Double::isFinite))
                .isNotEmpty()
                .allSatisfy(v -> assertThat(v).isCloseTo(0.75, within(1e-3)));
        assertThat(run.results().resolve("so2.png")).exists();
    }

    @ParameterizedTest
    @ValueSource(strings = {"matlab", "tiff"})
    void whatAFormatCannotHoldIsRefusedBeforeTheWork(String format) throws IOException {
        Balls.write(folder, SOUND);
        Cli run = Cli.compute(
                folder,
                "run",
                Balls.YAML,
                "image.points=1500",
                "data.frames=" + Collections.nCopies(500, 0),
                "output.formats=[" + format + "]");
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("output.formats", "hdf5").doesNotContain("Frame 1");
        assertThat(run.results()).doesNotExist();
    }

    @Test
    void aStoppedRunResumesUnlessItsInputHasChanged() throws IOException {
        Balls.write(folder, SOUND, Balls.traces(2), Balls.traces(3), Balls.traces(4));
        Cli whole = Cli.compute(folder, "run", Balls.YAML);
        Path out = folder.resolve("stopped");
        Job stopping = Job.load(folder.resolve("case.yaml")).reportingTo(step -> {
            if (step.message().startsWith("Frame 4")) {
                throw new IllegalStateException("stopped");
            }
        });
        assertThatThrownBy(() -> stopping.run(out)).hasMessageContaining("stopped");

        Cli resumed =
                Cli.run(folder, "run", Balls.YAML, "--out", out.toString()).done();
        assertThat(resumed.out()).contains("3 of 4 frames");
        assertThat(Arrays.deepEquals(images(resumed), images(whole))).isTrue();
        assertThat(out.toFile().list())
                .containsExactlyInAnyOrder("image.npy", "image.png", "report.html", "config.yaml", "summary.json");

        assertThatThrownBy(() -> stopping.run(out)).hasMessageContaining("stopped");
        Balls.write(folder, Balls.traces(4), SOUND, SOUND, SOUND);
        Cli changed =
                Cli.compute(folder, "run", Balls.YAML, "--out", out.toString()).done();
        assertThat(changed.out()).doesNotContain("Resumed");
        assertThat(images(changed)[0]).containsExactly(images(whole)[3]);
    }
}
