package carleman.app.internal.cli;

import carleman.app.internal.config.Examples;
import carleman.numerics.internal.Kernels;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;

/** A few tiny jobs that load the classes of the usual ones, so that the launcher can record them for a faster start. */
final class Rehearsal {
    private Rehearsal() {}

    static void run(Path folder) throws IOException {
        Kernels.FASTEST.warmUp();
        PrintWriter silent = new PrintWriter(Writer.nullWriter());
        String wave = Files.writeString(folder.resolve("wave.yaml"), Examples.text("damped"))
                .toString();
        String elliptic = Files.writeString(folder.resolve("elliptic.yaml"), Examples.text("test1"))
                .toString();
        String data = folder.resolve("data").toString();
        String out = folder.resolve("out").toString();
        String stored = Path.of(data, "config.yaml").toString();
        Main.execute(silent, silent, false, "simulate", wave, "--out", data, "--set", "simulate.points=17");
        Main.execute(
                silent,
                silent,
                false,
                "run",
                stored,
                "--out",
                out,
                "--set",
                "carleman.max_iterations=3",
                "--set",
                "carleman.remedies=false");
        Main.execute(silent, silent, false, "run", stored, "--out", out, "--set", "medium.nonlinearity=0");
        String ring = folder.resolve("ring").toString();
        Main.execute(
                silent,
                silent,
                false,
                "simulate",
                wave,
                "--out",
                ring,
                "--set",
                "medium.nonlinearity=0",
                "--set",
                "simulate={source: {phantom: gaussians}, points: 17, sensors: {ring: {radius: 1.5, count: 48}}}");
        Main.execute(
                silent,
                silent,
                false,
                "run",
                Path.of(ring, "config.yaml").toString(),
                "--out",
                out,
                "--set",
                "medium.sound_speed=1.05");
        Main.execute(
                silent,
                silent,
                false,
                "solve",
                elliptic,
                "--out",
                out,
                "--set",
                "points=32",
                "--set",
                "noise.level=0.01");
    }
}
