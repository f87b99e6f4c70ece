package carleman.app.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import carleman.app.internal.config.Examples;
import carleman.app.internal.testing.Cli;
import carleman.io.internal.NdArray;
import carleman.io.internal.Npy;
import carleman.numerics.internal.Tensors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Studies whose cases are the scans of a folder. */
class BatchTest {
    private static final String STUDY = Balls.YAML + """
            check: false
            regions: {ball: "hypot(x - 0.002, y) < 3e-4"}
            sweep: {data.pressure: {each: "scans/*.npy"}}
            """;

    @TempDir
    Path folder;

    private void scan(String path, double[][]... frames) throws IOException {
        Path file = folder.resolve(path);
        Files.createDirectories(file.getParent());
        Balls.write(file.getParent(), frames);
        Files.move(file.resolveSibling("p.npy"), file);
    }

    private Cli study(String... more) {
        return Cli.compute(
                folder,
                "study",
                STUDY,
                Stream.concat(
                                Stream.of(more),
                                Stream.of("--out", folder.resolve("out").toString()))
                        .toArray(String[]::new));
    }

    @Test
    void ofTenSpectralScansNineGetFullResultsAndTheCorruptOneIsNamed() throws IOException {
        Path source = Cli.run(
                        folder,
                        "simulate",
                        Examples.text("spectra"),
                        "simulate.points=21",
                        "simulate.sensors.ring.count=48",
                        "noise=")
                .done()
                .results();
        NdArray sweep = Cli.array(source.resolve("pressure.npy"), "");
        List<String> names = List.of("=1+1", "a&b #1", "m1", "m2", "m3", "m4", "m5", "m6", "m7", "m10");
        Files.createDirectory(source.resolve("scans"));
        for (int i = 0; i < names.size(); i++) {
            Npy.write(
                    source.resolve("scans/" + names.get(i) + ".npy"),
                    NdArray.stack(
                            new double[][] {sweep.values(), Tensors.scaled(i + 1, sweep.values())},
                            2,
                            4,
                            48,
                            sweep.shape()[2]));
        }
        Path corrupt = source.resolve("scans/m4.npy");
        Files.write(corrupt, Arrays.copyOf(Files.readAllBytes(corrupt), 999));
        Cli run = Cli.run(
                source,
                "study",
                Files.readString(source.resolve("config.yaml")) + """
                        method: backprojection
                        check: false
                        image: {points: 21}
                        output: {formats: [matlab]}
                        regions: {"<i>left": "hypot(x + 0.002, y) < 3e-4"}
                        sweep: {data.pressure: {each: "scans/*.npy"}}
                        """,
                "data.axes=[frame, wavelength, sensor, time]");

        assertThat(run.status()).isEqualTo(3);
        assertThat(run.err()).contains("(data.pressure = m4.npy) failed", "truncated");
        List<Map<String, String>> cases = run.table("results.csv");
        assertThat(cases).extracting(row -> row.get("case")).startsWith("'=1+1").endsWith("m7", "m10");
        assertThat(cases.get(5)).containsEntry("status", "failed").containsEntry("report", "");
        assertThat(cases)
                .filteredOn(row -> row.get("status").equals("ok"))
                .hasSize(9)
                .allSatisfy(row -> {
                    assertThat(run.results().resolve(row.get("report"))).exists();
                    assertThat(run.results().resolve(row.get("folder")).toFile().list())
                            .contains("image.mat", "so2.npy", "regions.csv");
                });
        List<Map<String, String>> regions = run.table("regions.csv");
        assertThat(regions)
                .hasSize(18)
                .allSatisfy(
                        row -> assertThat(Double.parseDouble(row.get("so2"))).isCloseTo(0.9, within(0.005)));
        assertThat(regions.get(17))
                .containsEntry("case", "m10")
                .containsEntry("sweep", "1")
                .containsEntry("region", "<i>left");
        assertThat(Double.parseDouble(regions.get(17).get("thb"))).isCloseTo(10, within(0.5));
        assertThat(run.results().resolve("regions.png")).exists();
        assertThat(run.results().resolve("report.html"))
                .content()
                .contains("<a href=\"runs/a%26b%20%231/report.html\">a&amp;b #1</a>", "&lt;i&gt;left")
                .doesNotContain("<i>left");
    }

    @Test
    void aCaseIsReusedOnlyWhileItsFolderHoldsItsResults() throws IOException {
        scan("scans/a.npy", Balls.traces(1), Balls.traces(2));
        scan("scans/twin.npy", Balls.traces(1), Balls.traces(2));
        scan("scans/z.npy", Balls.traces(3));
        study("--shard", "2/2").done();
        assertThat(study("--merge").err()).contains("1 of 3 cases are missing", "a.npy");
        study("--shard", "1/2").done();
        List<Map<String, String>> merged = study("--merge").done().table("regions.csv");
        assertThat(merged).extracting(row -> row.get("case")).containsExactly("a", "a", "twin", "twin", "z");
        assertThat(study().number("computed")).isZero();

        Files.delete(folder.resolve("out/runs/twin/image.npy"));
        assertThat(study().number("computed")).isOne();
        assertThat(study("image.points=33").number("computed")).isEqualTo(3);
        Cli again = study();
        assertThat(again.number("computed")).isEqualTo(3);
        assertThat(again.table("regions.csv")).isEqualTo(merged);
        String written = folder.resolve("out/config.yaml").toString();
        assertThat(Cli.of("study", written, "--out", again.results().toString())
                        .done()
                        .number("computed"))
                .isZero();
    }

    @Test
    void withoutTheRunsASeriesStillJoinsTheTable() throws IOException {
        scan("scans/a.npy", Balls.traces(1), Balls.traces(2));
        Cli run = study("output.runs=false", "sweep.image.points=[21, 41]").done();
        assertThat(run.results().resolve("runs")).doesNotExist();
        assertThat(run.table("regions.csv"))
                .extracting(row -> row.get("case") + " " + row.get("image.points") + " " + row.get("pixels"))
                .containsExactly("a-1 21 1", "a-1 21 1", "a-2 41 5", "a-2 41 5");
    }

    @Test
    void aFolderIsAScanOfItsFilesAndNamesItsOwnMask() throws IOException {
        for (String name : List.of("one", "two.b")) {
            scan("scans/" + name + "/1.npy", Balls.traces(1));
            scan("scans/" + name + "/2.npy", Balls.traces(2));
            Npy.write(folder.resolve(name + "-mask.npy"), new NdArray(new int[] {2, 2}, new double[] {
                1, 0, 0, name.equals("one") ? 0 : 1
            }));
        }
        Cli run = study("sweep.data.pressure={each: 'scans/*'}", "regions.ball={name}-mask.npy");
        assertThat(run.done().table("regions.csv"))
                .extracting(row -> row.get("case") + " " + row.get("pixels"))
                .containsExactly("one 400", "one 400", "two.b 841", "two.b 841");
    }

    @Test
    void anyStudyMayKeepItsRuns() {
        Cli run = Cli.compute(
                folder,
                "study",
                Examples.text("test1"),
                "points=20",
                "output.runs=true",
                "sweep={noise.level: [0, 0.01]}");
        assertThat(run.done().results().resolve("runs/case-2/solution.npy")).exists();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "sweep.data.pressure={each: '*.npz'}; no file or folder matches",
                "sweep={method: {each: '*.yaml'}}; a key that names a file",
                "sweep.data.pressure={each: [a, b]}; give one pattern"
            })
    void aMistakeIsNamed(String override, String remedy) {
        Cli run = study(override);
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("sweep.", remedy);
    }
}
