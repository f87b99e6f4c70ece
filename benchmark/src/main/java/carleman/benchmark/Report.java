package carleman.benchmark;

import carleman.app.internal.config.Documents;
import carleman.app.internal.config.Examples;
import carleman.numerics.internal.Kernels;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.openjdk.jmh.runner.RunnerException;

/** Runs the benchmark and prints its tables. Arguments: the launcher, then --scans and the launcher to compare with, or
 * optionally --large and --against COMMAND. */
public final class Report {
    private static final String CUBE = "domain: {x: [-1, 1], y: [-1, 1], z: [-1, 1]}\n";

    private final String launcher;
    private final Path folder;

    private Report(String launcher, Path folder) {
        this.launcher = launcher;
        this.folder = folder;
    }

    public static void main(String[] arguments) throws IOException, InterruptedException, RunnerException {
        List<String> options = List.of(arguments);
        Report report = new Report(
                arguments[0], Files.createDirectories(Path.of(arguments[0]).resolveSibling("benchmark/target/work")));
        int against = options.indexOf("--against");
        System.out.println(Runtime.getRuntime().availableProcessors() + " cores, Java " + Runtime.version() + ", "
                + Kernels.FASTEST.name());
        int scans = options.indexOf("--scans");
        if (scans >= 0) {
            new Scans(
                            report.launcher,
                            options.get(scans + 1),
                            report.folder,
                            Optional.ofNullable(System.getenv("REFERENCE_DATA")).map(Path::of))
                    .print(options.subList(scans + 2, options.size()));
            return;
        }
        report.processes(
                options.contains("--large"), against < 0 ? List.of() : options.subList(against + 1, options.size()));
        KernelReport.print();
    }

    private void processes(boolean large, List<String> other) throws IOException, InterruptedException {
        Table.head("whole process", "seconds", "peak MB", "error", "time reversal: seconds", "peak MB", "error");
        reconstruct("linear", "2-D linear, 257 sensors a side, degree 160, N 164", Cases.LINEAR, 7);
        external(other, "linear", "0", Cases.DEGREE, Cases.MODES);
        Measured larger = run(0, "run", "linear/config.yaml", "--set", "carleman={degree: 343, modes: 358}");
        Table.row(
                "the same at ten times the unknowns: degree 343, N 358",
                larger.seconds(),
                larger.megabytes(),
                larger.error(),
                "",
                "",
                "");
        reconstruct(
                "nonlinear", "2-D, G = −w³, 97 sensors a side, degree 72, N 76, with its verdict", Cases.NONLINEAR, 3);
        external(other, "nonlinear", "-w^3", 72, 76);
        reconstruct("ring", "ring of 256 sensors (the example `ring`)", Examples.text("ring"), 3);
        reconstruct(
                "volume",
                "3-D linear, 33² sensors a face",
                CUBE + "simulate: {source: {phantom: discs}, duration: 2}",
                1);
        if (large) {
            reconstruct(
                    "fine",
                    "2-D linear, 513² pixels, degree 384, N 388",
                    Cases.LINEAR
                            .replace("257, samples: 513", "513, samples: 1025")
                            .replace("160, modes: 164", "384, modes: 388"),
                    0);
            reconstruct(
                    "large",
                    "3-D linear, 97² sensors a face, degree 96, N 100",
                    CUBE
                            + "simulate: {source: {phantom: discs}, duration: 2, points: 97, samples: 129}\ncarleman: {degree: 96, modes: 100}",
                    0);
        }
        Files.writeString(folder.resolve("elliptic.yaml"), Examples.text("test4"));
        alone("`simulate` of the linear case", run(0, "simulate", "linear.yaml"));
        alone("`simulate` of the nonlinear case", run(0, "simulate", "nonlinear.yaml"));
        alone("`solve` of Test 4 on 150²", run(3, "solve", "elliptic.yaml"));
        alone("`solve` of Test 4 on 450²", run(0, "solve", "elliptic.yaml", "--set", "points=450"));
    }

    private void reconstruct(String name, String title, String yaml, int repeats)
            throws IOException, InterruptedException {
        Files.writeString(folder.resolve(name + ".yaml"), yaml);
        run(0, "simulate", name + ".yaml", "--out", name);
        Measured ours = run(repeats, "run", name + "/config.yaml");
        Measured reversed = run(Math.min(1, repeats), "run", name + "/config.yaml", "--set", "method=time-reversal");
        Table.row(
                title,
                ours.seconds(),
                ours.megabytes(),
                ours.error(),
                reversed.seconds(),
                reversed.megabytes(),
                reversed.error());
    }

    /** Runs another program on the same data, as COMMAND FOLDER DEGREE N. */
    private void external(List<String> command, String name, String nonlinearity, int degree, int modes)
            throws IOException, InterruptedException {
        if (!command.isEmpty()) {
            Files.writeString(
                    folder.resolve(name).resolve("case.json"),
                    Documents.json(Documents.of("duration", 2.0, "nonlinearity", nonlinearity)));
            alone(
                    "the same, by `" + String.join(" ", command) + "`",
                    Measured.of(
                            Stream.concat(command.stream(), Stream.of(name, "" + degree, "" + modes))
                                    .toList(),
                            folder,
                            3));
        }
    }

    private Measured run(int repeats, String... arguments) throws IOException, InterruptedException {
        return Measured.of(
                Stream.concat(Stream.of(launcher, "--quiet"), Arrays.stream(arguments))
                        .toList(),
                folder,
                repeats);
    }

    private static void alone(String title, Measured measured) {
        Table.row(title, measured.seconds(), measured.megabytes(), measured.error(), "", "", "");
    }
}
