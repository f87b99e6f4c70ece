package carleman.benchmark;

import carleman.numerics.internal.Tensors;
import java.io.IOException;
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
 * @param seconds the median of its wall-clock times
 * @param megabytes its peak resident memory, or NaN where the system has no /proc
 * @param output what it printed
 */
record Measured(double seconds, double megabytes, String output) {
    /** Runs a command once for its memory, and then for its time, since watching the memory takes time too. */
    static Measured of(List<String> command, Path folder, int repeats) throws IOException, InterruptedException {
        Path log = folder.resolve("output.txt");
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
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
                Tensors.median(Arrays.copyOfRange(seconds, Math.min(1, repeats), seconds.length)),
                peak,
                Files.readString(log));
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
