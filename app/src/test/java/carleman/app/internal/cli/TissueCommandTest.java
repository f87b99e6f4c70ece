package carleman.app.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import carleman.app.internal.config.Documents;
import carleman.app.internal.config.Examples;
import carleman.app.internal.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tissue and a body, from configurations. */
class TissueCommandTest {
    private static final String SMALL = """
            domain: {x: [-3 mm, 3 mm], y: [-3 mm, 3 mm]}
            medium: {sound_speed: 1500 m/s}
            simulate: {source: {phantom: gaussians, amplitude: 1 MPa}, points: 21}
            """;

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "medium.density=-1000; medium.density; positive",
                "medium.density=1.05; medium.density; g/cm3",
                "medium.density=1000 m/s; medium.density; belongs to a speed",
                "medium.density=1000 - 1e6*x; medium.density; positive",
                "medium.absorption={coefficient: -0.5, power: 1.5}; medium.absorption.coefficient; 0 or more",
                "medium.absorption={coefficient: 5000, power: 1.5}; medium.absorption.coefficient; no tissue",
                "medium.absorption={coefficient: 0.5, power: 3}; medium.absorption.power; at most 2",
                "medium.absorption={coefficient: 0.5}; medium.absorption.power; missing",
                "medium.absorption={coefficient: 0.5, power: 1, reference_frequency: 0}; reference_frequency; positive",
                "medium.b_over_a=-7; medium.b_over_a; 0 or more",
                "medium.b_over_a=1e6; medium.b_over_a; no tissue",
                "medium.b_over_a=5000; medium.b_over_a; shock",
                "medium.body={sound_speed: auto, outline: x > 0}; medium.body.sound_speed; simulation needs a speed",
                "medium.body={sound_speed: map}; medium.body.sound_speed; simulation needs a speed",
                "medium.body={sound_speed: 1550}; medium.body.outline; simulation needs an outline",
                "medium.body={sound_speed: 1550, outline: x > 2}; medium.body.outline; no point",
                "medium.body={sound_speed: 1550, outline: x^2 + y^2 - 4e-6}; medium.body.outline; reverse"
            })
    void aMistakeNamesItsKeyAndItsCause(String setting, String key, String cause) {
        Cli run = Cli.run(folder, "run", SMALL, setting);
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(key, cause);
    }

    @Test
    void unitsAndFormsAgree() {
        double[] plain = Cli.run(
                        folder,
                        "run",
                        SMALL,
                        "medium={sound_speed: 1500, density: 1050, b_over_a: 7, absorption: {coefficient: 0.5, power: 1}}")
                .image()
                .values();
        Cli spelt = Cli.run(
                folder,
                "run",
                SMALL,
                "medium.density=1.05 g/cm³",
                "medium.b_over_a=14/2",
                "medium.absorption={coefficient: 0.5 dB/cm/MHz, power: 1, reference_frequency: 1 MHz}");
        assertThat(spelt.image().values()).containsExactly(plain);
        assertThat(Cli.run(folder, "run", SMALL, "medium.b_over_a=7", "simulate.source.amplitude=1")
                        .done()
                        .err())
                .contains("takes that as Pa");
    }

    @Test
    void aBodyIsFoundFromItsDataAndItsMapServesAgain() throws IOException {
        Cli.assumeSlowTests();
        Path data = Cli.run(folder, "simulate", Examples.text("body"), "simulate.points=61")
                .done()
                .results();
        String yaml = Files.readString(data.resolve("config.yaml"));
        Cli found = Cli.run(data, "run", yaml, "medium={sound_speed: auto, body: {sound_speed: auto, outline: auto}}");
        Map<String, Object> fitted = Documents.map(found.done().summary().get("fitted"));
        assertThat(Documents.number(fitted.get("medium.sound_speed"))).isCloseTo(1480, within(5.0));
        assertThat(Documents.number(fitted.get("medium.body.sound_speed"))).isCloseTo(1560, within(15.0));
        assertThat(found.error()).isLessThan(0.08);
        assertThat(Documents.list(found.summary().get("warnings"))).isEmpty();
        assertThat(found.results().resolve("report.html")).content().contains("The outline of the body");

        assertThat(Cli.compute(
                                found.results(),
                                "run",
                                Files.readString(found.results().resolve("config.yaml")),
                                "check=false")
                        .image()
                        .values())
                .containsExactly(found.image().values());
        assertThat(Cli.compute(
                                data,
                                "run",
                                yaml,
                                "medium={sound_speed: '" + found.results().resolve("sound_speed.npy") + "'}")
                        .error())
                .isCloseTo(found.error(), within(0.003));
        Cli half =
                Cli.compute(data, "run", yaml, "medium.body.sound_speed=auto").done();
        assertThat(Documents.map(half.summary().get("fitted")))
                .hasSize(1)
                .allSatisfy((key, speed) -> assertThat(Documents.number(speed)).isCloseTo(1560, within(3.0)));
    }
}
