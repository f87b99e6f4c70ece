package carleman.benchmark;

import carleman.numerics.internal.Tensors;
import carleman.numerics.internal.Units;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Times whole processes on typical scans, beside an earlier release.
 *
 * @param earlier the launcher of that release
 * @param reference the folder of reference data, without which their cases are left out
 */
record Scans(String launcher, String earlier, Path folder, Optional<Path> reference) {
    private static final String BACKPROJECTION = "method=backprojection";

    /** The frames of a series, and of one that is long enough for the compiler to have finished. */
    private static final int FRAMES = 120;

    private static final int MANY_FRAMES = 1200;

    /** Each rate is the median of this many measurements. */
    private static final int ROUNDS = 3;

    /** Prints the groups of cases that are named, or all. */
    void print(List<String> groups) throws IOException, InterruptedException {
        Predicate<String> wanted = group -> groups.isEmpty() || groups.contains(group);
        ScanFiles files = new ScanFiles(folder);
        Optional<Path> data = reference.map(Path::toAbsolutePath);
        Table.head(
                "whole process",
                "first run",
                "seconds",
                "peak MB",
                "error",
                "1.7.0: seconds",
                "peak MB",
                "error",
                "ratio");
        if (wanted.test("box")) {
            String box = simulated(files.box(), "discs");
            compare("box of 257², 1025 samples of discs", 9, box);
            compare("the same from pressure alone", 3, box, "data.neumann=");
        }
        if (wanted.test("frames") && data.isPresent()) {
            String frames = files.ringFrames(data.get(), FRAMES);
            compare(FRAMES + " frames of a ring of 360, into 257²", 3, frames);
            compare("the same by `backprojection`", 0, frames, BACKPROJECTION);
        }
        if (wanted.test("arc")) {
            List<String> simulate = List.of("simulate", files.scanner());
            compare("`simulate` of a 270° arc of 256, with 2030 samples of 193² points", 0, simulate);
            compare("20 frames of that arc", 1, files.arcFrames(folder.resolve("now"), 20));
        }
        if (wanted.test("tissue") && data.isPresent()) {
            compare(
                    "a body in a bath, with its speed map",
                    0,
                    files.body(data.get().resolve("tissue/two-speeds"), 8));
            compare(
                    "a body with organs, with its speed map",
                    1,
                    files.body(data.get().resolve("organs"), 10.8));
            compare("the mouse", 1, files.mouse(data.get()));
        }
        if (wanted.test("volumes") && data.isPresent()) {
            compare("`iterative` on a plane of 65²", 0, layout(data.get(), "plane"), "method=iterative");
            compare("`iterative` on a bowl of 512", 1, layout(data.get(), "bowl"), "method=iterative");
        }
        if (wanted.test("rates") && data.isPresent()) {
            rates(files, data.get());
        }
        Table.head("whole process", "seconds", "peak MB");
        if (wanted.test("large")) {
            alone("`backprojection` of a bowl of 1024 into 256³", files.bowl(), BACKPROJECTION);
        }
        if (wanted.test("growth")) {
            growth(files, data);
        }
        if (data.isEmpty()) {
            System.out.println("\nSet REFERENCE_DATA for the cases that need the reference data.");
        }
    }

    /** The time of a further frame is the difference between two series, divided by that of their frames. */
    private void rates(ScanFiles files, Path data) throws IOException, InterruptedException {
        String yaml = files.ringFrames(data, MANY_FRAMES);
        List<String> options = List.of("--threads 2", "--threads 2 --set check=false", "--threads 1");
        measure(earlier, series(yaml, options.get(0), 1));
        measure(launcher, series(yaml, options.get(0), 1));
        double[] then = new double[ROUNDS];
        double[][] now = new double[options.size()][ROUNDS];
        for (int round = 0; round < ROUNDS; round++) {
            then[round] = perFrame(earlier, yaml, options.get(0), FRAMES / 6, FRAMES);
            for (int i = 0; i < options.size(); i++) {
                now[i][round] = perFrame(launcher, yaml, options.get(i), 2 * FRAMES, MANY_FRAMES);
            }
        }
        double before = Tensors.median(then);
        Table.head("further frames of the ring", "ms a frame", "frames a second", "ratio");
        Table.row("1.7.0, `" + options.get(0) + "`", 1e3 * before, 1 / before, 1.0);
        for (int i = 0; i < options.size(); i++) {
            double seconds = Tensors.median(now[i]);
            Table.row("`" + options.get(i) + "`", 1e3 * seconds, 1 / seconds, Units.text(seconds / before, 2));
        }
    }

    private double perFrame(String program, String yaml, String options, int few, int many)
            throws IOException, InterruptedException {
        return (Measured.seconds(command(program, series(yaml, options, many)), folder)
                        - Measured.seconds(command(program, series(yaml, options, few)), folder))
                / (many - few);
    }

    /** Returns the arguments that reconstruct the first frames of a scan, as a user would: without a truth. */
    private static List<String> series(String yaml, String options, int frames) {
        List<String> arguments = run(
                yaml,
                "truth=",
                "data.frames=" + IntStream.range(0, frames).boxed().toList());
        arguments.addAll(List.of(options.split(" ")));
        return arguments;
    }

    private void growth(ScanFiles files, Optional<Path> data) throws IOException, InterruptedException {
        for (int frames : data.isPresent() ? List.of(FRAMES, MANY_FRAMES) : List.<Integer>of()) {
            alone(frames + " frames of the ring", files.ringFrames(data.orElseThrow(), frames));
        }
        for (int sensors : List.of(400, 4000)) {
            String ring = simulated(files.ringOf(sensors), "ring-of-" + sensors);
            alone("a ring of " + sensors + " sensors", ring);
            alone("the same by `backprojection`", ring, BACKPROJECTION);
            alone("the same by `iterative`", ring, "method=iterative");
        }
    }

    private static String layout(Path data, String name) {
        return data.resolve("layouts").resolve(name).resolve("job.yaml").toString();
    }

    private String simulated(String yaml, String name) throws IOException, InterruptedException {
        Measured.of(List.of(launcher, "--quiet", "simulate", yaml, "--out", name), folder, 0);
        return name + "/config.yaml";
    }

    private void compare(String title, int repeats, String yaml, String... keys)
            throws IOException, InterruptedException {
        compare(title, repeats, run(yaml, keys));
    }

    private void compare(String title, int repeats, List<String> arguments) throws IOException, InterruptedException {
        Measured first = measure(launcher, arguments);
        Measured earliest = measure(earlier, arguments);
        // The releases take turns, so that a change in the machine's load affects both.
        double[][] seconds = new double[2][repeats];
        for (int run = 0; run < repeats; run++) {
            seconds[0][run] = Measured.seconds(command(launcher, arguments), folder);
            seconds[1][run] = Measured.seconds(command(earlier, arguments), folder);
        }
        double now = repeats == 0 ? first.seconds() : Tensors.median(seconds[0]);
        double then = repeats == 0 ? earliest.seconds() : Tensors.median(seconds[1]);
        Table.row(
                title,
                first.seconds(),
                now,
                first.megabytes(),
                first.error(),
                then,
                earliest.megabytes(),
                earliest.error(),
                Units.text(now / then, 2));
    }

    private void alone(String title, String yaml, String... keys) throws IOException, InterruptedException {
        Measured now = measure(launcher, run(yaml, keys));
        Table.row(title, now.seconds(), now.megabytes());
    }

    private static List<String> run(String yaml, String... keys) {
        List<String> arguments = new ArrayList<>(List.of("run", yaml));
        Arrays.stream(keys).forEach(key -> arguments.addAll(List.of("--set", key)));
        return arguments;
    }

    /** Runs either launcher once, without any setup from an earlier run. */
    private Measured measure(String program, List<String> arguments) throws IOException, InterruptedException {
        // A launcher records its class archive when it first starts, which must not be timed.
        Measured.seconds(List.of(program, "--version"), folder);
        Measured.emptyCache(folder);
        return Measured.of(command(program, arguments), folder, 0);
    }

    /** The output goes to the folder "now" or "then". */
    private List<String> command(String program, List<String> arguments) {
        List<String> command = new ArrayList<>(List.of(program, "--quiet"));
        command.addAll(arguments);
        command.addAll(List.of("--out", program.equals(launcher) ? "now" : "then"));
        return command;
    }
}
