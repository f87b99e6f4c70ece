package carleman.benchmark;

import carleman.numerics.internal.Tensors;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A whole process, measured.
 *
 * @param firstSeconds the wall-clock time of its first run
 * @param seconds the median of the later ones, if there are any
 * @param megabytes its peak resident memory, or NaN where the system has no /proc
 * @param output what it printed
 */
record Measured(double firstSeconds, double seconds, double megabytes, String output) {
    /** Runs a command once for its memory, and then for its time, since watching the memory takes time too. */
    static Measured of(List<String> command, Path folder, int repeats) throws IOException, InterruptedException {
        Path log = folder.resolve("output.txt");
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        builder.environment().put("XDG_CACHE_HOME", folder.resolve("cache").toString());
        double[] seconds = new double[repeats + 1];
        double peak = Double.NaN;
        for (int run = 0; run <= repeats; run++) {
            long start = System.nanoTime();
            Process process = builder.start();
            while (run == 0 && !process.waitFor(20, TimeUnit.MILLISECONDS)) {
                peak = highWaterMark(process).orElse(peak);
            }
            if (process.waitFor() != 0) {
                throw new IOException(command + " failed: " + Files.readString(log));
            }
            seconds[run] = (System.nanoTime() - start) / 1e9;
        }
        return new Measured(
                seconds[0],
                Tensors.median(Arrays.copyOfRange(seconds, Math.min(1, repeats), seconds.length)),
                peak,
                Files.readString(log));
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
