package carleman.app.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import carleman.app.internal.testing.Cli;
import carleman.io.internal.NdArray;
import carleman.io.internal.Npy;
import carleman.numerics.internal.Tensors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the report of a run says of its sensors, its data and its findings. */
@Execution(ExecutionMode.SAME_THREAD) // The tests share a folder.
class ReportTest {
    private static final String RING = """
            domain: {x: [-10 mm, 10 mm], y: [-10 mm, 10 mm]}
            medium: {sound_speed: 1500 m/s}
            simulate: {source: {phantom: gaussians}, points: 33, sensors: {ring: {radius: 16 mm, count: 80}}}
            """;

    @TempDir
    static Path parent;

    private static Cli scan;

    @BeforeAll
    static void simulate() {
        scan = Cli.run(parent, "simulate", RING).done();
    }

    private static String page(Cli run) throws IOException {
        return Files.readString(run.results().resolve("report.html")).replaceAll("(?s)<(script|style).*?</\\1>", "");
    }

    private static String stored(String... overrides) throws IOException {
        return page(scan.again(overrides));
    }

    private static double residual(Cli run) throws IOException {
        Matcher share = Pattern.compile("residual has (\\S+) %")
                .matcher(Files.readString(run.done().results().resolve("report.html")));
        assertThat(share.find()).isTrue();
        return Double.parseDouble(share.group(1)) / 100;
    }

    @Test
    void aMirroredRingShowsInItsDirection() throws IOException {
        assertThat(stored("method=backprojection"))
                .contains("Channel 0 is at x = 16 mm, y = 0 mm. The numbers run counter-clockwise");
        assertThat(stored(
                        "method=backprojection",
                        "data.sensors={ring: {radius: 16 mm, first_angle: 90 deg, step: -4.5 deg}}",
                        "data.dead_channels=[0, 7]"))
                .contains(
                        "Channel 0 is at x = 0 mm, y = 16 mm. The numbers run clockwise",
                        "Crosses mark the 2 at fault",
                        ">7</text>");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "image.points=65; 0.003",
                "simulate.sensors=; 0.01",
                "medium={sound_speed: 1500, nonlinearity: -1e5*wt}; 0.02",
                "medium={sound_speed: 1500, absorption: {coefficient: 3, power: 1.5}}; 0.02"
            })
    void theWaveOfAGoodImageMatchesItsData(String override, double most) throws IOException {
        Cli.assumeSlowTests();
        String box = override.contains("nonlinearity") ? "simulate.sensors=" : "noise=";
        assertThat(residual(Cli.run(parent, "run", RING, override, box))).isLessThan(most);
    }

    @Test
    void thePredictionUndoesTheEnergyOfThePulseAndNeedsAScale() throws IOException {
        assertThat(residual(scan.again("data.energies=[5]"))).isLessThan(0.01);
        assertThat(stored("method=backprojection", "backprojection.envelope=true"))
                .contains("No wave is predicted, since the image is an envelope");
    }

    @Test
    void aZoomOrALongRecordDoesWithoutACostlyPrediction() throws IOException {
        Cli.assumeSlowTests();
        String zoom = "domain={x: [1 mm, 2 mm], y: [1 mm, 2 mm]}";
        String support = "support={x: [-10 mm, 10 mm], y: [-10 mm, 10 mm]}";
        assertThat(page(Cli.run(
                        parent, "run", RING, zoom, support, "simulate.sensors=", "medium.nonlinearity=-1e5*wt")))
                .contains("without the nonlinearity");
        Npy.write(
                scan.results().resolve("long.npy"),
                new NdArray(
                        new int[] {80, 9000},
                        new SplittableRandom(1).doubles(80 * 9000).toArray()));
        assertThat(stored(
                        "data={pressure: long.npy, axes: [sensor, time], sampling_rate: 10 MHz, sensors: {ring: {radius: 16 mm}}}",
                        "method=backprojection"))
                .contains("No wave is predicted, since that would take too long");
    }

    @Test
    void findingsLeadThePageBesideTheirEvidence() throws IOException {
        NdArray traces = Cli.array(scan.results().resolve("pressure.npy"), "");
        int samples = traces.shape()[1];
        Tensors.scale(traces.values(), 20 * samples, 2 * samples, -1);
        Arrays.fill(traces.values(), 50 * samples, 51 * samples, 0);
        Npy.write(scan.results().resolve("damaged.npy"), traces);
        String page = stored("data.pressure=damaged.npy", "medium.sound_speed=1400");
        assertThat(page.substring(0, page.indexOf("<h2>")).split("<section", -1))
                .satisfiesExactly(
                        head -> assertThat(head).contains("Not to be trusted"),
                        ruin -> assertThat(ruin).contains("finding bad", "out_of_focus", ">predicted<"),
                        dead -> assertThat(dead).contains("dead (constant)", "The level of each channel"),
                        inverted -> assertThat(inverted).contains("inverted", ">channel 20<", ">channel 19<"));
        assertThat(page).contains("Crosses mark the 3 at fault");
    }

    @Test
    void aStudyShowsItsValuesAsTheyWereWritten() throws IOException {
        Cli study = Cli.run(
                parent,
                "study",
                RING,
                "method=backprojection",
                "sweep={medium.sound_speed: [1501.48], simulate.duration: [24 us, 0.03 ms]}");
        assertThat(page(study.done())).contains("<td>1501.48</td><td>0.03 ms</td>");
        assertThat(study.results().resolve("report.html")).content().contains("\"simulate.duration (us)\"");
    }
}
