package carleman.app.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import carleman.app.internal.config.Documents;
import carleman.app.internal.testing.Cli;
import carleman.numerics.internal.Tensors;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Exact waves on the layouts of real scanners, with default settings. Each folder has its own job.yaml. */
class ReferenceLayoutsTest {
    @TempDir
    Path folder;

    private Cli run(String layout, String method) {
        Path job = Cli.referenceData().resolve("layouts").resolve(layout).resolve("job.yaml");
        return Cli.of("run", job.toString(), "--out", folder.resolve("out").toString(), "--set", "method=" + method);
    }

    @ParameterizedTest
    @CsvSource({
        "arc-270, carleman, 0.015",
        "arc-180, carleman, 0.04",
        "sparse-ring, carleman, 0.06",
        "zoom, carleman, 0.01",
        "line, iterative, 0.15",
        "plane, iterative, 0.16",
        "bowl, iterative, 0.025"
    })
    void theBestMethodIsChosen(String layout, String method, double tolerance) {
        Cli run = run(layout, "auto");
        assertThat(run.error()).isLessThan(tolerance);
        assertThat(Documents.map(run.summary().get("settings"))).containsEntry("method", method);
        assertThat(run.codes()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "zoom, iterative, 0.02",
        "line, backprojection, 0.5",
        "plane, backprojection, 0.6",
        "sphere, backprojection, 0.03",
        "bowl, backprojection, 0.25"
    })
    void aNamedMethodIsQuantitative(String layout, String method, double tolerance) {
        assertThat(run(layout, method).error()).isLessThan(tolerance);
    }

    /** The points are equally high: one at the centre, and one in the right quarter. */
    @Test
    void aFarPointIsAsHighAsACentralOne() {
        Cli run = run("far-point", "auto");
        assertThat(run.error()).isLessThan(0.2);
        assertThat(run.codes()).containsExactly("sparse_sensors");
        double[][] rows = run.image().rows();
        double central = Arrays.stream(rows)
                .mapToDouble(row -> Tensors.maxAbs(Arrays.copyOf(row, 120)))
                .max()
                .orElseThrow();
        double far = Arrays.stream(rows)
                .mapToDouble(row -> Tensors.maxAbs(Arrays.copyOfRange(row, 120, 161)))
                .max()
                .orElseThrow();
        assertThat(far).isCloseTo(central, withinPercentage(20));
    }
}
