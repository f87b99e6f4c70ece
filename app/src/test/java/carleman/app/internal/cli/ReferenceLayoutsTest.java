package carleman.app.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import carleman.app.internal.config.Configuration;
import carleman.app.internal.config.Documents;
import carleman.app.internal.experiment.DataSimulator;
import carleman.app.internal.experiment.Experiment;
import carleman.app.internal.experiment.PreprocessedFrame;
import carleman.app.internal.experiment.RunInputs;
import carleman.app.internal.testing.Cli;
import carleman.numerics.internal.Tensors;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Exact waves on the layouts of real scanners, with default settings. Each folder has its own job.yaml. */
class ReferenceLayoutsTest {
    @TempDir
    Path folder;

    private static Path job(String layout) {
        return Cli.referenceData().resolve("layouts").resolve(layout).resolve("job.yaml");
    }

    private Cli run(String layout) {
        return Cli.of(
                "run", job(layout).toString(), "--out", folder.resolve("out").toString());
    }

    @ParameterizedTest
    @CsvSource({"arc-270, 0.012", "arc-180, 0.016", "sparse-ring, 0.025", "zoom, 0.001"})
    void theCarlemanMethodIsChosenForARing(String layout, double tolerance) {
        Cli run = run(layout);
        assertThat(run.error()).isLessThan(tolerance);
        assertThat(Documents.map(run.summary().get("settings"))).containsEntry("method", "carleman");
        assertThat(run.codes()).isEmpty();
    }

    /** The tests of the module {@code imaging} bound the errors on these layouts. */
    @ParameterizedTest
    @ValueSource(strings = {"line", "plane", "bowl"})
    void leastSquaresAreChosenForTheRest(String layout) {
        try (RunInputs inputs = RunInputs.open(Configuration.load(job(layout), List.of()))) {
            Experiment experiment = Experiment.of(inputs, new DataSimulator(), progress -> {});
            PreprocessedFrame frame = experiment.preprocess(experiment.read(0));
            assertThat(experiment.method(frame.data()).method().name()).isEqualTo("iterative");
            assertThat(frame.findings()).isEmpty();
        }
    }

    /** The points are equally high: one at the centre, and one in the right quarter. */
    @Test
    void aFarPointIsAsHighAsACentralOne() {
        Cli run = run("far-point");
        assertThat(run.error()).isLessThan(0.01);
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
