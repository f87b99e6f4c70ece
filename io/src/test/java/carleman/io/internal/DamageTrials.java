package carleman.io.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;

/**
 * Reads damaged copies of files in a process with a heap of 512 MB. Each must give arrays or a clear error within a second
 * of processor time, which does not depend on the load of the machine.
 */
final class DamageTrials {
    private static final long MOST_NANOSECONDS = 1_000_000_000;

    private DamageTrials() {}

    /** Runs this many trials on each file, or -Dtrials times as many, and returns the share that met an error. */
    static double refusedShare(int trials, List<Path> files) throws IOException, InterruptedException {
        int factor = Integer.getInteger("trials", 1);
        Path log = files.get(0).resolveSibling("trials.log");
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx512m",
                "-Djava.util.concurrent.ForkJoinPool.common.parallelism=0",
                "-cp",
                System.getProperty("java.class.path"),
                DamageTrials.class.getName(),
                System.getProperty("seed", "1"),
                "" + trials * factor));
        files.forEach(file -> command.add(file.toString()));
        Process process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        boolean ended = process.waitFor(3L * factor, TimeUnit.MINUTES);
        process.destroyForcibly();
        List<String> lines = Files.readAllLines(log);
        assertThat(ended)
                .as("the reader hangs after: %s", lines.get(lines.size() - 1))
                .isTrue();
        assertThat(lines.stream().filter(line -> line.startsWith("FAILED"))).isEmpty();
        assertThat(lines.stream().filter(line -> line.matches("(read|refused) .*")))
                .hasSize(trials * factor * files.size());
        return lines.stream().filter(line -> line.startsWith("refused")).count()
                / ((double) trials * factor * files.size());
    }

    /** Takes a seed, the number of trials and the files. Prints a line for each trial. */
    public static void main(String[] arguments) throws IOException {
        ThreadMXBean threads = ManagementFactory.getThreadMXBean();
        for (String name : List.of(arguments).subList(2, arguments.length)) {
            Path original = Path.of(name);
            Path copy = original.resolveSibling("damaged-" + original.getFileName());
            byte[] whole = Files.readAllBytes(original);
            // This also loads the classes, which would otherwise count towards the first trial.
            errors(original);
            SplittableRandom random = new SplittableRandom(Long.parseLong(arguments[0]));
            for (int trial = 0; trial < Integer.parseInt(arguments[1]); trial++) {
                Files.write(copy, Damage.damaged(whole, random));
                long start = threads.getCurrentThreadCpuTime();
                String outcome = outcome(copy);
                long spent = threads.getCurrentThreadCpuTime() - start;
                System.out.println((spent > MOST_NANOSECONDS ? "FAILED after " + spent / 1e9 + " s" : outcome) + " in "
                        + original.getFileName() + ", trial " + trial);
            }
        }
    }

    private static String outcome(Path file) {
        try {
            List<String> errors = errors(file);
            return errors.stream()
                    .filter(message -> !message.contains(file.toString()) || message.contains("Exception"))
                    .findFirst()
                    .map(message -> "FAILED with the message " + message)
                    .orElse(errors.isEmpty() ? "read" : "refused");
        } catch (RuntimeException | Error e) {
            return "FAILED with " + e + " at "
                    + List.of(e.getStackTrace()).stream().limit(4).toList();
        }
    }

    /** Reads every array, and asks for every damaged part. */
    private static List<String> errors(Path path) {
        List<String> errors = new ArrayList<>();
        try (ArrayFile file = ArrayFile.open(path)) {
            List<String> names = new ArrayList<>(file.damaged().toList());
            file.arrays().values().stream().filter(file::canRead).forEach(array -> names.add(array.name()));
            for (String name : names.isEmpty() ? List.of("") : names) {
                try {
                    file.get(name).read();
                } catch (IllegalArgumentException e) {
                    errors.add(e.getMessage());
                }
            }
        } catch (IllegalArgumentException e) {
            errors.add(e.getMessage());
        }
        return errors;
    }
}
