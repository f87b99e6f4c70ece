package carleman.app.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import carleman.app.internal.config.Examples;
import carleman.app.internal.testing.Cli;
import carleman.io.internal.NdArray;
import carleman.io.internal.Npy;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StudyCommandTest {
    private static final String STUDY = RunCommandTest.SMALL + """
            sweep:
              noise.level: [0.02, 0.1]
              noise.seed: [1, 2]
              medium.nonlinearity: ['0', '-w^3']
            """;

    @TempDir
    Path folder;

    private static List<String> column(Cli study, String name) throws IOException {
        try (CSVParser table = CSVParser.parse(
                Files.readString(study.results().resolve("results.csv")),
                CSVFormat.DEFAULT.builder().setHeader().get())) {
            return table.stream().map(row -> row.get(name)).toList();
        }
    }

    @Test
    void tabulatesTheProductWithTheSpreadOverSeeds() throws IOException {
        Cli study = Cli.run(folder, "study", STUDY).done();
        assertThat(column(study, "medium.nonlinearity")).hasSize(8).startsWith("0", "'-w^3");
        double[] errors = column(study, "relative_error").stream()
                .mapToDouble(Double::parseDouble)
                .toArray();
        assertThat(errors[3])
                .isEqualTo(Cli.run(
                                folder,
                                "run",
                                RunCommandTest.SMALL,
                                "noise={level: 0.02, seed: 2}",
                                "medium.nonlinearity=-w^3")
                        .error());
        assertThat(Double.parseDouble(column(study, "relative_error_mean").get(0)))
                .isCloseTo((errors[0] + errors[2]) / 2, within(1e-15));
        assertThat(Double.parseDouble(column(study, "relative_error_std").get(0)))
                .isCloseTo(Math.abs(errors[0] - errors[2]) / Math.sqrt(2), within(1e-15));
        assertThat(column(study, "ssim"))
                .allMatch(ssim -> Double.parseDouble(ssim) > 0.9 && Double.parseDouble(ssim) < 1);
    }

    @Test
    void aKilledStudyResumesToTheSameErrors() throws Exception {
        Cli.assumeSlowTests();
        List<String> unbroken =
                column(Cli.run(folder, "study", STUDY, "--threads", "1").done(), "relative_error");
        Path out = folder.resolve("killed");
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "--add-modules=jdk.incubator.vector",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Main.class.getName(),
                        "study",
                        folder.resolve("case.yaml").toString(),
                        "--out",
                        out.toString())
                .start();
        try (Stream<String> lines = process.errorReader().lines()) {
            assertThat(lines.filter(line -> line.startsWith("Case")).skip(3).findFirst())
                    .isPresent();
            process.destroyForcibly().waitFor();
        }
        Cli resumed = Cli.run(folder, "study", STUDY, "--out", out.toString()).done();
        assertThat(resumed.number("reused")).isGreaterThanOrEqualTo(3);
        assertThat(column(resumed, "relative_error")).isEqualTo(unbroken);
        assertThat(out.toFile().list()).noneMatch(name -> name.startsWith("."));
    }

    @Test
    void shardsMergeToTheSameErrorsAndMissingOnesAreNamed() throws Exception {
        Cli.assumeSlowTests();
        String out = folder.resolve("it's sharded").toString();
        Cli.run(folder, "study", STUDY, "--out", out, "--shard", "1/3").done();
        Cli.run(folder, "study", STUDY, "--out", out, "--shard", "3/3").done();
        Cli early = Cli.run(folder, "study", STUDY, "--out", out, "--merge");
        assertThat(early.status()).isEqualTo(2);
        assertThat(early.err()).contains("3 of 8 cases are missing", "case 5: noise.level = 0.1");
        assertThat(Cli.run(folder, "study", STUDY, "--out", out, "--slurm", "3")
                        .done()
                        .out())
                .contains("sbatch");
        assertThat(Files.readString(Path.of(out, "array.sbatch"))).contains("#SBATCH --array=1-3");
        Assumptions.assumeTrue(Files.exists(Path.of("/bin/sh")));
        ProcessBuilder task =
                new ProcessBuilder("/bin/sh", Path.of(out, "array.sbatch").toString()).redirectErrorStream(true);
        task.environment().put("SLURM_ARRAY_TASK_ID", "2");
        assertThat(new String(task.start().getInputStream().readAllBytes(), StandardCharsets.UTF_8))
                .contains("Shard 2 of 3");
        Cli merged = Cli.run(folder, "study", STUDY, "--out", out, "--merge").done();
        assertThat(column(merged, "relative_error"))
                .isEqualTo(column(Cli.run(folder, "study", STUDY), "relative_error"));
    }

    @Test
    void aChangedSettingOrInputIsNeverReused() throws IOException {
        Path data = Cli.run(folder, "simulate", RunCommandTest.SMALL).done().results();
        String yaml = Files.readString(data.resolve("config.yaml")) + "sweep: {carleman.modes: [20, 30]}";
        String out = folder.resolve("study").toString();
        assertThat(Cli.run(data, "study", yaml, "--out", out).number("computed"))
                .isEqualTo(2);
        assertThat(Cli.run(data, "study", yaml, "--out", out, "sweep.carleman.modes=[20, 25, 30]")
                        .number("computed"))
                .isEqualTo(1);
        assertThat(Cli.run(data, "study", yaml, "--out", out, "carleman.rho=2").number("computed"))
                .isEqualTo(2);
        NdArray truth = Cli.array(data.resolve("truth.npy"), "");
        truth.values()[5] += 1;
        Npy.write(data.resolve("truth.npy"), truth);
        assertThat(Cli.run(data, "study", yaml, "--out", out).number("computed"))
                .isEqualTo(2);
    }

    @Test
    void aFailedCaseDoesNotStopTheRestAndItsTextStaysText() throws IOException {
        Cli study = Cli.run(
                folder, "study", Examples.text("test1"), "points=20", "sweep={equation.F: ['=<script>x</script>', u]}");
        assertThat(study.status()).isEqualTo(3);
        assertThat(column(study, "status")).containsExactly("failed", "ok");
        assertThat(column(study, "equation.F").get(0)).startsWith("'=");
        assertThat(Files.readString(study.results().resolve("report.html")))
                .contains("&lt;script&gt;")
                .doesNotContain("<script>x");
        assertThat(Cli.run(folder, "study", STUDY, "sweep.noise.levl=[1]").err())
                .contains("Did you mean noise.level?");
    }

    @Test
    void carlemanBeatsTimeReversalTenfoldOnACubicWave() throws IOException {
        Cli.assumeSlowTests();
        Cli study = Cli.run(
                        folder,
                        "study",
                        Examples.text("study-methods"),
                        "simulate.points=41",
                        "sweep={simulate.source.amplitude: [4], method: [carleman, time-reversal]}")
                .done();
        List<String> errors = column(study, "relative_error");
        assertThat(Double.parseDouble(errors.get(0))).isLessThan(Double.parseDouble(errors.get(1)) / 10);
    }

    @Test
    void soundScansWithAnUnstatedResponseStayTrusted() {
        Cli.assumeSlowTests();
        // These are a noisy ring, a half ring, and a box whose weak channels are left out.
        for (String seed : List.of("7110", "8099", "8094")) {
            assertThat(Cli.of("check", "verdict", "--only", "mistakes", "--seed", seed, "--count", "1")
                            .done()
                            .out())
                    .contains("0 are untrusted");
        }
    }

    @Test
    void theVerdictIsRightOnTheProblemsOfTheLastSeed() {
        Cli.assumeSlowTests();
        assertThat(Cli.of("check", "verdict", "--seed", "2147483647", "--count", "1")
                        .done()
                        .out())
                .contains(
                        "| 2147483647 | ",
                        "1 cases",
                        "0 wrong verdicts",
                        "1 scans",
                        "0 are missed",
                        "0 have a false finding");
    }

    @Test
    void aThumbnailHasTheAxesOfARunInBareSiNumbers() throws IOException {
        Cli study = Cli.run(
                        folder,
                        "study",
                        "domain: {x: [0, 0.01], y: [0, 0.01]}\nmedium: {sound_speed: 1500}\nsimulate: {source: {phantom: gaussians}, points: 17}\nsweep: {noise.level: [0]}")
                .done();
        assertThat(Cli.contents(study.results().resolve("cases")).values()).anyMatch(text -> text.contains("x (mm)"));
    }
}
