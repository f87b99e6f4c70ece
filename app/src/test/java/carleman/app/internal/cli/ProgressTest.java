package carleman.app.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import carleman.app.Progress;
import carleman.app.internal.config.Examples;
import carleman.app.internal.job.ProgressTracker;
import carleman.app.internal.testing.Cli;
import carleman.app.job.Job;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ProgressTest {
    @TempDir
    Path folder;

    @Test
    void isABarOnATerminalLinesElsewhereAndAbsentWhenQuiet() {
        assertThat(Cli.run(folder, "run", RunCommandTest.SMALL).err())
                .contains("Simulating the data")
                .doesNotContain("\r");
        assertThat(Cli.run(folder, "run", RunCommandTest.SMALL, "--quiet")
                        .done()
                        .err())
                .isEmpty();
        StringWriter terminal = new StringWriter();
        new Console(new PrintWriter(terminal), true, false).accept(new Progress("Half\nway", 0.5));
        assertThat(terminal.toString())
                .startsWith("\r[########        ] Half way")
                .hasSize(80);
    }

    @Test
    void aRunNamesItsStagesAndNeverGoesBack() throws IOException {
        List<Progress> seen = new ArrayList<>();
        Job.load(Files.writeString(folder.resolve("case.yaml"), Examples.text("spectra")))
                .with("simulate.points", "21")
                .with("output.deviation", "2")
                .reportingTo(seen::add)
                .run(folder.resolve("out"));
        assertThat(seen).extracting(Progress::fraction).isSorted().allMatch(done -> done >= 0 && done <= 1);
        assertThat(seen)
                .extracting(Progress::message)
                .startsWith("Simulating the data")
                .anyMatch(message -> message.matches("Frame 1 of \\d+: Solving.*"))
                .contains("Frame 2 of 4")
                .contains("Repeating with other noise")
                .endsWith("Writing the results");
        assertThat(seen.get(seen.size() - 1).fraction()).isGreaterThan(0.9);
    }

    @Test
    void noStagesWhateverMakeACourseGoBack() {
        SplittableRandom random = new SplittableRandom(3);
        List<Double> seen = new ArrayList<>();
        for (int job = 0; job < 50; job++, seen.clear()) {
            ProgressTracker tracker = new ProgressTracker(progress -> seen.add(progress.fraction()));
            for (int step = 0; step < 200; step++) {
                if (random.nextInt(20) == 0) {
                    tracker.part(random.nextBoolean() ? "" : "Part", random.nextDouble());
                }
                double fraction = random.nextInt(30) == 0 ? Double.NaN : random.nextDouble(-0.2, 1.2);
                tracker.accept(new Progress(random.nextInt(5) == 0 ? "Other" : "Step " + step, fraction));
            }
            assertThat(seen).isSorted().allMatch(done -> done >= 0 && done <= 1);
        }
    }

    @Test
    void theTimeLeftFollowsTheRecentPace() {
        TimeLeft left = new TimeLeft();
        assertThat(left.after(0.5, 0.25)).isEmpty();
        assertThat(left.after(4, 0.5)).isEqualTo("7 s left");
        assertThat(left.after(64, 0.625)).isEqualTo("3 min left");
        assertThat(left.after(7264, 0.75)).isEqualTo("4 h left");
    }
}
