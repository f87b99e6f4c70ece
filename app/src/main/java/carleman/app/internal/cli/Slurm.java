package carleman.app.internal.cli;

import carleman.app.internal.config.BadInput;
import carleman.app.internal.job.CommandResult;
import carleman.app.internal.job.JobRequest;
import carleman.app.internal.job.OutputFolder;
import carleman.app.internal.job.Provenance;
import carleman.app.internal.job.ShardedJob;
import carleman.app.internal.study.StudyJob;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** Writes the batch scripts that split a study, or a scan of many frames, into a Slurm job array. */
final class Slurm {
    /**
     * The line that is printed instead of the commands after an error, so that a shell which evaluates the output fails
     * too.
     */
    static final String FAILURE = "(exit 2) # nothing to submit";

    private static final String ARRAY = "array.sbatch";
    private static final String MERGE = "merge.sbatch";

    private Slurm() {}

    /**
     * Writes both scripts, and returns the command that submits them. The merge is submitted only if the array was
     * accepted.
     *
     * @param arguments those of the same job, without {@code --out}
     */
    static CommandResult write(JobRequest request, ShardedJob job, List<String> arguments, int shards, int threads)
            throws IOException {
        int parts = job.parts();
        if (shards > parts) {
            throw new BadInput("--slurm " + shards + ": " + request.config().file() + " has only " + parts + " "
                    + (job instanceof StudyJob ? "case" : "frame") + (parts == 1 ? "" : "s")
                    + ", so some tasks would have nothing to do. Ask for " + parts + " at most.");
        }
        Path out = request.out().toAbsolutePath().normalize();
        String start =
                "\n" + program() + " " + arguments.stream().map(Slurm::quoted).collect(Collectors.joining(" "))
                        + " --out " + quoted(out.toString()) + (request.force() ? " --force" : "")
                        + " --threads \"${SLURM_CPUS_PER_TASK:-" + threads + "}\"";
        try (OutputFolder folder = new OutputFolder(request, List.of(ARRAY, MERGE))) {
            folder.write(
                    ARRAY,
                    header(out, threads, "shard-%a") + "#SBATCH --array=1-" + shards + "\n" + start
                            + " --shard \"$SLURM_ARRAY_TASK_ID/" + shards + "\"\n");
            folder.write(MERGE, header(out, threads, "merge") + start + " --merge\n");
            folder.commit();
        }
        return new CommandResult(
                true,
                "job=$(sbatch --parsable " + quoted(out.resolve(ARRAY).toString()) + ") &&\n"
                        + "sbatch --dependency=\"afterany:${job%%;*}\" "
                        + quoted(out.resolve(MERGE).toString()),
                List.of());
    }

    /**
     * Returns the lines that start this same program: through its launcher if it has one, which must not rebuild it
     * meanwhile.
     */
    private static String program() {
        // Slurm does not always pass on the environment, so the current options are written as defaults.
        String options = ": ${JAVA_OPTS="
                + quoted(System.getenv().getOrDefault("JAVA_OPTS", "").replace('\n', ' ')) + "}\n";
        String java = System.getProperty("java.home");
        String launcher = System.getProperty("carleman.launcher");
        if (launcher != null) {
            return options + "export JAVA_OPTS\nexport JAVA_HOME=" + quoted(java)
                    + "\nexport CARLEMAN_NO_BUILD=1\nexec " + quoted(launcher);
        }
        String classPath = Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                .map(entry -> Path.of(entry).toAbsolutePath().toString())
                .collect(Collectors.joining(File.pathSeparator));
        // Under an ASCII locale, Java cannot open a path with an accent.
        return "set -f\n" + options + "export LC_ALL=C.UTF-8\nexec "
                + quoted(Path.of(java, "bin", "java").toString())
                + " -XX:MaxRAMPercentage=75 --add-exports=java.base/jdk.internal.module=ALL-UNNAMED $JAVA_OPTS -cp "
                + quoted(classPath) + " " + Main.class.getName();
    }

    /** The logs are appended to, since a file of that name may be the user's. */
    private static String header(Path out, int threads, String log) {
        return "#!/bin/sh\n" + Provenance.SCRIPT_MARK + "\n#SBATCH --job-name=carleman\n#SBATCH --cpus-per-task="
                + threads + "\n#SBATCH --chdir=\""
                + out.toString().replaceAll("[\"\\\\]", "\\\\$0").replace('\n', '?') + "\"\n#SBATCH --output=" + log
                + ".log\n#SBATCH --open-mode=append\n";
    }

    private static String quoted(String word) {
        return word.matches("[\\w/.:=+,@-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
    }
}
