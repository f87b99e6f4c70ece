package carleman.app.internal.cli;

import carleman.app.internal.config.Examples;
import carleman.numerics.internal.KernelWarmUp;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Runs a few tiny jobs that load the usual classes, so that the launcher can record a class-data sharing archive. */
record ClassArchiveWarmup(Path folder) {
    /** Returns the exit status of each job. */
    List<Integer> run() throws IOException {
        // No job below is large enough for these kernels.
        KernelWarmUp.LOW_MEMORY.start();

        Files.writeString(folder.resolve("wave.yaml"), Examples.text("damped"));
        Files.writeString(folder.resolve("elliptic.yaml"), Examples.text("test1"));
        Files.writeString(
                folder.resolve("file.yaml"), "domain: {x: [-1, 1], y: [-1, 1]}\ndata: {ipasc: exported/pressure.hdf5}");
        return List.of(
                job("simulate", "wave.yaml", "box", "simulate.points=17"),
                job("run", "box/config.yaml", "out", "carleman.max_iterations=3", "carleman.remedies=false"),
                job("run", "box/config.yaml", "out", "medium.nonlinearity=0"),
                job("run", "box/config.yaml", "out", "medium.nonlinearity=0", "data.neumann="),
                job(
                        "simulate",
                        "wave.yaml",
                        "ring",
                        "medium.nonlinearity=0",
                        "simulate={source: {phantom: gaussians}, points: 17, sensors: {ring: {radius: 1.5, count: 48}}}"),
                job("run", "ring/config.yaml", "out", "medium.sound_speed=1.05"),
                job("run", "ring/config.yaml", "exported", "method=iterative", "output.formats=ipasc"),
                job("run", "file.yaml", "out", "method=backprojection", "image.points=17"),
                job("solve", "elliptic.yaml", "out", "points=32", "noise.level=0.01"));
    }

    /** Returns the exit status of a command on a file, with some keys set. */
    private int job(String command, String file, String out, String... keys) {
        PrintWriter silent = new PrintWriter(Writer.nullWriter());
        Stream<String> words = Stream.of(
                command,
                folder.resolve(file).toString(),
                "--out",
                folder.resolve(out).toString());
        return Main.execute(
                silent,
                silent,
                false,
                Stream.concat(words, Arrays.stream(keys).flatMap(key -> Stream.of("--set", key)))
                        .toArray(String[]::new));
    }
}
