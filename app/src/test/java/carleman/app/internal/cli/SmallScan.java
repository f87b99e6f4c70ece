package carleman.app.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import carleman.app.internal.testing.Cli;
import carleman.io.internal.NdArray;
import carleman.io.internal.Npy;
import carleman.numerics.internal.Tensors;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.ResourceLock;

/**
 * One small scan and its image, for tests that store it in other forms. Its sensors are points of a grid, in k-Wave's
 * order.
 */
@ResourceLock("the static fields of SmallScan")
abstract class SmallScan {
    static final String SCENE = """
            domain: {x: [-1.5 mm, 1.5 mm], y: [-1.5 mm, 1.5 mm]}
            medium: {sound_speed: 1500 m/s}
            method: backprojection
            image: {points: 21}
            """;
    static final int[] GRID = {49, 46};
    static final int SAMPLES = 100;
    static final double RATE = 25e6;

    @TempDir
    static Path parent;

    static Path folder;
    static NdArray mask;
    static NdArray pressure;
    static double[][] positions;
    static int count;
    static double[] expected;

    @BeforeAll
    static void simulate() throws IOException {
        mask = new NdArray(
                GRID,
                IntStream.range(0, Tensors.size(GRID))
                        .mapToObj(i -> Tensors.indices(i, GRID))
                        .mapToDouble(at -> Math.abs(Math.hypot(at[0] - 24, at[1] - 23) - 21) < 0.25 ? 1 : 0)
                        .toArray());
        Npy.write(parent.resolve("mask.npy"), mask);
        folder = simulated("{mask: mask.npy, spacing: 0.1 mm}");
        pressure = Cli.array(folder.resolve("pressure.npy"), "");
        positions = Cli.array(folder.resolve("sensors.npy"), "").rows();
        count = positions.length;
        expected = run("{pressure: pressure.npy, sensors: sensors.npy, sampling_rate: 25 MHz}")
                .image()
                .values();
    }

    static Path simulated(String sensors) {
        return Cli.run(
                        parent,
                        "simulate",
                        SCENE,
                        "simulate={source: 'exp(-((x - 4e-4)^2 + (y + 2e-4)^2)/1e-7)', points: 25, duration: 3.96 us, samples: 100}",
                        "simulate.sensors=" + sensors)
                .done()
                .results();
    }

    static Cli run(String data, String... more) {
        return Cli.compute(folder, "run", SCENE + "data: " + data, more);
    }

    static void assertSameImage(Cli run, double tolerance) {
        assertThat(run.image().values()).containsExactly(expected, within(tolerance));
    }
}
