package carleman.app.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import carleman.app.internal.testing.Cli;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@DisabledOnOs(OS.WINDOWS)
class SlurmTest {
    private static final String STUDY = RunCommandTest.SMALL + "sweep: {noise.level: [0, 0.1]}";

    @TempDir
    Path folder;

    /** Runs a script with nothing in its environment but a path, and returns its exit status before what it printed. */
    private String shell(String script) throws Exception {
        ProcessBuilder builder = new ProcessBuilder(
                        "/bin/sh",
                        Files.writeString(folder.resolve("script"), script).toString())
                .redirectErrorStream(true);
        builder.environment().clear();
        builder.environment().put("PATH", folder + File.pathSeparator + System.getenv("PATH"));
        Process process = builder.start();
        String printed = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        return process.waitFor() + ": " + printed;
    }

    private void sbatch(String body) throws IOException {
        assertThat(Files.writeString(folder.resolve("sbatch"), "#!/bin/sh\n" + body)
                        .toFile()
                        .setExecutable(true))
                .isTrue();
    }

    @Test
    void theMergeIsSubmittedOnlyBehindAnArrayThatWasAccepted() throws Exception {
        Cli written = Cli.run(folder, "study", STUDY, "--slurm", "2").done();
        sbatch("if [ $1 = --parsable ]; then echo '42;cluster'; else echo $1; fi");
        assertThat(shell(written.out())).isEqualTo("0: --dependency=afterany:42\n");
        sbatch("echo $1 >&2; exit 1");
        assertThat(shell(written.out())).isEqualTo("1: --parsable\n");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "study; 3; noise.seed=1; has only 2 cases", "run; 2; sweep=; has only 1 frame",
                "study; 2; truth=none.npy; none.npy does not exist",
                        "study; 2; sweep.simulate.source=[x, none.npy]; none.npy does not exist",
                "study; many; noise.seed=1; --slurm"
            })
    void aJobThatCannotWorkWritesNothingAndFailsTheShell(String command, String tasks, String override, String message)
            throws Exception {
        Cli refused = Cli.run(folder, command, STUDY, "--slurm", tasks, override);
        assertThat(refused.status()).isEqualTo(2);
        assertThat(refused.err()).contains(message);
        assertThat(refused.results()).doesNotExist();
        assertThat(shell(refused.out())).isEqualTo("2: ");
    }

    @Test
    void aRunWithoutItsDataIsRefused() {
        assertThat(Cli.run(folder, "run", "data: {ipasc: none.hdf5}", "--slurm", "1")
                        .err())
                .contains("data.ipasc", "none.hdf5 does not exist");
    }

    @Test
    void aTaskTakesJavaOptionsAndAnAccentedPathInABareEnvironment() throws Exception {
        Cli.assumeSlowTests();
        Path out = Cli.run(
                        folder,
                        "study",
                        STUDY,
                        "--out",
                        folder.resolve("étude d'été").toString(),
                        "--slurm",
                        "2")
                .done()
                .results();
        String script = "SLURM_ARRAY_TASK_ID=2\nJAVA_OPTS='-Dprobe=* -XshowSettings:properties'\n"
                + Files.readString(out.resolve("array.sbatch"));
        assertThat(shell(script)).startsWith("0: ").contains("probe = *", "Shard 2 of 2");
        assertThat(out.resolve("cases").toFile().list()).hasSize(2);
    }

    @Test
    void aScriptThatTheUserHasAddedToIsKept() throws IOException {
        String[] options = {"--out", folder.resolve("out").toString(), "--slurm", "2"};
        Cli.run(folder, "study", STUDY, options).done();
        Path script = Cli.run(folder, "study", STUDY, options).done().results().resolve("array.sbatch");
        Files.writeString(
                script, Files.readString(script).replace("#SBATCH --array", "#SBATCH --time=5\n#SBATCH --array"));
        assertThat(Cli.run(folder, "study", STUDY, options).err()).contains("array.sbatch", "--force");
    }

    @Test
    void theThreadsMayBeGivenBeforeTheCommand() throws IOException {
        String config = Files.writeString(folder.resolve("study.yaml"), STUDY).toString();
        Path out = folder.resolve("out");
        Cli.of("--threads", "7", "study", config, "--slurm", "2", "--out", out.toString())
                .done();
        assertThat(out.resolve("array.sbatch")).content().contains("--cpus-per-task=7", "SLURM_CPUS_PER_TASK:-7");
    }
}
