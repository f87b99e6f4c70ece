package carleman.app.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import carleman.app.internal.config.Examples;
import carleman.app.internal.testing.Cli;
import carleman.numerics.internal.Tensors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The keys {@code check} and {@code output.report}. */
class LessWorkTest {
    private static final String RING = """
            domain: {x: [-1, 1], y: [-1, 1]}
            simulate: {source: "exp(-((x - 0.3)^2 + y^2)/0.03)", points: 25, sensors: {ring: {radius: 1.5, count: 64}}}
            """;

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"carleman", "backprojection", "iterative"})
    void anUncheckedImageIsTheSameAndSaysSo(String method) throws IOException {
        Path data = Cli.run(folder, "simulate", RING, "method=" + method, "iterative.iterations=4")
                .done()
                .results();
        String yaml = Files.readString(data.resolve("config.yaml"));
        Cli checked = Cli.compute(data, "run", yaml, "medium.sound_speed=1.1");
        Cli unchecked = Cli.run(data, "run", yaml, "medium.sound_speed=1.1", "check=false")
                .done();

        assertThat(checked.codes()).contains("out_of_focus");
        assertThat(checked.summary()).containsEntry("checked", true);
        assertThat(unchecked.codes()).containsExactly("unchecked");
        assertThat(unchecked.summary()).containsEntry("checked", false);
        assertThat(unchecked.out()).contains("not checked");
        assertThat(unchecked.results().resolve("report.html")).content().contains("Reconstructed, but not checked");
        assertThat(unchecked.image().values())
                .isEqualTo(Cli.array(checked.results().resolve("image.npy"), "").values());
    }

    @Test
    void theNoiseMapIsTheSameWithoutTheCheck() {
        String yaml = RING + "noise: {level: 0.05}\nmethod: backprojection\noutput: {deviation: 3}\n";
        double[] checked = Cli.array(
                        Cli.compute(folder, "run", yaml).done().results().resolve("deviation.npy"), "")
                .values();
        Path unchecked = Cli.compute(folder, "run", yaml, "check=false").done().results();
        assertThat(Tensors.maxAbs(checked)).isPositive();
        assertThat(Cli.array(unchecked.resolve("deviation.npy"), "").values()).isEqualTo(checked);
    }

    @Test
    void aFailedIterationIsReportedEvenWithoutTheCheck() {
        Cli run = Cli.compute(
                folder,
                "run",
                RING,
                "simulate.sensors=",
                "medium.nonlinearity=-9*w^3",
                "check=false",
                "carleman={max_iterations: 1, remedies: false}");
        assertThat(run.status()).isEqualTo(3);
        assertThat(run.codes()).containsExactly("not_converged", "unchecked");
    }

    @ParameterizedTest
    @CsvSource({"run, spectra, simulate.points=17", "solve, system, points=20"})
    void withoutTheReportOnlyThePagesAndPicturesGo(String command, String example, String size) throws IOException {
        String out = folder.resolve("out").toString();
        Map<String, String> full = Cli.contents(Cli.run(folder, command, Examples.text(example), size, "--out", out)
                .done()
                .results());
        Cli bare = Cli.compute(folder, command, Examples.text(example), size, "--out", out)
                .done();

        Map<String, String> left = Cli.contents(bare.results());
        assertThat(full).containsKeys("report.html", "image.png");
        full.keySet().removeIf(name -> name.endsWith(".png") || name.endsWith(".html"));
        assertThat(left.keySet()).isEqualTo(full.keySet());
        full.keySet().removeAll(List.of("config.yaml", "summary.json"));
        assertThat(left).containsAllEntriesOf(full);
        assertThat(bare.out()).contains(".npy").doesNotContain("report.html");
    }

    @Test
    void aStudyGetsItsReportLaterWithoutComputingAgain() {
        String[] study = {
            "sweep={noise.level: [0, 0.1]}",
            "method=backprojection",
            "--out",
            folder.resolve("study").toString()
        };
        Cli bare = Cli.compute(folder, "study", RING, study).done();
        assertThat(bare.results().toFile().list())
                .containsExactlyInAnyOrder("cases", "config.yaml", "results.csv", "summary.csv", "summary.json");
        Cli full = Cli.run(folder, "study", RING, study).done();
        assertThat(full.summary()).containsEntry("reused", 2);
        assertThat(full.results().resolve("report.html")).exists();
    }
}
