package carleman.app.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import carleman.app.internal.config.Examples;
import carleman.app.internal.testing.Cli;
import carleman.io.internal.NdArray;
import carleman.io.internal.Npy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The example's vessels have an sO₂ of 0.9, and its tissue one of 0.7. */
@Execution(ExecutionMode.SAME_THREAD) // The tests share a folder.
class LightCommandTest {
    @TempDir
    static Path parent;

    private static Path folder;
    private static String stored;

    @BeforeAll
    static void simulate() throws IOException {
        folder = Cli.run(parent, "simulate", Examples.text("light")).done().results();
        stored = Files.readString(folder.resolve("config.yaml")) + "method: backprojection\ncheck: false\n";
    }

    private static double number(Map<String, String> row, String column) {
        return Double.parseDouble(row.get(column));
    }

    private static double[] saturations(Cli run) {
        return run.done().table("regions.csv").stream()
                .mapToDouble(row -> number(row, "so2"))
                .toArray();
    }

    @Test
    void theCorrectionGivesEachRegionItsSaturationAndItsMapCanBeGivenBack() throws IOException {
        Cli run = Cli.run(folder, "run", stored, "output.formats=hdf5", "unmix.threshold=0.5");
        assertThat(run.codes()).containsExactly("unchecked");
        assertThat(saturations(run)).containsExactly(new double[] {0.9, 0.9, 0.7}, within(0.04));
        Map<String, String> deep = run.table("regions.csv").get(0);
        assertThat(0.9).isBetween(number(deep, "so2_low"), number(deep, "so2_high"));
        assertThat(Cli.array(run.results().resolve("so2.npy"), "").rows()[32][32])
                .isNaN();
        List<double[]> maps = Stream.of("so2_low", "so2", "so2_high")
                .map(name -> Cli.array(run.results().resolve("image.h5"), name).rows()[32])
                .toList();
        assertThat(maps.get(1)[51]).isStrictlyBetween(maps.get(0)[51], maps.get(2)[51]);
        assertThat(run.results().resolve("report.html")).content().contains("The outline of deep", "<h2>Light</h2>");

        Cli given = Cli.compute(
                folder, "run", stored, "fluence={map: '" + run.results().resolve("fluence.npy") + "'}");
        assertThat(saturations(given)).containsExactly(saturations(run), within(1e-9));
        assertThat(given.table("regions.csv").get(0)).doesNotContainKey("so2_low");
    }

    @Test
    void aWrongScatteringIsAdjustedOrElseReported() {
        Cli adjusted = Cli.compute(folder, "run", stored, "fluence.scattering=1300");
        assertThat(saturations(adjusted)).containsExactly(new double[] {0.9, 0.9, 0.7}, within(0.04));
        assertThat(adjusted.err()).contains("fades more slowly with depth");
        Cli kept = Cli.compute(folder, "run", stored, "fluence.scattering=1300", "fluence.adjust=false");
        assertThat(kept.err()).contains("too strong");
    }

    @Test
    void anUncorrectedDeepSaturationIsReportedUnlessTheLightIsSaidToBeUniform() {
        Cli run = Cli.compute(folder, "run", stored, "fluence=");
        assertThat(saturations(run)[0]).isLessThan(0.8);
        assertThat(run.codes()).containsOnly("unchecked", "fluence");
        assertThat(Cli.compute(folder, "run", stored, "fluence={model: none}").codes())
                .containsExactly("unchecked");
    }

    @Test
    void imagesWithoutABodyAreNotTrusted() throws IOException {
        Path own = Files.createDirectory(parent.resolve("balls"));
        Balls.write(own, Balls.traces(1));
        Cli run = Cli.compute(
                own, "run", Balls.YAML, "fluence={absorption: 26, scattering: 1000}", "data.band=[0.3 MHz, 5 MHz]");
        assertThat(run.status()).as(run.out()).isEqualTo(3);
        assertThat(run.err()).contains("not corrected for the light", "fluence.outline");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "fluence={absorption: 0.26, scattering: 10}; fluence.scattering; per metre",
                "fluence={scattering: 1000}; fluence.absorption; missing",
                "fluence.scattering_power=-1.3; fluence.scattering_power; from 0 to 4",
                "fluence.side=z+; fluence.side; x-, x+, y-, y+",
                "fluence.outline=x < 1; fluence.outline; no skin",
                "fluence.map=truth.npy; fluence.map; takes the place of a model",
                "fluence={map: two.npy}; fluence.map; with 3 along its first axis",
                "fluence={map: pressure.npy}; fluence.map; negative"
            })
    void aMistakeIsNamed(String override, String key, String remedy) throws IOException {
        Npy.write(folder.resolve("two.npy"), new NdArray(new int[] {2, 3, 3}, new double[18]));
        Cli run = Cli.compute(folder, "run", stored, override);
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(key + ": ", remedy);
    }

    @Test
    void bothVesselsOfAnotherSimulatorsGasChallengeAreRecovered() throws IOException {
        Cli run = Cli.of(
                "run",
                Cli.referenceData().resolve("gas/job.yaml").toString(),
                "--set=output.report=false",
                "--out",
                parent.resolve("gas").toString());
        assertThat(saturations(run)).containsExactly(new double[] {0.6, 0.6, 0.9, 0.9}, within(0.015));
        assertThat(run.codes()).isEmpty();
    }
}
