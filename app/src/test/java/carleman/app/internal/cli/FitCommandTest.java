package carleman.app.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import carleman.app.internal.config.Configuration;
import carleman.app.internal.config.Documents;
import carleman.app.internal.testing.Cli;
import carleman.io.internal.NdArray;
import carleman.io.internal.Npy;
import carleman.numerics.internal.Tensors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Unknown numbers, named numbers, findings and the map of noise, as a user meets them. */
class FitCommandTest {
    private static final String SCAN = """
            domain: {x: [-10 mm, 10 mm], y: [-10 mm, 10 mm]}
            medium: {sound_speed: 1500 m/s}
            simulate: {source: {phantom: gaussians}, points: 49, sensors: {ring: {radius: 16 mm, count: 96}}}
            """;
    private static final String BOX = """
            domain: {x: [-1, 1], y: [-1, 1]}
            parameters: {a: 1.5, width: 0.04}
            medium: {nonlinearity: "-a*wt"}
            simulate: {source: "exp(-((x - 0.2)^2 + y^2)/width)", points: 25}
            """;

    @TempDir
    static Path shared;

    private static String stored = "";

    @TempDir
    Path folder;

    @BeforeAll
    static void simulate() {
        Path out = Cli.run(shared, "simulate", SCAN).done().results();
        stored = SCAN.replaceAll("simulate:.*", "")
                + """
                data: {pressure: '%1$s/pressure.npy', axes: [sensor, time], duration: %2$s, sensors: {ring: {radius: 16 mm}}}
                truth: '%1$s/truth.npy'
                method: backprojection
                """.formatted(
                                out,
                                Configuration.load(out.resolve("config.yaml"), List.of())
                                        .get("data.duration")
                                        .text());
    }

    private Cli run(String... overrides) {
        return Cli.run(folder, "run", stored, overrides);
    }

    private static double fitted(Cli run, String key) {
        return Documents.number(Documents.map(run.summary().get("fitted")).get(key));
    }

    private static double uncertainty(Cli run, String key) {
        return Documents.number(
                Documents.map(Documents.map(run.summary().get("fits")).get(key)).get("uncertainty"));
    }

    /** The tests of the module {@code imaging} bound the errors of the fits. */
    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "medium.sound_speed={fit: [1310 m/s, 1800 m/s]}; medium.sound_speed; m/s",
                "data.sensors.ring.radius={fit: [13 mm, 2.4 cm]}; data.sensors.ring.radius; cm",
                "data.start_time={fit: [-1 us, 2.3 us]}; data.start_time; us"
            })
    void aFittedNumberIsStatedInItsUnitAndFocusesTheImage(String override, String key, String unit) throws IOException {
        Cli.assumeSlowTests();
        Cli run = run(override).done();
        assertThat(run.codes()).isEmpty();
        assertThat(run.out()).containsPattern("Fitted " + key + ": \\S+ ± \\S+ " + unit);
        assertThat(Files.readString(run.results().resolve("report.html"))).contains("value (" + unit + ")");
        Cli again = Cli.compute(folder, "run", Files.readString(run.results().resolve("config.yaml")));
        assertThat(again.summary()).doesNotContainKey("fitted");
        assertThat(again.error()).isEqualTo(run.error());
    }

    @Test
    void aDampingIsMeasuredThroughAParameter() throws IOException {
        Path data = Cli.run(folder, "simulate", BOX, "noise.level=0.02").done().results();
        Cli run = Cli.of(
                "run",
                data.resolve("config.yaml").toString(),
                "--out",
                folder.resolve("fit").toString(),
                "--set",
                "parameters.a={fit: [0.2, 3]}");
        assertThat(fitted(run.done(), "parameters.a"))
                .isCloseTo(1.5, within(Math.min(0.03, 2 * uncertainty(run, "parameters.a"))));
        assertThat(Files.readString(run.results().resolve("config.yaml"))).doesNotContain("fit:");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "data.sensors.ring.center=[{fit: [-1 mm, 1 mm]}, 0]; image.points=49; data.sensors.ring.center.0 is not distinct",
                "medium.sound_speed=auto; data.sensors.ring.radius={fit: [15 mm, 17 mm]}; Fit one at a time"
            })
    void aDoubtfulFitIsNamedByItsKey(String first, String second, String warning) {
        Cli.assumeSlowTests();
        Cli run = run(first, second);
        assertThat(run.codes()).contains("doubtful_fit");
        assertThat(run.err()).contains(warning);
    }

    @Test
    void aSpeedBeyondTheRangeOfAutoIsNamed() {
        Cli run = run("medium.sound_speed=auto", "medium.sound_speed_range=[1230, 1410]");
        assertThat(run.status()).isEqualTo(3);
        assertThat(run.err()).containsPattern("a sound speed of (1499|150[01]) m/s");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "medium.sound_speed={fit: [1600, 1400]}; medium.sound_speed; lower bound first",
                "medium.sound_speed={fit: 1500}; medium.sound_speed; {fit: [LOW, HIGH]}",
                "medium.sound_speed={fit: [1 mm, 2 mm]}; medium.sound_speed; belongs to a length",
                "data.sensors.ring.radius={fit: [15, 17 mm]}; data.sensors.ring.radius; only one",
                "data.sensors.ring.count={fit: [90, 100]}; data.sensors.ring.count; cannot be fitted",
                "domain.x=[{fit: [-1, 0]}, 1]; domain.x; cannot be fitted",
                "parameters.a={fit: [0, 1]}; parameters.a; no formula",
                "parameters.sin=2; parameters.sin; Choose another",
                "parameters=3; parameters; names"
            })
    void aMistakeIsRefused(String override, String key, String mend) {
        Cli run = run(override);
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("case.yaml", key + ":", mend);
    }

    @Test
    void parametersServeEveryFormulaAndCanBeSwept() throws IOException {
        assertThat(run("parameters={r: 8 mm, spare: 1}", "data.sensors.ring.radius=2*r")
                        .done()
                        .err())
                .contains("parameters.spare has no effect")
                .doesNotContain("parameters.r", "focus");
        assertThat(Cli.run(folder, "run", BOX, "parameters.a={fit: [0, 1]}").err())
                .contains("a simulation needs a value");
        assertThat(Cli.run(
                                folder,
                                "solve",
                                "{domain: {x: [-1, 1], y: [-1, 1]}, points: 30, parameters: {k: 2}, exact: sin(k*x), truth: sin(2*x)}")
                        .error())
                .isLessThan(1e-3);
        Cli study = Cli.run(
                        folder,
                        "study",
                        BOX,
                        "medium=",
                        "method=backprojection",
                        "sweep={parameters.width: [0.03, 0.06]}")
                .done();
        assertThat(Files.readAllLines(study.results().resolve("results.csv")).stream()
                        .map(row -> row.split(",", -1)[2]))
                .doesNotHaveDuplicates();
    }

    @Test
    void aStudyCountsRuinedCasesApart() throws IOException {
        Cli study = Cli.run(folder, "study", stored, "sweep={medium.sound_speed: [1500, 1640, {fit: [1400, 1650]}]}")
                .done();
        assertThat(study.out()).contains("2 ok, 1 untrusted");
        assertThat(Files.readAllLines(study.results().resolve("results.csv")).get(0))
                .contains(",message,fitted.medium.sound_speed,");
    }

    @Test
    void aBadChannelIsNamedByItsNumberAndItsFrame() throws IOException {
        NdArray sound = Cli.array(
                Path.of(Configuration.parse(stored, folder, List.of())
                        .get("data.pressure")
                        .text()),
                "");
        int samples = sound.shape()[1];
        double[] faulty = sound.values().clone();
        Arrays.fill(faulty, 2 * samples, 3 * samples, 0);
        Tensors.scale(faulty, 40 * samples, samples, -1);
        Npy.write(folder.resolve("two.npy"), NdArray.stack(new double[][] {sound.values(), faulty}, 2, 96, samples));
        String[] frames = {"data.pressure=two.npy", "data.axes=[frame, sensor, time]", "data.dead_channels=0"};
        Cli run = run(frames).done();
        assertThat(Documents.list(run.summary().get("findings")))
                .map(Documents::map)
                .map(finding -> List.of(finding.get("kind"), finding.get("channels"), finding.get("frames")))
                .containsExactly(List.of("dead", List.of(2), List.of(1)), List.of("inverted", List.of(40), List.of(1)));
        Cli unmended = run(frames[0], frames[1], frames[2], "data.mend=false");
        assertThat(unmended.err()).containsOnlyOnce("inverted").contains(": 40 ", "used as they are");
        assertThat(unmended.error()).isGreaterThan(1.5 * run.error());
    }

    @ParameterizedTest
    @CsvSource({"backprojection, noise.level=0.1", "carleman, noise.snr=20"})
    void theDeviationIsThatOfRepeatedNoise(String method, String noise) throws IOException {
        Cli.assumeSlowTests();
        NdArray sound = Cli.array(
                Path.of(Configuration.parse(stored, folder, List.of())
                        .get("data.pressure")
                        .text()),
                "");
        int repeats = 40;
        Npy.write(
                folder.resolve("many.npy"),
                NdArray.stack(
                        Collections.nCopies(repeats, sound.values()).toArray(double[][]::new),
                        repeats,
                        96,
                        sound.shape()[1]));
        Cli run = run(
                "method=" + method,
                noise,
                "data.pressure=many.npy",
                "data.axes=[frame, sensor, time]",
                "output.deviation=true");
        double[] images = run.image().values();
        double[] map = Cli.array(run.results().resolve("deviation.npy"), "").values();
        double[] spread = IntStream.range(0, map.length)
                .mapToDouble(pixel -> {
                    double[] values = Tensors.columns(images, map.length, pixel, 1);
                    Tensors.centre(values, 0, repeats);
                    return Tensors.norm(values) / Math.sqrt(repeats - 1);
                })
                .toArray();
        assertThat(Tensors.norm(Tensors.sum(map, -1, spread))).isLessThan(0.2 * Tensors.norm(spread));
    }
}
