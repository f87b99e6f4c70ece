package carleman.app.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import carleman.app.internal.config.Documents;
import carleman.app.internal.testing.Cli;
import carleman.forward.Box;
import carleman.forward.CauchyData;
import carleman.forward.Image;
import carleman.forward.Simulation;
import carleman.io.Scan;
import carleman.numerics.internal.Tensors;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Reconstructions and simulations, with default settings, of k-Wave's runs in tissue. */
class ReferenceTissueTest {
    @TempDir
    Path folder;

    private static Path tissue(String name) {
        return Cli.referenceData().resolve("tissue").resolve(name);
    }

    @ParameterizedTest
    @CsvSource({
        "density, 0, 0.006",
        "absorption, 0, 0.006",
        "near-linear-absorption, 0.05, 0.02",
        "westervelt, 0, 0.006",
        "all, 0.05, 0.02"
    })
    void theImageIsKWavesOwnSource(String name, double noise, double tolerance) {
        if (name.equals("all")) {
            Cli.assumeLongTests();
        }
        String yaml = "data: {kwave: {input: '%1$s/input.h5', output: '%1$s/output.h5'}}\ntruth: '%1$s/truth.npy'"
                .formatted(tissue(name));
        Cli run = Cli.compute(folder, "run", yaml, "noise.level=" + noise);
        assertThat(run.error()).isLessThan(tolerance);
        assertThat(Documents.list(run.summary().get("warnings"))).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"density", "absorption", "near-linear-absorption", "westervelt", "all"})
    void theSimulationMatchesItsTraces(String name) {
        try (Scan scan =
                Scan.openKWave(tissue(name).resolve("input.h5"), tissue(name).resolve("output.h5"))) {
            CauchyData recorded = (CauchyData) scan.frame(0);
            Box box = recorded.sensors().box();
            Image p0 = Cli.array(tissue(name).resolve("truth.npy"), "").toImage(box);
            // The pressure from which k-Wave starts is the one whose source is p0.
            Image start = p0;
            for (int step = 0; step < 4; step++) {
                start = Image.of(
                        p0.grid(),
                        Tensors.sum(
                                start.values(),
                                1,
                                Tensors.sum(p0.values(), -1, scan.source(start).values())));
            }
            double[] ours = Simulation.of(start, scan.medium(box).orElseThrow())
                    .cauchyData(recorded.sensors(), recorded.time())
                    .pressure()
                    .values();
            double[] theirs = recorded.pressure().values();
            assertThat(Tensors.norm(Tensors.sum(ours, -1, theirs)) / Tensors.norm(theirs))
                    .isLessThan(0.02);
        }
    }

    @Test
    void bothSpeedsAndTheOutlineAreFound() {
        Cli run = Cli.run(folder, "run", """
                domain: {x: [-8 mm, 8 mm], y: [-8 mm, 8 mm]}
                medium: {sound_speed: auto, body: {sound_speed: auto, outline: auto}}
                data: {pressure: '%1$s/pressure.npy', sensors: '%1$s/sensors.npy', sampling_rate: 20 MHz}
                truth: '%1$s/truth.npy'
                method: iterative
                """.formatted(tissue("two-speeds")));
        assertThat(run.error()).isLessThan(0.08);
        Map<String, Object> fitted = Documents.map(run.summary().get("fitted"));
        assertThat(Documents.number(fitted.get("medium.sound_speed"))).isCloseTo(1490, within(5.0));
        assertThat(Documents.number(fitted.get("medium.body.sound_speed"))).isCloseTo(1570, within(15.0));
    }
}
