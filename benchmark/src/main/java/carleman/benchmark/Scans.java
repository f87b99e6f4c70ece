package carleman.benchmark;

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
            compare("box of 257², 1025 samples of discs", 5, box);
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
        Table.head("further frames of the ring", "ms a frame", "frames a second", "ratio");
        String yaml = files.ringFrames(data, MANY_FRAMES);
        double then = perFrame(earlier, yaml, "--threads 2", FRAMES / 6, FRAMES);
        Table.row("1.7.0, `--threads 2`", 1e3 * then, 1 / then, 1.0);
        for (String options : List.of("--threads 2", "--threads 2 --set check=false", "--threads 1")) {
            double now = perFrame(launcher, yaml, options, 2 * FRAMES, MANY_FRAMES);
            Table.row("`" + options + "`", 1e3 * now, 1 / now, Units.text(now / then, 2));
        }
    }

    private double perFrame(String program, String yaml, String options, int few, int many)
            throws IOException, InterruptedException {
        double[] seconds = new double[2];
        for (int i = 0; i < seconds.length; i++) {
            List<String> arguments = new ArrayList<>(List.of("run", yaml));
            arguments.addAll(List.of(options.split(" ")));
            arguments.addAll(List.of(
                    "--set",
                    "data.frames="
                            + IntStream.range(0, i == 0 ? few : many).boxed().toList()));
            seconds[i] = measure(program, 0, arguments).seconds();
        }
        return (seconds[1] - seconds[0]) / (many - few);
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
        Measured now = measure(launcher, repeats, arguments);
        Measured then = measure(earlier, repeats, arguments);
        Table.row(
                title,
                now.firstSeconds(),
                now.seconds(),
                now.megabytes(),
                now.error(),
                then.seconds(),
                then.megabytes(),
                then.error(),
                Units.text(now.seconds() / then.seconds(), 2));
    }

    private void alone(String title, String yaml, String... keys) throws IOException, InterruptedException {
        Measured now = measure(launcher, 0, run(yaml, keys));
        Table.row(title, now.seconds(), now.megabytes());
    }

    private static List<String> run(String yaml, String... keys) {
        List<String> arguments = new ArrayList<>(List.of("run", yaml));
        Arrays.stream(keys).forEach(key -> arguments.addAll(List.of("--set", key)));
        return arguments;
    }

    /** Runs either launcher, with its output in the folder "now" or "then". */
    private Measured measure(String program, int repeats, List<String> arguments)
            throws IOException, InterruptedException {
        // A launcher records its class archive when it first starts, which must not be timed.
        Measured.of(List.of(program, "--version"), folder, 0);
        Measured.emptyCache(folder);
        List<String> command = new ArrayList<>(List.of(program, "--quiet"));
        command.addAll(arguments);
        command.addAll(List.of("--out", program.equals(launcher) ? "now" : "then"));
        return Measured.of(command, folder, repeats);
    }
}
