package carleman.app.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import carleman.app.internal.config.Documents;
import carleman.app.internal.config.Examples;
import carleman.app.internal.testing.Cli;
import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.io.Scan;
import carleman.io.internal.NdArray;
import carleman.io.internal.Npy;
import carleman.numerics.internal.Tensors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Maps of the sound speed, from configurations. */
class SpeedMapCommandTest {
    private static final String MAP = "medium={sound_speed: 1490 m/s, body: {sound_speed: map}}";

    private static final Box DOMAIN = Box.of(-10.8e-3, 10.8e-3, -10.8e-3, 10.8e-3);

    @TempDir
    Path folder;

    /** Returns the root mean square error of a run's map, where the true speed differs from the bath's. */
    private static double speedError(Cli run) {
        Image truth =
                Cli.array(Cli.referenceData().resolve("organs/speed.npy"), "").toImage(DOMAIN);
        double[] found = Cli.array(run.done().results().resolve("sound_speed.npy"), "")
                .toImage(DOMAIN)
                .sample(truth.grid().coordinates());
        return Math.sqrt(IntStream.range(0, found.length)
                .filter(i -> Math.abs(truth.values()[i] - 1490) > 10)
                .mapToDouble(i -> Math.pow(found[i] - truth.values()[i], 2))
                .average()
                .orElseThrow());
    }

    /** Writes every n-th row of an array of the reference organs, up to a number of rows, and returns those rows. */
    private double[][] thinned(String name, int every, int count) throws IOException {
        double[][] all =
                Cli.array(Cli.referenceData().resolve("organs/" + name), "").rows();
        double[][] rows =
                IntStream.range(0, count).mapToObj(i -> all[every * i]).toArray(double[][]::new);
        Npy.write(folder.resolve(name), NdArray.stack(rows, count, rows[0].length));
        return rows;
    }

    private static String job() throws IOException {
        return Files.readString(Cli.referenceData().resolve("organs/job.yaml"))
                .replace("truth: truth.npy", "method: backprojection\ncheck: false");
    }

    @Test
    void aSeriesHasOneMapThatIsWrittenInEveryFormatAndServesAgain() throws IOException {
        thinned("sensors.npy", 3, 128);
        double[] frame =
                NdArray.stack(thinned("pressure.npy", 3, 128), 128, 400).values();
        Npy.write(folder.resolve("pressure.npy"), NdArray.stack(new double[][] {frame, frame}, 2, 128, 400));
        String axes = "data.axes=[frame, sensor, time]";
        Cli run = Cli.run(folder, "run", job(), axes, "image.points=91", "output.formats=[hdf5, matlab, tiff, ipasc]");
        assertThat(speedError(run)).isLessThan(13);
        assertThat(run.codes()).doesNotContain("doubtful_fit");

        Path out = run.results();
        NdArray map = Cli.array(out.resolve("sound_speed.npy"), "");
        assertThat(map.shape()).containsExactly(91, 91);
        for (String name : new String[] {"sound_speed", "sound_speed_uncertainty"}) {
            double[] values = Cli.array(out.resolve(name + ".npy"), "").values();
            assertThat(Cli.array(out.resolve("image.h5"), name).values()).isEqualTo(values);
            assertThat(Cli.array(out.resolve("image.mat"), name).values()).isEqualTo(values);
            assertThat(Cli.array(out.resolve(name + ".tif"), "").values()).containsExactly(values, within(1e-3));
        }
        try (Scan scan = Scan.open(out.resolve("pressure.hdf5"))) {
            Grid pixels = map.toImage(DOMAIN).grid();
            assertThat(scan.medium(DOMAIN).orElseThrow().soundSpeed().sample(pixels.coordinates()))
                    .containsExactly(map.toImage(DOMAIN).values(), within(1e-3));
        }
        assertThat(out.resolve("report.html")).content().contains("Hatching marks");

        String saved = "medium={sound_speed: '" + out.resolve("sound_speed.npy") + "'}";
        double[] again = Cli.compute(folder, "run", job(), axes, "image.points=91", saved)
                .image()
                .values();
        assertThat(Tensors.norm(Tensors.sum(again, -1, run.image().values()))).isLessThan(0.03 * Tensors.norm(again));
    }

    /** Its whole simulation takes a minute, so only its start is run. */
    @Test
    void theExampleIsValid() {
        Cli run = Cli.compute(
                folder, "simulate", Examples.text("organs"), "simulate.points=21", "simulate.duration=0.2 us");
        assertThat(run.done().results().resolve("pressure.npy")).exists();
    }

    @Test
    void kWavesOrgansAreFound() {
        Path data = Cli.referenceData().resolve("organs");
        Cli run = Cli.of(
                "run",
                data.resolve("job.yaml").toString(),
                "--out",
                folder.resolve("results").toString(),
                "--set",
                "output.report=false",
                "--set",
                "check=false");
        assertThat(speedError(run)).isLessThan(13);
        assertThat(run.error()).isLessThan(0.08);
        assertThat(Documents.map(run.summary().get("settings"))).containsEntry("method", "time-reversal");
        assertThat(Documents.number(Documents.map(run.summary().get("focus")).get("undetermined")))
                .isLessThan(0.1);
    }

    /** Two speeds err by 45 m/s there. */
    @Test
    void theyAreFoundOnAnArcUnderAnUnstatedResponse() throws IOException {
        thinned("sensors.npy", 2, 144);
        double[][] traces = thinned("pressure.npy", 2, 144);
        for (double[] trace : traces) {
            // A low-pass and a high-pass, each with one pole.
            double low = 0;
            double drift = 0;
            for (int t = 0; t < trace.length; t++) {
                low += 0.7 * (trace[t] - low);
                drift += 0.1 * (low - drift);
                trace[t] = low - drift;
            }
        }
        Npy.write(folder.resolve("pressure.npy"), NdArray.stack(traces, 144, 400));
        Cli run = Cli.compute(folder, "run", job());
        assertThat(speedError(run)).isLessThan(28);
        assertThat(run.codes()).contains("doubtful_fit");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "data.sensors.ring.last_angle=180 deg; medium.body.sound_speed; needs opposite views",
                "medium.sound_speed=1490 + 1000*x; medium.sound_speed; a bath of one speed",
                "data.start_time={fit: [0 us, 1 us]}; medium.body.sound_speed; without the body first"
            })
    void whatCannotBeMappedIsRefused(String setting, String key, String cause) throws IOException {
        double[] pulses = IntStream.range(0, 32 * 100)
                .mapToDouble(i -> Math.exp(-Math.pow(i % 100 - 50, 2) / 20))
                .toArray();
        Npy.write(folder.resolve("pressure.npy"), new NdArray(new int[] {32, 100}, pulses));
        Cli run = Cli.compute(folder, "run", """
                domain: {x: [-3 mm, 3 mm], y: [-3 mm, 3 mm]}
                data: {pressure: pressure.npy, axes: [sensor, time], sampling_rate: 15 MHz, sensors: {ring: {radius: 5 mm}}}
                """, MAP, setting);
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(key, cause);
    }
}
