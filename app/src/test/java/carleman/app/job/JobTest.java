package carleman.app.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import carleman.app.internal.config.Examples;
import carleman.app.internal.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JobTest {
    @TempDir
    Path folder;

    private Job job(String yaml) throws IOException {
        return Job.load(Files.writeString(folder.resolve("job.yaml"), yaml));
    }

    @Test
    void eachCommandWritesWhatTheCommandLineWrites() throws IOException {
        List<String> steps = new ArrayList<>();
        Job wave = job(Examples.text("damped"))
                .with("simulate.points", "25")
                .with("medium.nonlinearity", "")
                .reportingTo(step -> steps.add(step.message()));
        Path stopped = Files.createDirectories(folder.resolve("run/.unfinished"));
        Files.writeString(stopped.resolve("0".repeat(24) + "-0.json"), "{}");
        JobResult result = wave.run(folder.resolve("run"));
        assertThat(stopped).doesNotExist();
        assertThat(result.trusted()).isTrue();
        assertThat(steps).contains("Simulating the data");
        assertThat(result.figure("relative_error"))
                .hasValue(Cli.run(folder, "run", Examples.text("damped"), "simulate.points=25", "medium.nonlinearity=")
                        .error());
        assertThat(result.figure("settings.rho")).hasValue(1);
        assertThat(result.figure("status")).isEmpty();

        wave.simulate(folder.resolve("data"));
        assertThat(folder.resolve("data/neumann.npy")).exists();
        assertThat(wave.with("sweep.noise.level", "[0, 0.1]")
                        .study(folder.resolve("study"))
                        .figure("cases"))
                .hasValue(2);
        assertThat(job(Examples.text("weight"))
                        .with("points", "20")
                        .with("carleman.lambda", "0")
                        .solve(folder.resolve("solve"))
                        .warnings())
                .anyMatch(warning -> warning.contains("diverged"));
    }

    @Test
    void aRefusalIsAnExceptionUntilItIsForced() throws IOException {
        Job job = job(Examples.text("test1")).with("points", "16");
        Files.writeString(folder.resolve("image.png"), "mine");
        assertThatThrownBy(() -> job.solve(folder))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("image.png");
        assertThat(job.forced().solve(folder).trusted()).isTrue();
    }
}
