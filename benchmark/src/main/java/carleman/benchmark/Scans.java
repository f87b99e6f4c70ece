package carleman.benchmark;

import carleman.numerics.internal.Units;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * Times whole processes on typical scans, beside an earlier release.
 *
 * @param earlier the launcher of that release
 * @param reference the folder of reference data, without which their cases are left out
 */
record Scans(String launcher, String earlier, Path folder, Optional<Path> reference) {
    private static final String BACKPROJECTION = "method=backprojection";

    /** Prints the groups of cases that are named, or all. */
    void print(List<String> groups) throws IOException, InterruptedException {
        Predicate<String> wanted = group -> groups.isEmpty() || groups.contains(group);
        ScanFiles files = new ScanFiles(folder);
        Optional<Path> data = reference.map(Path::toAbsolutePath);
        Table.head("whole process", "seconds", "peak MB", "error", "1.0.0: seconds", "peak MB", "error", "ratio");
        if (wanted.test("box")) {
            String box = simulated(files.box(), "discs");
            compare("box of 257², 1025 samples of discs", 5, box);
            compare("the same from pressure alone", 3, box, "data.neumann=");
        }
        if (wanted.test("frames") && data.isPresent()) {
            String frames = files.frames(data.get(), 40);
            compare("40 frames of a ring of 360, into 257²", 0, frames);
            compare("the same by `backprojection`", 3, frames, BACKPROJECTION);
        }
        if (wanted.test("tissue") && data.isPresent()) {
            compare("a body in a bath, with its speed map", 0, files.twoSpeeds(data.get()));
            compare("the mouse", 1, files.mouse(data.get()));
        }
        if (wanted.test("volumes") && data.isPresent()) {
            compare("`iterative` on a plane of 65²", 0, layout(data.get(), "plane"), "method=iterative");
            compare("`iterative` on a bowl of 512", 1, layout(data.get(), "bowl"), "method=iterative");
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

    private void growth(ScanFiles files, Optional<Path> data) throws IOException, InterruptedException {
        for (int frames : data.isPresent() ? List.of(10, 100) : List.<Integer>of()) {
            String yaml = files.frames(data.orElseThrow(), frames);
            alone(frames + " frames of the ring", yaml);
            alone("the same by `backprojection`", yaml, BACKPROJECTION);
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
        Measured now = run(launcher, "now", repeats, yaml, keys);
        Measured then = run(earlier, "then", repeats, yaml, keys);
        Table.row(
                title,
                now.seconds(),
                now.megabytes(),
                now.error(),
                then.seconds(),
                then.megabytes(),
                then.error(),
                Units.text(now.seconds() / then.seconds(), 2));
    }

    private void alone(String title, String yaml, String... keys) throws IOException, InterruptedException {
        Measured now = run(launcher, "now", 0, yaml, keys);
        Table.row(title, now.seconds(), now.megabytes());
    }

    private Measured run(String program, String out, int repeats, String yaml, String... keys)
            throws IOException, InterruptedException {
        // A launcher records its class archive when it first starts, which must not be timed.
        Measured.of(List.of(program, "--version"), folder, 0);
        List<String> command = new ArrayList<>(List.of(program, "--quiet", "run", yaml, "--out", out));
        Arrays.stream(keys).forEach(key -> command.addAll(List.of("--set", key)));
        return Measured.of(command, folder, repeats);
    }
}
