package carleman.app.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import carleman.app.internal.config.Documents;
import carleman.app.internal.testing.Cli;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Strongly nonlinear waves from another solver, and exact waves on a sphere and a bowl, with default settings. */
class ReferenceWeightTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"disc, 0.003", "box, 0.003", "ball, 0.01"})
    void aStrongNonlinearityIsInvertedOnEveryShape(String shape, double tolerance) throws IOException {
        if (shape.equals("ball")) {
            Cli.assumeLongTests();
        }
        Path source = Cli.referenceData().resolve("strong").resolve(shape);
        Map<String, Object> facts = Documents.readJson(source.resolve("case.json"));
        Cli run = Cli.compute(
                folder,
                "run",
                "domain: {x: [-1, 1], y: [-1, 1]" + (shape.equals("ball") ? ", z: [-1, 1]}" : "}"),
                "medium.nonlinearity=" + facts.get("nonlinearity"),
                "data.duration=" + facts.get("duration"),
                "data.dirichlet=" + source.resolve("dirichlet.npy"),
                "data.neumann=" + source.resolve("neumann.npy"),
                "data.sensors=" + (shape.equals("box") ? "" : source.resolve("sensors.npy")),
                "truth=" + source.resolve("truth.npy"));
        assertThat(run.done().error()).isLessThan(tolerance);
    }

    @ParameterizedTest
    @CsvSource({"sphere, 2e-4", "bowl, 0.003"})
    void theCarlemanMethodTakesPressureIn3d(String layout, double tolerance) {
        Path job = Cli.referenceData().resolve("layouts").resolve(layout).resolve("job.yaml");
        Cli run = Cli.of(
                "run",
                job.toString(),
                "--set",
                "method=carleman",
                "--set",
                "output.report=false",
                "--out",
                folder.resolve("out").toString());
        assertThat(run.done().error()).isLessThan(tolerance);
        assertThat(run.codes()).isEmpty();
    }
}
