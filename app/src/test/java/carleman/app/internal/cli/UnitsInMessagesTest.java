package carleman.app.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import carleman.app.internal.config.Documents;
import carleman.app.internal.testing.Cli;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A forgotten unit is suspected, and numbers are said in the user's units. */
@Execution(ExecutionMode.SAME_THREAD) // The tests share a folder.
class UnitsInMessagesTest {
    private static final String RING = """
            domain: {x: [-10 mm, 10 mm], y: [-10 mm, 10 mm]}
            medium: {sound_speed: 1501.48 m/s}
            simulate:
              source: {phantom: gaussians}
              points: 25
              sensors: {ring: {radius: 16 mm, count: 64}}
              duration: 24 us
              samples: 121
            """;

    @TempDir
    static Path parent;

    private static Cli scan;

    @BeforeAll
    static void simulate() {
        scan = Cli.run(parent, "simulate", RING).done();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "data.start_time=2; data.start_time; starts at 2 s; you may mean 2 us",
                "data.start_time=-1.5; data.start_time; a record of 24 us; you may mean -1.5 us",
                "data.start_time=2 ms; data.start_time; starts at 2 ms; within 20.1 us of the pulse. Check the unit.",
                "data.start_time={fit: [0, 3]}; data.start_time; starts at 1.5 s; bare numbers are seconds",
                "data.sensor_width=1; data.sensor_width; a sensor of 1 m; you may mean 1 mm",
                "data.duration=24; data; 300.3 m a sample; 20 mm wide",
                "medium.sound_speed=1.5; data; at 1.5 m/s; 0.036 mm in the record",
                "data.band=[0.1, 5]; data.band; to 2.5 MHz; from 0.1 Hz to 5 Hz",
                "support={x: [-5, 5], y: [-5, 5]}; data; 10 m wide; the radius is 16 mm",
                "carleman.window=10; carleman.window; a window of 10 s; the record, of 24 us"
            })
    void aForgottenUnitIsSuspected(String override, String key, String first, String second) throws IOException {
        Cli run = scan.again(override);
        assertThat(run.status()).as(run.err()).isEqualTo(2);
        assertThat(run.err()).contains(key + ":", first, second).doesNotContain("GB", "e-0", "e+0");
    }

    @Test
    void aSimulationThatReachesNoSensorIsRefused() {
        assertThat(Cli.run(parent, "simulate", RING, "simulate.sensors.ring.radius=16")
                        .err())
                .contains("15.99 m from the nearest sensor. Check the units");
    }

    @Test
    void aSpeedThatWasFoundIsShownAsItWasUsed() throws IOException {
        Cli run = scan.again("medium.sound_speed=auto").done();
        String speed = Documents.map(run.summary().get("settings")).get("sound_speed") + " m/s";
        assertThat(run.out()).contains("Sound speed: " + speed);
        assertThat(run.results().resolve("report.html")).content().contains("<td>" + speed + "</td>");
    }
}
