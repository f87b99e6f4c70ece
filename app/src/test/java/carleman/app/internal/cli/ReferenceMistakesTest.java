package carleman.app.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import carleman.app.internal.testing.Cli;
import carleman.numerics.internal.Tensors;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Exact waves on a ring, with the mistakes that people make. Each folder has its own job.yaml. */
class ReferenceMistakesTest {
    @TempDir
    Path folder;

    private int runs;

    private Cli run(String mistake, String override) {
        Path job = Cli.referenceData().resolve("mistakes").resolve(mistake).resolve("job.yaml");
        // Each scan's report is made once, in its run with the default method.
        return Cli.of(
                "run",
                job.toString(),
                "--out",
                folder.resolve("out" + runs++).toString(),
                "--set",
                override,
                "--set",
                "output.report=" + override.equals("method=auto"));
    }

    /** The check is the same for all methods, so each mistake is run with the default method and with one other. */
    @ParameterizedTest
    @CsvSource({
        "correct, time-reversal, '', 0.01",
        "clipped, backprojection, clipped, 0.3",
        "few-sensors, iterative, sparse_sensors, 0.03",
        "inverted-channels, backprojection, bad_channels, 0.01",
        "noisy-channels, iterative, bad_channels, 0.01",
        "weak-bank, backprojection, bad_channels, 0.01",
        "offset, backprojection, offset, 0.01"
    })
    void aUsableImageIsTrustedAndItsFaultIsNamed(String mistake, String other, String code, double error) {
        for (String method : List.of(other, "auto")) {
            Cli run = run(mistake, "method=" + method);
            assertThat(String.join(" ", run.codes())).as(method).isEqualTo(code);
            assertThat(run.error()).isLessThan(method.equals("auto") ? error : error + 0.1);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "shuffled, backprojection, sensor_order",
        "wrong-radius, backprojection, out_of_focus",
        "wrong-speed, iterative, out_of_focus",
        "wrong-start, backprojection, out_of_focus"
    })
    void aBadImageIsUntrustedAndItsCauseIsNamed(String mistake, String other, String code) {
        for (String method : List.of(other, "auto")) {
            Cli run = run(mistake, "method=" + method);
            assertThat(run.codes()).as(method).containsExactly(code);
            assertThat(run.status()).isEqualTo(3);
            assertThat(run.number("relative_error"))
                    .as("the error that justifies the alarm")
                    .isGreaterThan(0.3);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"iterative", "auto"})
    void invertedTracesGiveTheNegativeOfTheImage(String method) {
        Cli run = run("all-inverted", "method=" + method);
        assertThat(run.codes()).containsExactly("polarity");
        double[] truth = Cli.array(Cli.referenceData().resolve("mistakes/all-inverted/truth.npy"), "")
                .values();
        assertThat(Tensors.norm(Tensors.sum(run.image().values(), 1, truth))).isLessThan(0.02 * Tensors.norm(truth));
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
