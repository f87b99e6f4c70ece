package carleman.app.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import carleman.app.internal.testing.Cli;
import carleman.io.Scan;
import carleman.io.internal.Hdf5;
import carleman.io.internal.NdArray;
import carleman.io.internal.Npy;
import carleman.numerics.internal.Tensors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The small scan as instruments and MATLAB store it. */
class InstrumentFilesTest extends SmallScan {
    /** Runs what inspect prints, on the usual pixels. */
    private static Cli inspected(String name, String... more) {
        String yaml = Cli.of("inspect", folder.resolve(name).toString()).done().out();
        return Cli.run(
                folder,
                "run",
                yaml,
                Stream.concat(
                                Stream.of(
                                        "domain={x: [-1.5 mm, 1.5 mm], y: [-1.5 mm, 1.5 mm]}",
                                        "method=backprojection",
                                        "image.points=21"),
                                Arrays.stream(more))
                        .toArray(String[]::new));
    }

    @Test
    void aMasksSensorsLieWhereKWavePutsThem() {
        assertThat(positions[0]).containsExactly(new double[] {-3e-4, -2.1e-3}, within(1e-12));
        assertThat(positions[1]).containsExactly(new double[] {-2e-4, -2.1e-3}, within(1e-12));
    }

    @Test
    void aKWaveWorkspaceWithAMapOfSpeeds() throws IOException {
        NdArray speeds = new NdArray(
                GRID,
                IntStream.range(0, Tensors.size(GRID))
                        .mapToDouble(i -> i == 20 * GRID[1] + 30 ? 1500.01 : 1500)
                        .toArray());
        saveAsOctave(
                "workspace.mat",
                Map.of(
                        "sensor_data",
                        pressure,
                        "sensor/mask",
                        mask,
                        "source/p0",
                        speeds,
                        "medium/sound_speed",
                        speeds,
                        "kgrid/dx",
                        NdArray.vector(1e-4),
                        "kgrid/dt",
                        NdArray.vector(1 / RATE)));
        assertThat(Cli.of("inspect", folder.resolve("workspace.mat").toString()).out())
                .contains("x: [-2.4 mm, 2.4 mm]", "y: [-2.3 mm, 2.2 mm]", "transposed: true");
        assertSameImage(inspected("workspace.mat"), 0.02);
    }

    @Test
    void aKWaveRecordThatStartsLateIsPutBackByItsIndexOrItsTimes() throws IOException {
        NdArray late = pressure.slice(new int[] {0, 4}, new int[] {count, SAMPLES - 4});
        NdArray times = NdArray.vector(
                IntStream.range(0, SAMPLES).mapToDouble(i -> i / RATE).toArray());
        NdArray cartesian = NdArray.stack(positions, count, 2).transposed();
        NdArray index = NdArray.vector(5);
        for (Map<String, NdArray> workspace : List.of(
                Map.of("sensor_data", late, "sensor/record_start_index", index, "t_array", times),
                Map.of("sensor_data", pressure, "sensor/record_start_index", index, "t_array", times),
                Map.of("sensor_data", late, "t", times.slice(new int[] {4}, new int[] {SAMPLES - 4})))) {
            Map<String, NdArray> arrays = new HashMap<>(workspace);
            arrays.put("sensor/mask", cartesian);
            saveAsOctave("late.mat", arrays);
            assertSameImage(inspected("late.mat", "medium.sound_speed=1500"), 1e-3);
        }
    }

    /** Runs the traces of the mask's points that are kept, in the order of x and then y, or of y and then x. */
    private static Cli inOrder(boolean c, Predicate<double[]> kept, String... more) throws IOException {
        NdArray points = new NdArray(GRID, mask.values().clone());
        Arrays.setAll(
                points.values(),
                i -> kept.test(new double[] {1e-4 * (i / GRID[1] - 24), 1e-4 * (i % GRID[1] - 23)})
                        ? mask.values()[i]
                        : 0);
        SplittableRandom random = new SplittableRandom(1);
        double noise = 0.3 * Tensors.norm(pressure.values()) / Math.sqrt(count * SAMPLES);
        double[][] noisy = Arrays.stream(pressure.rows())
                .map(row -> Arrays.stream(row)
                        .map(p -> p + noise * random.nextGaussian())
                        .toArray())
                .toArray(double[][]::new);
        double[][] traces = IntStream.range(0, count)
                .filter(s -> kept.test(positions[s]))
                .boxed()
                .sorted(Comparator.comparingDouble(s -> positions[s][c ? 0 : 1]))
                .map(s -> noisy[s])
                .toArray(double[][]::new);
        Npy.write(folder.resolve("points.npy"), points);
        Npy.write(folder.resolve("ordered.npy"), NdArray.stack(traces, traces.length, SAMPLES));
        return run("{pressure: ordered.npy, sampling_rate: 25 MHz, sensors: {mask: points.npy, spacing: 0.1 mm}}", more)
                .done();
    }

    @Test
    void theTracesOfAnArcShowInWhichOrderTheyFillItsMask() throws IOException {
        Predicate<double[]> arc = point -> point[1] < 1.05e-3;
        double[] stated =
                inOrder(false, arc, "data.sensors.order=fortran").image().values();
        for (boolean c : List.of(false, true)) {
            Cli chosen = inOrder(c, arc);
            assertThat(chosen.image().values()).containsExactly(stated, within(1e-6));
            assertThat(chosen.err()).doesNotContain("order");
        }
    }

    @Test
    void theOrderOfARingIsAssumedWithAWarningUnlessItIsStated() throws IOException {
        Cli assumed = inOrder(false, point -> true);
        assertThat(assumed.err()).contains("Fortran order", "data.sensors.order");
        Cli stated = inOrder(true, point -> true, "data.sensors.order=c");
        assertThat(stated.image().values()).containsExactly(assumed.image().values(), within(1e-6));
        assertThat(stated.err()).doesNotContain("order");
    }

    @Test
    void tracesThatTurnToNaNAreRefusedForThatAndNotForTheirAxes() throws IOException {
        for (int first : List.of(70, 0)) {
            double[] values = pressure.values().clone();
            Arrays.setAll(values, i -> i % SAMPLES < first ? values[i] : Double.NaN);
            Npy.write(folder.resolve("nan.npy"), new NdArray(pressure.shape(), values));
            Cli refused = run("{pressure: nan.npy, sampling_rate: 25 MHz, sensors: {ring: {radius: 2.1 mm}}}");
            assertThat(refused.status()).isEqualTo(2);
            assertThat(refused.err())
                    .contains("data.pressure", "NaN at index [0, " + first + "]")
                    .doesNotContain("data.axes");
        }
    }

    @Test
    void cuboidsAreJoinedInTheirOrder() throws IOException {
        Npy.write(
                parent.resolve("corners.npy"),
                NdArray.stack(new double[][] {{5, 4, 45, 4}, {5, 5, 6, 40}}, 2, 4)
                        .transposed());
        String sensors = "{mask: ../../corners.npy, spacing: 0.1 mm, points: [49, 46]}";
        Path own = simulated(sensors.replace("../../", ""));
        NdArray flat = Cli.array(own.resolve("pressure.npy"), "");
        assertThat(Cli.array(own.resolve("sensors.npy"), "").rows()[43])
                .containsExactly(new double[] {-2e-3, -1.8e-3}, within(1e-12));
        saveAsOctave(
                "cuboids.mat",
                Map.of(
                        "sensor_data(1)/p",
                        new NdArray(
                                new int[] {41, 1, SAMPLES},
                                flat.slice(new int[2], new int[] {41, SAMPLES}).values()),
                        "sensor_data(2)/p",
                        new NdArray(
                                        new int[] {36, 2, SAMPLES},
                                        flat.slice(new int[] {41, 0}, new int[] {72, SAMPLES})
                                                .values())
                                .permuted(1, 0, 2)));
        String rest = ", sampling_rate: 25 MHz, sensors: " + sensors + "}";
        assertThat(run("{pressure: {file: cuboids.mat, name: sensor_data.p}" + rest)
                        .image()
                        .values())
                .isEqualTo(run("{pressure: '" + own.resolve("pressure.npy") + "'" + rest)
                        .image()
                        .values());
    }

    @Test
    void aVerasonicsWorkspaceWithPaddingAndRewiredElements() throws IOException {
        double wavelength = 1500 / 6.25e6;
        saveAsOctave(
                "vera.mat",
                Map.of(
                        "RcvData{1}",
                                new NdArray(
                                        new int[] {2 * SAMPLES, count},
                                        Arrays.copyOf(pressure.transposed().values(), 2 * SAMPLES * count)),
                        "Trans/ElementPos",
                                NdArray.stack(
                                        IntStream.range(0, count)
                                                .mapToObj(e -> positions[count - 1 - e])
                                                .map(p -> new double[] {p[0] / wavelength, 0, p[1] / wavelength, 0, 0})
                                                .toArray(double[][]::new),
                                        count,
                                        5),
                        "Trans/Connector",
                                NdArray.vector(IntStream.range(0, count)
                                        .mapToDouble(e -> count - e)
                                        .toArray()),
                        "Trans/frequency", NdArray.vector(6.25),
                        "Resource/Parameters/speedOfSound", NdArray.vector(1500),
                        "Receive(1)/decimSampleRate", NdArray.vector(25),
                        "Receive(1)/startSample", NdArray.vector(1),
                        "Receive(1)/endSample", NdArray.vector(SAMPLES)));
        Files.writeString(
                folder.resolve("vera.mat"),
                "# name: Trans/units\n# type: string\nwavelengths\n",
                StandardOpenOption.APPEND);
        assertSameImage(inspected("vera.mat", "data.propagation=cylindrical"), 1e-4);
        assertSameImage(run("{verasonics: vera.mat, propagation: cylindrical, samples: [3, 99]}", "medium="), 1e-3);
        assertThat(run("{verasonics: vera.mat, receive: 2}").err()).contains("data.receive", "numbered 1 to 1");
        try (Scan scan = Scan.open(folder.resolve("vera.mat"))) {
            assertThat(scan.frame(0).pressure().trace(0)).isEqualTo(pressure.rows()[count - 1]);
        }
    }

    /** Writes arrays under the names that fields and elements have. */
    private static void saveAsOctave(String name, Map<String, NdArray> arrays) throws IOException {
        StringBuilder text = new StringBuilder();
        arrays.forEach((key, array) -> {
            text.append("# name: " + key + "\n# type: matrix\n# ndims: " + array.rank() + "\n"
                    + Arrays.toString(array.shape()).replaceAll("[^\\d ]", "") + "\n");
            Arrays.stream(array.transposed().values())
                    .forEach(value -> text.append(value).append('\n'));
        });
        Files.writeString(folder.resolve(name), text);
    }

    @Test
    void aFolderOfOscilloscopeFilesThatStartLate() throws IOException {
        Path scope = Files.createDirectory(folder.resolve("scope"));
        for (int s = 0; s < count; s++) {
            double[] trace = pressure.rows()[s];
            Files.writeString(
                    scope.resolve("a" + s + ".csv"),
                    "Time (us),CH1,CH2\n"
                            + IntStream.range(3, SAMPLES)
                                    .mapToObj(i -> 0.04 * i + "," + trace[i] + "," + 2 * trace[i])
                                    .collect(Collectors.joining("\n")));
        }
        assertSameImage(inspected("scope", "medium.sound_speed=1500"), 1e-4);
        String data = "{pressure: {files: 'scope/a*.csv', name: CH1}, sensors: sensors.npy}";
        assertThat(run(data, "data.sampling_rate=24 MHz").err()).contains("0.04 us apart");
        assertThat(run(data, "data.pressure=scope/a*.csv").image().shape()).containsExactly(2, 21, 21);
        assertThat(run(data.replace("a*", "b*")).err()).contains("data.pressure", "no file matches");

        String out = folder.resolve("shards").toString();
        run(data, "--out", out, "--shard", "1/1").done();
        Files.writeString(scope.resolve("a5.csv"), "\n", StandardOpenOption.APPEND);
        assertThat(run(data, "--out", out, "--merge").err()).contains("1 of 1 frames are missing");
    }

    @Test
    void theSegmentsOfAFolderOfOscilloscopeFilesAreFrames() throws IOException {
        Path scope = Files.createDirectory(folder.resolve("segments"));
        for (int s = 0; s < count; s++) {
            double[] trace = pressure.rows()[s];
            Files.writeString(
                    scope.resolve(s + ".csv"),
                    "Segments,2,SegmentSize,100\nTime,Ampl\n"
                            + IntStream.range(0, 2 * SAMPLES)
                                    .mapToObj(
                                            i -> i % SAMPLES / RATE + "," + (i < SAMPLES ? 3 : 1) * trace[i % SAMPLES])
                                    .collect(Collectors.joining("\n")));
        }
        assertThat(inspected("segments", "medium.sound_speed=1500").image().rows()[1])
                .containsExactly(expected, within(1e-4));
    }

    @Test
    void aFirstColumnThatStepsAsTheSamplingDoesGivesTheStartWhateverItsHeading() throws IOException {
        double[][] samples = pressure.transposed().rows();
        Files.writeString(
                folder.resolve("abscissa.csv"),
                "Abszisse" + ",p".repeat(count) + "\n"
                        + IntStream.range(3, SAMPLES)
                                .mapToObj(i -> 40 * i + ","
                                        + Arrays.toString(samples[i]).replaceAll("[\\[\\] ]", ""))
                                .collect(Collectors.joining("\n")));
        assertSameImage(run("{pressure: abscissa.csv, sensors: sensors.npy, sampling_rate: 25 MHz}"), 1e-4);
    }

    @Test
    void rawBinaryAfterAHeader() {
        String data =
                "{pressure: {file: pressure.npy, type: double, shape: [-1, 100], offset: 128}, sensors: sensors.npy, sampling_rate: 25 MHz}";
        assertSameImage(run(data), 0);
        assertThat(run(data, "data.pressure.shape=[1000, 100]").err()).contains("data.pressure", "needs 800128");
        assertThat(run(data, "data.pressure.type=int12").err()).contains("data.pressure.type", "int16");
    }

    @Test
    void inspectNeverOffersPositionsAsPressure() {
        Hdf5.write(
                folder.resolve("probe.h5"), Map.of("table", NdArray.stack(positions, count, 2), "sensor_mask", mask));
        for (String name : List.of("sensors.npy", "probe.h5")) {
            assertThat(Cli.of("inspect", folder.resolve(name).toString()).done().out())
                    .contains("positions")
                    .doesNotContain("pressure:");
        }
    }

    @Test
    void positionsMayBeListed() {
        assertSameImage(
                run("{pressure: pressure.npy, sampling_rate: 25 MHz, sensors: " + Arrays.deepToString(positions) + "}"),
                0);
    }

    @Test
    void aFirstColumnOfAnglesIsNeitherASampleNorATime() throws IOException {
        Files.writeString(
                folder.resolve("angles.csv"),
                IntStream.range(0, count)
                        .mapToObj(s -> 2.5 * s + ","
                                + Arrays.toString(pressure.rows()[s]).replaceAll("[\\[\\]]", ""))
                        .collect(Collectors.joining("\n")));
        assertSameImage(run("{pressure: angles.csv, sensors: sensors.npy, sampling_rate: 25 MHz}"), 0);
    }
}
