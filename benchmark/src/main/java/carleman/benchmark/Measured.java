package carleman.benchmark;

import carleman.numerics.internal.Tensors;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A whole process, measured.
 *
 * @param seconds the median of its wall-clock times
 * @param megabytes its peak resident memory, or NaN where the system has no /proc
 * @param output what it printed
 */
record Measured(double seconds, double megabytes, String output) {
    private static final String LOG = "output.txt";

    /** Runs a command once for its memory, and then for its time, since watching the memory takes time too. */
    static Measured of(List<String> command, Path folder, int repeats) throws IOException, InterruptedException {
        double peak = Double.NaN;
        long start = System.nanoTime();
        Process process = start(command, folder);
        while (!process.waitFor(20, TimeUnit.MILLISECONDS)) {
            peak = highWaterMark(process).orElse(peak);
        }
        double first = secondsSince(start, process, folder);
        double[] seconds = new double[repeats];
        for (int run = 0; run < repeats; run++) {
            seconds[run] = seconds(command, folder);
        }
        return new Measured(
                repeats == 0 ? first : Tensors.median(seconds), peak, Files.readString(folder.resolve(LOG)));
    }

    /** Returns the wall-clock time of one run. */
    static double seconds(List<String> command, Path folder) throws IOException, InterruptedException {
        long start = System.nanoTime();
        return secondsSince(start, start(command, folder), folder);
    }

    /** The launchers get a cache of their own, in the folder. */
    private static Process start(List<String> command, Path folder) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve(LOG).toFile());
        builder.environment().put("XDG_CACHE_HOME", folder.resolve("cache").toString());
        return builder.start();
    }

    private static double secondsSince(long start, Process process, Path folder)
            throws IOException, InterruptedException {
        if (process.waitFor() != 0) {
            throw new IOException("A run failed: " + Files.readString(folder.resolve(LOG)));
        }
        return (System.nanoTime() - start) / 1e9;
    }

    /** Deletes the setups that earlier runs in a folder have kept. */
    static void emptyCache(Path folder) throws IOException {
        try (DirectoryStream<Path> files = Files.newDirectoryStream(folder.resolve("cache/carleman"), "*.matrices")) {
            for (Path file : files) {
                Files.delete(file);
            }
        }
    }

    private static OptionalDouble highWaterMark(Process process) {
        try {
            return Files.readAllLines(Path.of("/proc", Long.toString(process.pid()), "status")).stream()
                    .filter(line -> line.startsWith("VmHWM"))
                    .mapToDouble(line -> Double.parseDouble(line.replaceAll("\\D", "")) * 1024 / 1e6)
                    .findFirst();
        } catch (IOException gone) {
            return OptionalDouble.empty();
        }
    }

    /** Returns the error that the process printed, or a dash. */
    String error() {
        Matcher error = Pattern.compile("error:? ([\\d.e-]+\\d)").matcher(output);
        return error.find() ? error.group(1) : "–";
    }
}
