package carleman.benchmark;

import carleman.io.internal.ArrayFile;
import carleman.io.internal.NdArray;
import carleman.io.internal.Npy;
import carleman.numerics.internal.Tensors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;

/** Writes the data and the configurations of the {@link Scans}, each of which returns its file. */
record ScanFiles(Path folder) {
    private static final String SQUARE = "domain: {x: [-1, 1], y: [-1, 1]}\n";

    private static final String ARC_DOMAIN = """
            domain: {x: [-12 mm, 12 mm], y: [-12 mm, 12 mm]}
            medium: {sound_speed: 1500 m/s}
            """;
    private static final String ARC =
            "{ring: {radius: 40.5 mm, count: 256, first_angle: -45 deg, last_angle: 225 deg}}";

    /** The centre and the width of each Gaussian in the bowl. */
    private static final double[][] GAUSSIANS = {{0.2, 0.1, -0.2, 0.08}, {-0.3, 0.2, 0.1, 0.06}, {0, -0.4, -0.4, 0.1}};

    private String write(String name, String yaml) throws IOException {
        return Files.writeString(folder.resolve(name + ".yaml"), yaml).toString();
    }

    /** Returns what simulates the box. */
    String box() throws IOException {
        return write("discs", SQUARE + "simulate: {source: {phantom: discs}, duration: 2, points: 257, samples: 1025}");
    }

    /** Returns what simulates a ring of this many sensors. */
    String ringOf(int sensors) throws IOException {
        return write(
                "ring-of-" + sensors,
                SQUARE
                        + "simulate: {source: {phantom: discs}, duration: 4, samples: 1025, sensors: {ring: {radius: 1.5, count: %d}}}"
                                .formatted(sensors));
    }

    /** Repeats the ring's traces with a little noise, so that no two frames are the same. */
    String ringFrames(Path data, int count) throws IOException {
        return write(
                "frames-" + count,
                SQUARE
                        + """
                image: {points: 257}
                data: {pressure: '%s', axes: [frame, time, sensor], duration: 4, sensors: {ring: {radius: 1}}}
                truth: '%s'
                """.formatted(
                                        repeated(data.resolve("ring/accurate_full_data.npy"), count, 1e-4),
                                        data.resolve("ring/micro_two_257.npy")));
    }

    /** Writes the first frame of an array several times, each with new noise of this relative size. */
    private Path repeated(Path traces, int count, double noise) throws IOException {
        NdArray first;
        try (ArrayFile file = ArrayFile.open(traces)) {
            first = file.get("").read();
        }
        double[] values = first.values();
        double deviation = noise * Tensors.norm(values) / Math.sqrt(values.length);
        Random random = new Random(1);
        Path array = folder.resolve("frames.npy");
        Npy.start(array, new int[] {count, first.shape()[0], first.shape()[1]});
        for (int frame = 0; frame < count; frame++) {
            Npy.append(
                    array,
                    Arrays.stream(values)
                            .map(value -> value + deviation * random.nextGaussian())
                            .toArray());
        }
        return array;
    }

    /** Returns what simulates a scanner like the mouse's. */
    String scanner() throws IOException {
        return write("scanner", ARC_DOMAIN + """
                simulate: {source: {phantom: vessels}, points: 193, samples: 2030, duration: 50.725 us, sensors: %s}
                """.formatted(ARC));
    }

    /** @param simulated the folder of that simulation */
    String arcFrames(Path simulated, int count) throws IOException {
        return write(
                "arc",
                ARC_DOMAIN
                        + """
                image: {points: 193}
                data: {pressure: '%s', axes: [frame, sensor, time], sampling_rate: 40 MHz, sensors: %s}
                truth: '%s'
                """.formatted(
                                        repeated(simulated.resolve("pressure.npy"), count, 0.01),
                                        ARC,
                                        simulated.resolve("truth.npy")));
    }

    /** Returns a body in a bath under its true map of the sound speed, which reaches this many millimetres each way. */
    String body(Path scan, double reach) throws IOException {
        return write("body", """
                domain: {x: [-%2$s mm, %2$s mm], y: [-%2$s mm, %2$s mm]}
                medium: {sound_speed: '%1$s/speed.npy'}
                data: {pressure: '%1$s/pressure.npy', sensors: '%1$s/sensors.npy', sampling_rate: 20 MHz}
                truth: '%1$s/truth.npy'
                """.formatted(scan, reach));
    }

    String mouse(Path data) throws IOException {
        return write("mouse", """
                domain: {x: [-12.4875 mm, 12.4875 mm], y: [-12.4875 mm, 12.4875 mm]}
                medium: {sound_speed: 1468 m/s}
                data:
                  pressure: {file: '%1$s', name: raw_data}
                  sensors: {file: '%1$s', name: GEOMETRY}
                  impulse_response: {file: '%1$s', name: irf}
                  sampling_rate: 40 MHz
                  propagation: spherical
                  band: [50 kHz, 7 MHz]
                  frames: [0]
                image: {points: 333}
                """.formatted(data.resolve("mouse/test_data.hdf5")));
    }

    /** Writes the exact waves of Gaussians on a bowl of 1024 sensors. */
    String bowl() throws IOException {
        int count = 1024;
        int samples = 1024;
        double rate = 256;
        double radius = 2;
        double[] traces = new double[count * samples];
        for (int s = 0; s < count; s++) {
            double z = (s + 0.5) / count - 1;
            double angle = (s + 0.5) * Math.PI * (3 - Math.sqrt(5));
            double[] position = {Math.sqrt(1 - z * z) * Math.cos(angle), Math.sqrt(1 - z * z) * Math.sin(angle), z};
            for (double[] source : GAUSSIANS) {
                double r = Tensors.norm(Tensors.sum(Arrays.copyOf(source, 3), -radius, position));
                for (int t = 0; t < samples; t++) {
                    double ahead = r - t / rate;
                    traces[s * samples + t] += ahead / (2 * r) * Math.exp(-Math.pow(ahead / source[3], 2) / 2);
                }
            }
        }
        Npy.write(folder.resolve("bowl.npy"), new NdArray(new int[] {count, samples}, traces));
        return write("bowl", """
                domain: {x: [-1, 1], y: [-1, 1], z: [-1, 1]}
                image: {points: 256}
                data: {pressure: bowl.npy, axes: [sensor, time], sampling_rate: %s, sensors: {bowl: {radius: %s, side: z-}}}
                """.formatted(rate, radius));
    }
}
