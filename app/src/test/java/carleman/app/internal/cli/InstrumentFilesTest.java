package carleman.app.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import carleman.app.internal.config.Documents;
import carleman.app.internal.testing.Cli;
import carleman.io.Scan;
import carleman.io.internal.ArrayFile;
import carleman.io.internal.Hdf5;
import carleman.io.internal.NdArray;
import carleman.io.internal.Npy;
import carleman.numerics.internal.Tensors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One small scan as instruments and MATLAB store it. Its sensors are points of a grid, in k-Wave's order. */
class InstrumentFilesTest {
    private static final String SCENE = """
            domain: {x: [-1.5 mm, 1.5 mm], y: [-1.5 mm, 1.5 mm]}
            medium: {sound_speed: 1500 m/s}
            method: backprojection
            image: {points: 21}
            """;
    private static final int[] GRID = {49, 46};
    private static final int SAMPLES = 100;
    private static final double RATE = 25e6;

    @TempDir
    static Path parent;

    private static Path folder;
    private static NdArray mask;
    private static NdArray pressure;
    private static double[][] positions;
    private static int count;
    private static double[] expected;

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

    private static Path simulated(String sensors) {
        return Cli.run(
                        parent,
                        "simulate",
                        SCENE,
                        "simulate={source: 'exp(-((x - 4e-4)^2 + (y + 2e-4)^2)/1e-7)', points: 25, duration: 3.96 us, samples: 100}",
                        "simulate.sensors=" + sensors)
                .done()
                .results();
    }

    private static Cli run(String data, String... more) {
        return Cli.run(folder, "run", SCENE + "data: " + data, more);
    }

    private static void assertSameImage(Cli run, double tolerance) {
        assertThat(run.image().values()).containsExactly(expected, within(tolerance));
    }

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
                                    .mapToObj(i -> 0.04 * i + "," + trace[i] + "," + i % 2)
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

    /** Writes an IPASC file in the plane y = 1 mm. */
    private static String ipasc(
            NdArray traces, Map<String, Object> fields, IntFunction<Map<String, Object>> ofDetector) {
        Map<String, Object> datasets = Documents.of(
                "binary_time_series_data",
                traces,
                "meta_data/ad_sampling_rate",
                RATE,
                "meta_data_device/general/field_of_view",
                new double[] {-1.5e-3, 1.5e-3, 1e-3, 1e-3, -1.5e-3, 1.5e-3});
        fields.forEach((name, value) -> datasets.put("meta_data/" + name, value));
        for (int s = 0; s < count; s++) {
            String group = "meta_data_device/detectors/" + s + "/";
            datasets.put(group + "detector_position", new double[] {positions[s][0], 1e-3, positions[s][1]});
            ofDetector.apply(s).forEach((name, value) -> datasets.put(group + name, value));
        }
        Hdf5.write(folder.resolve("scan.hdf5"), datasets);
        return "{ipasc: scan.hdf5}";
    }

    private static NdArray times(IntToDoubleFunction factor) {
        return new NdArray(
                pressure.shape(),
                Tensors.multiply(
                        IntStream.range(0, count * SAMPLES).mapToDouble(factor).toArray(), pressure.values()));
    }

    @Test
    void ipascGainsAreUndone() {
        double[] elements =
                IntStream.range(0, count).mapToDouble(s -> 1 + s % 5).toArray();
        double[] ramp =
                IntStream.range(0, SAMPLES).mapToDouble(i -> Math.exp(i / 30.0)).toArray();
        assertSameImage(
                run(ipasc(
                        times(i -> 7 * elements[i / SAMPLES] * ramp[i % SAMPLES]),
                        Map.of("overall_gain", 7.0, "element_dependent_gain", elements, "time_gain_compensation", ramp),
                        s -> Map.of())),
                1e-9);
        assertSameImage(
                run(ipasc(pressure, Map.of("overall_gain", 7.0), s -> Map.of()), "data.undo_gains=false"), 1e-9);
        assertThat(run(ipasc(pressure, Map.of("time_gain_compensation", new double[] {1, 2, 3}), s -> Map.of()))
                        .done()
                        .err())
                .contains("time_gain_compensation", "not undone");
    }

    @Test
    void ipascDetectorsAreEqualisedAndTheirCommonResponseCanBeUndone() {
        double[] level = IntStream.range(0, count)
                .mapToDouble(s -> s % 2 == 0 ? 0.5 : 1.5)
                .toArray();
        assertSameImage(
                run(ipasc(
                        times(i -> level[i / SAMPLES]),
                        Map.of(),
                        s -> Map.of("frequency_response", new double[][] {{0, 1e7}, {level[s], level[s]}}))),
                1e-3);

        // A blur by [1, 2, 1] / 4, four times over.
        double[] blurred = pressure.values().clone();
        for (int pass = 0; pass < 4; pass++) {
            double[] before = blurred.clone();
            Arrays.setAll(
                    blurred,
                    i -> (before[i - Math.min(1, i % SAMPLES)]
                                    + 2 * before[i]
                                    + before[i + Math.min(1, SAMPLES - 1 - i % SAMPLES)])
                            / 4);
        }
        double[] frequencies =
                IntStream.rangeClosed(0, 100).mapToDouble(k -> k * RATE / 200).toArray();
        double[] amplitudes = Arrays.stream(frequencies)
                .map(f -> Math.pow(Math.cos(Math.PI * f / RATE), 8))
                .toArray();
        String data = ipasc(
                new NdArray(pressure.shape(), blurred),
                Map.of(),
                s -> Map.of("frequency_response", new double[][] {frequencies, amplitudes}));
        Cli plain = run(data);
        Cli restored = run(data, "data.deconvolve=true");
        ToDoubleFunction<Cli> error =
                run -> Tensors.norm(Tensors.sum(run.image().values(), -1, expected)) / Tensors.norm(expected);
        assertThat(plain.err()).contains("data.deconvolve");

        assertThat(error.applyAsDouble(plain)).isGreaterThan(0.05);
        assertThat(error.applyAsDouble(restored)).isLessThan(0.001);
        assertThat(restored.codes()).doesNotContain("not_modelled");
        assertThat(run(ipasc(pressure, Map.of(), s -> Map.of("angular_response", 0.5)))
                        .err())
                .contains("angular_response");
    }

    @Test
    void anIpascMapOfSpeedsFillsTheFieldOfView() {
        NdArray map = new NdArray(
                new int[] {4, 1, 3},
                IntStream.range(0, 12).mapToDouble(i -> 1500 + i).toArray());
        ipasc(pressure, Map.of("speed_of_sound", map), s -> Map.of());
        try (Scan scan = Scan.open(folder.resolve("scan.hdf5"))) {
            assertThat(scan.medium(scan.pixels().orElseThrow().box())
                            .orElseThrow()
                            .soundSpeed()
                            .sample(new double[][] {{-0.5e-3}, {-1.5e-3, 1.5e-3}}))
                    .containsExactly(new double[] {1503, 1505}, within(1e-9));
        }
    }

    @Test
    void writtenIpascKeepsItsPlaneItsFramesAndItsLight() {
        double[][] frames = IntStream.range(0, 4)
                .mapToObj(f -> times(i -> f == 0 && i < SAMPLES ? 0 : f + 1).values())
                .toArray(double[][]::new);
        String data = ipasc(
                NdArray.stack(frames, 2, 2, count, SAMPLES).permuted(2, 3, 0, 1),
                Map.of("acquisition_wavelengths", new double[] {7e-7, 8e-7}),
                s -> Map.of());
        Cli first =
                run(data, "output.formats=ipasc", "data.energies=[1, 2, 3, 4]").done();
        Path written = first.results().resolve("pressure.hdf5");
        try (ArrayFile file = ArrayFile.open(written);
                Scan scan = Scan.open(written)) {
            assertThat(file.get("binary_time_series_data").shape()).containsExactly(count, SAMPLES, 2, 2);
            assertThat(file.get("meta_data_device/general/field_of_view").read().values())
                    .containsExactly(-1.5e-3, 1.5e-3, 1e-3, 1e-3, -1.5e-3, 1.5e-3);
            assertThat(file.get("meta_data_device/detectors/0000000000/detector_position")
                            .read()
                            .values())
                    .containsExactly(positions[1][0], 1e-3, positions[1][1]);
            assertThat(List.of(scan.wavelength(2), scan.energy(2)))
                    .containsExactly(OptionalDouble.of(8e-7), OptionalDouble.of(3));
            assertThat(scan.frame(0).pressure().sensors().count()).isEqualTo(count - 1);
        }
        assertThat(run("{ipasc: '" + written + "'}").image().rows()[2])
                .containsExactly(Tensors.scaled(3, expected), within(1e-3));
        assertThat(first.image().rows()[2]).containsExactly(expected, within(1e-9));
    }

    @Test
    void positionsMayBeListed() {
        assertSameImage(
                run("{pressure: pressure.npy, sampling_rate: 25 MHz, sensors: " + Arrays.deepToString(positions) + "}"),
                0);
    }

    @Test
    void aFirstColumnOfAnglesIsNeitherASampleNorAClock() throws IOException {
        Files.writeString(
                folder.resolve("angles.csv"),
                IntStream.range(0, count)
                        .mapToObj(s -> 2.5 * s + ","
                                + Arrays.toString(pressure.rows()[s]).replaceAll("[\\[\\]]", ""))
                        .collect(Collectors.joining("\n")));
        assertSameImage(run("{pressure: angles.csv, sensors: sensors.npy, sampling_rate: 25 MHz}"), 0);
    }
}
