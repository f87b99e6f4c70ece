package carleman.app.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import carleman.app.internal.testing.Cli;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Exact waves on a ring, with the mistakes that people make. Each folder has its own job.yaml. */
class ReferenceMistakesTest {
    @TempDir
    Path folder;

    private Cli run(String mistake, String override) {
        Path job = Cli.referenceData().resolve("mistakes").resolve(mistake).resolve("job.yaml");
        return Cli.of("run", job.toString(), "--out", folder.resolve("out").toString(), "--set", override);
    }

    /** The check is the same for all methods, so each mistake meets the default and one other in turn. */
    @ParameterizedTest
    @CsvSource({
        "correct, time-reversal, '', 0, 0.01",
        "all-inverted, iterative, polarity, 0, 2.01",
        "clipped, backprojection, clipped, 0, 0.3",
        "few-sensors, iterative, sparse_sensors, 0, 0.03",
        "inverted-channels, backprojection, bad_channels, 0, 0.01",
        "noisy-channels, iterative, bad_channels, 0, 0.01",
        "weak-bank, backprojection, bad_channels, 0, 0.01",
        "offset, backprojection, offset, 0, 0.01",
        "shuffled, backprojection, sensor_order, 3, 1",
        "wrong-radius, backprojection, out_of_focus, 3, 1",
        "wrong-speed, iterative, out_of_focus, 3, 1",
        "wrong-start, backprojection, out_of_focus, 3, 1"
    })
    void theCauseIsNamed(String mistake, String other, String code, int status, double error) {
        for (String method : List.of(other, "auto")) {
            Cli run = run(mistake, "method=" + method);
            assertThat(String.join(" ", run.codes())).as(method).isEqualTo(code);
            assertThat(run.status()).isEqualTo(status);
            assertThat(run.number("relative_error")).isLessThan(method.equals("auto") ? error : error + 0.1);
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "wrong-radius; data.sensors.ring.radius={fit: [17 mm, 25 mm]}",
                "wrong-start; data.start_time={fit: [-1.3 us, 3 us]}"
            })
    void theNumberIsFound(String mistake, String override) {
        Cli run = run(mistake, override);
        assertThat(run.error()).isLessThan(0.02);
        assertThat(run.codes()).isEmpty();
    }
}
