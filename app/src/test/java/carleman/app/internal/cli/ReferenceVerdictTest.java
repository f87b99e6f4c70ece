package carleman.app.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import carleman.app.internal.config.Documents;
import carleman.app.internal.testing.Cli;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The verdict on sound scans from other solvers and from real scanners. */
class ReferenceVerdictTest {

    @TempDir
    Path folder;

    /** Runs the configuration of a folder under faults, after making its data in a copy if it has a script for that. */
    private Cli fault(String name, String job, String... overrides) throws Exception {
        Path source = Cli.referenceData().resolve("faults").resolve(name);
        Path copy = folder.resolve(name);
        if (!Files.exists(copy)) {
            Files.createDirectory(copy);
            for (File file : source.toFile().listFiles()) {
                Files.copy(file.toPath(), copy.resolve(file.getName()));
            }
            if (Files.exists(copy.resolve("make.py"))) {
                Cli.assumePython();
                Cli.python(
                        "-c",
                        "import os, runpy, sys; os.chdir(sys.argv[1]); runpy.run_path('make.py')",
                        copy.toString());
            }
        }
        return Cli.compute(copy, "run", Files.readString(copy.resolve(job + ".yaml")), overrides);
    }

    private Cli inspected(String file, String... overrides) {
        return Cli.compute(
                folder,
                "run",
                Cli.of("inspect", Cli.referenceData().resolve(file).toString()).out(),
                overrides);
    }

    @Test
    void anUnstatedResponseIsNamedEstimatedAndHidesNoWrongSpeed() throws Exception {
        assertThat(fault("unstated-response", "job").done().codes()).containsExactly("impulse_response", "polarity");
        Cli estimated = fault("unstated-response", "job", "data.impulse_response=auto");
        assertThat(estimated.codes()).isEmpty();
        assertThat(estimated.number("misfit")).isLessThan(0.1);
        for (int speed : new int[] {1440, 1560}) {
            Cli wrong = fault("unstated-response", "job", "medium.sound_speed=" + speed, "method=backprojection");
            assertThat(wrong.status()).isEqualTo(3);
            assertThat(Documents.number(Balls.finding(wrong, "out_of_focus").get("sound_speed")))
                    .isCloseTo(1500, within(10.0));
        }
    }

    @Test
    void soundScansPassWithTrueWarningsOnly() throws Exception {
        assertThat(fault("windowed-baseline", "job").done().codes()).isSubsetOf("offset");
        assertThat(fault("response-per-sensor", "job", "data.deconvolve=true", "method=backprojection")
                        .done()
                        .codes())
                .isEmpty();
        Cli displaced = fault("displaced-views", "job", "method=backprojection").done();
        assertThat(displaced.codes()).containsExactly("displaced_views", "impulse_response");
        assertThat(displaced.err()).contains("114 to 127", "1.35 mm inward");
        assertThat(fault("series", "very-noisy").done().codes()).containsExactly("noise");
        assertThat(fault("series", "long-record", "iterative.iterations=15")
                        .done()
                        .number("misfit"))
                .isLessThan(0.05);
        assertThat(inspected(
                                "ipasc/CompletePipelineExample_4711_ipasc.hdf5",
                                "medium.sound_speed=1540",
                                "data.band=[1 MHz, 8 MHz]",
                                "method=backprojection")
                        .done()
                        .codes())
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"49, 0.1", "33, 0.05"})
    void aNonlinearSourceWithJumpsIsTrusted(int points, double noise) throws Exception {
        if (points > 33) {
            Cli.assumeLongTests();
        }
        assertThat(fault("jumps", "job", "simulate.points=" + points, "noise.level=" + noise)
                        .done()
                        .codes())
                .containsExactly("simulation");
    }

    @Test
    void theMouseIsToldItsSpeedAndThenToUseTwo() {
        String scan = "ithera/Scan_9/Scan_9.msot";
        Cli slow = inspected(scan, "medium.sound_speed=1450", "method=backprojection");
        assertThat(slow.codes()).startsWith("out_of_focus");
        assertThat(slow.err())
                .containsPattern("`medium.sound_speed: 147\\d")
                .doesNotContain("data.propagation", "data.impulse_response");

        Cli usual = inspected(scan, "carleman.degree=120").done();
        assertThat(Balls.finding(usual, "second_speed").get("advice"))
                .isEqualTo(List.of("medium.body: {outline: auto}"));
        assertThat(usual.number("noise_level")).isBetween(0.01, 0.06);
    }

    @ParameterizedTest
    @CsvSource({"smooth-2d, 0, 0.1", "cubic-2d, -w^3, 0.05"})
    void noisyPressureOnABoxGivesAnAccurateImage(String name, String nonlinearity, double noise) {
        Path source = Cli.referenceData().resolve("cauchy").resolve(name);
        String yaml = """
                domain: {x: [-1, 1], y: [-1, 1]}
                medium: {nonlinearity: '%s'}
                data: {dirichlet: '%2$s/dirichlet.npy', duration: 2}
                truth: '%2$s/truth.npy'
                """.formatted(nonlinearity, source);
        assertThat(Cli.compute(folder, "run", yaml, "noise={kind: gaussian, level: " + noise + "}")
                        .error())
                .isLessThan(0.02);
    }
}
