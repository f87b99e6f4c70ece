package carleman.app.internal.study;

import carleman.app.internal.job.Completion;
import carleman.app.internal.job.OutputFolder;
import carleman.app.internal.job.Request;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;

/** Writes the batch scripts that split a study, or a scan of many frames, into a Slurm job array. */
public final class Slurm {
    private Slurm() {}

    /**
     * Writes array.sbatch and merge.sbatch.
     *
     * @param command the words that start this program with the same configuration, without {@code --out}
     */
    public static Completion write(Request request, List<String> command, int shards, int threads) throws IOException {
        Path out = request.out().toAbsolutePath().normalize();
        String common = command.stream().map(Slurm::quoted).collect(Collectors.joining(" ")) + " --out "
                + quoted(out.toString()) + " --threads \"${SLURM_CPUS_PER_TASK:-" + threads + "}\"";
        try (OutputFolder folder = new OutputFolder(request)) {
            folder.write(
                    "array.sbatch",
                    header(out, threads, "shard-%a") + "#SBATCH --array=1-" + shards + "\n\nexec " + common
                            + " --shard \"$SLURM_ARRAY_TASK_ID/" + shards + "\"\n");
            folder.write("merge.sbatch", header(out, threads, "merge") + "\nexec " + common + " --merge\n");
            folder.commit();
        }
        return new Completion(
                true,
                "job=$(sbatch --parsable " + quoted(out.resolve("array.sbatch").toString()) + ")\n"
                        + "sbatch --dependency=\"afterany:${job%%;*}\" "
                        + quoted(out.resolve("merge.sbatch").toString()),
                List.of());
    }

    private static String header(Path out, int threads, String log) {
        return "#!/bin/sh\n# Add your site's partition, time and memory here, or on the command line of sbatch.\n#SBATCH --job-name=carleman\n"
                + "#SBATCH --cpus-per-task=" + threads + "\n#SBATCH --chdir=\""
                + out.toString().replaceAll("[\"\\\\]", "\\\\$0").replace('\n', '?')
                + "\"\n#SBATCH --output=" + log + ".log\n";
    }

    private static String quoted(String word) {
        return word.matches("[\\w/.:=+,@-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
    }
}
