package carleman.app.internal.cli;

import carleman.app.internal.config.Documents;
import carleman.app.internal.testing.Cli;
import carleman.forward.Sensors;
import carleman.io.internal.NdArray;
import carleman.io.internal.Npy;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;

/** The exact 3-D waves of three Gaussian balls in the plane of a ring, and the configuration that describes them. */
final class Balls {

    static final int SENSORS = 64;
    static final int SAMPLES = 200;

    /** In millimetres. */
    static final double[][] CENTERS = {{2, 0}, {-1, 1.5}, {-0.5, -2}};

    static final String YAML = """
            domain: {x: [-5 mm, 5 mm], y: [-5 mm, 5 mm]}
            medium: {sound_speed: 1500 m/s}
            method: backprojection
            image: {points: 41}
            data: {pressure: p.npy, axes: [frame, sensor, time], sampling_rate: 10 MHz, propagation: spherical, sensors: {ring: {radius: 15 mm}}}
            """;

    private Balls() {}

    /** Returns traces [sensor][time] with a little noise. */
    static double[][] traces(long seed) {
        return traces(seed, CENTERS);
    }

    /** Returns those of balls at other places. */
    static double[][] traces(long seed, double[][] centers) {
        Sensors ring = Sensors.ring(15, SENSORS);
        SplittableRandom random = new SplittableRandom(seed);
        double[][] traces = new double[SENSORS][SAMPLES];
        for (int s = 0; s < SENSORS; s++) {
            Arrays.setAll(traces[s], t -> 2e-5 * random.nextGaussian());
            for (double[] center : centers) {
                double r = ring.distance(s, center);
                for (int t = 0; t < SAMPLES; t++) {
                    double u = r - 0.15 * t;
                    traces[s][t] += u / (2 * r) * Math.exp(-u * u / 0.32);
                }
            }
        }
        return traces;
    }

    /** Returns a frame with every sample changed. */
    static double[][] changed(double[][] traces, DoubleUnaryOperator change) {
        return Arrays.stream(traces)
                .map(trace -> Arrays.stream(trace).map(change).toArray())
                .toArray(double[][]::new);
    }

    /** Writes frames as p.npy. */
    static void write(Path folder, double[][]... frames) throws IOException {
        Npy.write(
                folder.resolve("p.npy"),
                NdArray.stack(
                        Arrays.stream(frames).flatMap(Arrays::stream).toArray(double[][]::new),
                        frames.length,
                        SENSORS,
                        SAMPLES));
    }

    /** Returns the first finding of a run with a code, as summary.json has it. */
    static Map<String, Object> finding(Cli run, String code) {
        return Documents.list(run.summary().get("findings")).stream()
                .map(Documents::map)
                .filter(finding -> finding.get("code").equals(code))
                .findFirst()
                .orElseThrow(() -> new AssertionError("no " + code + " in " + run.err()));
    }
}
