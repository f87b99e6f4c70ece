package carleman.app.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import carleman.app.internal.config.Documents;
import carleman.app.internal.testing.Cli;
import carleman.io.internal.ArrayFile;
import carleman.io.internal.Hdf5;
import carleman.io.internal.NdArray;
import carleman.io.internal.Npy;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** One ring data set, stored in the ways that users have it. */
@Execution(ExecutionMode.SAME_THREAD) // The tests share a folder.
class ScanFilesTest {
    private static final String RING = """
            domain: {x: [-5 mm, 5 mm], y: [-5 mm, 5 mm]}
            medium: {sound_speed: 1500 m/s}
            simulate:
              source: {phantom: gaussians}
              points: 41
              duration: 12 us
              samples: 121
              sensors: {ring: {radius: 8 mm, count: 80, center: [0.5 mm, 0]}}
            output: {formats: ipasc}
            """;

    private static final String STORED = """
            domain: {x: [-5 mm, 5 mm], y: [-5 mm, 5 mm]}
            medium: {sound_speed: 1500 m/s}
            data: {pressure: pressure.npy, sensors: sensors.npy, sampling_rate: 10MHz}
            truth: truth.npy
            """;

    @TempDir
    static Path parent;

    private static Path folder;
    private static NdArray pressure;
    private static NdArray sensors;
    private static double[] expected;

    @BeforeAll
    static void simulate() {
        folder = Cli.run(parent, "simulate", RING).done().results();
        pressure = Cli.array(folder.resolve("pressure.npy"), "");
        sensors = Cli.array(folder.resolve("sensors.npy"), "");
        Cli run = Cli.run(folder, "run", STORED);
        assertThat(run.error()).isLessThan(0.003);
        expected = run.image().values();
    }

    private static void assertSameImage(String... overrides) {
        assertThat(Cli.run(folder, "run", STORED, overrides).image().values()).containsExactly(expected, within(2e-5));
    }

    private static String csv(NdArray array, double unit) {
        return Arrays.stream(array.rows())
                .map(row -> Arrays.stream(row)
                        .mapToObj(v -> Double.toString(v * unit).replace('.', ','))
                        .collect(Collectors.joining(";")))
                .collect(Collectors.joining("\r\n"));
    }

    @Test
    void shuffledSensorsInASpreadsheetsCsv() throws IOException {
        List<Integer> order = new ArrayList<>(IntStream.range(0, 80).boxed().toList());
        Collections.shuffle(order, new Random(1));
        UnaryOperator<NdArray> shuffle = array ->
                NdArray.stack(order.stream().map(s -> array.rows()[s]).toArray(double[][]::new), array.shape());
        Files.writeString(
                folder.resolve("mesure é.csv"),
                "Scan\r\n\r\n" + csv(shuffle.apply(pressure).transposed(), 1),
                StandardCharsets.UTF_16);
        Files.writeString(folder.resolve("xy.csv"), "x;y\r\n" + csv(shuffle.apply(sensors), 1000));
        assertSameImage("data.pressure=mesure é.csv", "data.sensors={file: xy.csv, unit: mm}");
    }

    @Test
    void aDescribedRingAndIpasc() {
        assertSameImage("data.sensors={ring: {radius: 8 mm, center: [0.5 mm, 0]}}");
        assertSameImage("data={ipasc: pressure.hdf5}", "domain=", "medium=");
    }

    @Test
    void ipascWrittenByMatlabInAnotherPlane() {
        Map<String, Object> datasets = Documents.of(
                "binary_time_series_data",
                new NdArray(new int[] {1, 121, 80}, pressure.transposed().values()),
                "meta_data/ad_sampling_rate",
                1e7,
                "meta_data/speed_of_sound",
                "None",
                "meta_data_device/general/field_of_view",
                new double[] {0.02, 0.02, -0.005, 0.005, -0.005, 0.005});
        for (int s = 0; s < 80; s++) {
            datasets.put(
                    "meta_data_device/detectors/detection_element_" + s + "/detector_position",
                    new double[] {0.02, sensors.rows()[s][0], sensors.rows()[s][1]});
        }
        Hdf5.write(folder.resolve("yz.hdf5"), datasets);
        assertSameImage("data={ipasc: yz.hdf5}", "domain=");
    }

    @Test
    void deadChannelsAndALateStart() throws IOException {
        double[][] rows = pressure.slice(new int[] {0, 9}, new int[] {80, 112}).rows();
        Arrays.fill(rows[0], 7);
        Arrays.fill(rows[41], Double.NaN);
        Npy.write(folder.resolve("dead.npy"), NdArray.stack(rows, 80, 112));
        assertThat(Cli.run(folder, "run", STORED, "data.pressure=dead.npy").err())
                .contains("NaN");
        Cli run = Cli.run(
                folder, "run", STORED, "data.pressure=dead.npy", "data.dead_channels=[41]", "data.start_time=0.9 µs");
        assertThat(run.error()).isLessThan(0.005);
        assertThat(run.err()).contains("1 of 80 channels are dead");
    }

    @Test
    void anOffsetDrawsAWarningUntilABandRemovesIt() throws IOException {
        Npy.write(
                folder.resolve("counts.npy"),
                new NdArray(
                        pressure.shape(),
                        Arrays.stream(pressure.values()).map(v -> v + 50).toArray()));
        assertThat(Cli.run(folder, "run", STORED, "data.pressure=counts.npy").err())
                .contains("constant offset", "data.band");
        Cli filtered = Cli.run(folder, "run", STORED, "data.pressure=counts.npy", "data.band=[10 kHz, 4.5 MHz]");
        assertThat(filtered.err()).doesNotContain("constant offset");
        assertThat(filtered.error()).isLessThan(0.2);
    }

    @Test
    void axesInDoubtAreRefused() throws IOException {
        Npy.write(
                folder.resolve("noise.npy"),
                new NdArray(
                        new int[] {80, 80},
                        new SplittableRandom(1).doubles(6400).toArray()));
        assertThat(Cli.run(folder, "run", STORED, "data.pressure=noise.npy").err())
                .contains("data.axes", "in doubt");
        assertThat(Cli.run(folder, "run", STORED, "data.sensors={file: sensors.npy, unit: km}")
                        .err())
                .contains("Check the units");
    }

    @Test
    void framesRunTogetherOrInShards() throws IOException {
        double[][] frames = DoubleStream.of(1, -2, 3)
                .mapToObj(f -> Arrays.stream(pressure.values()).map(v -> f * v).toArray())
                .toArray(double[][]::new);
        Npy.write(
                folder.resolve("frames.npy"), NdArray.stack(frames, 3, 80, 121).permuted(1, 2, 0));
        String yaml = STORED.replace("pressure.npy", "frames.npy");
        Cli unbroken = Cli.run(folder, "run", yaml);
        NdArray whole = unbroken.image();
        assertThat(whole.shape()).containsExactly(3, 41, 41);
        assertThat(whole.rows()[1])
                .containsExactly(Arrays.stream(expected).map(v -> -2 * v).toArray(), within(1e-9));
        String out = folder.resolve("shards").toString();
        Cli.run(folder, "run", yaml, "--out", out, "--shard", "2/2").done();
        assertThat(Cli.run(folder, "run", yaml, "--out", out, "--merge").err())
                .contains("1 of 3 frames are missing", "[0]");
        Cli.run(folder, "run", yaml, "--out", out, "--shard", "1/2").done();
        Cli merged = Cli.run(folder, "run", yaml, "--out", out, "--merge");
        assertThat(merged.image().values()).isEqualTo(whole.values());
        assertThat(withoutTimes(merged)).isEqualTo(withoutTimes(unbroken));
    }

    @Test
    void filesOfNumPySciPyAndH5pyOpenHereAndOursThere() throws Exception {
        Cli.assumePython();
        Path results = Cli.run(folder, "run", STORED, "output.formats=[hdf5, matlab]")
                .done()
                .results();
        Cli.python("src/test/python/interchange.py", folder.toString(), results.toString());
        for (String file : List.of(
                "fortran.npy", "packed.npz", "v5.mat", "v7.mat", "v73.mat", "chunked.h5", "latest.h5", "table.tsv")) {
            assertSameImage("data.pressure="
                    + (file.endsWith("npy") || file.endsWith("tsv") ? file : "{file: " + file + ", name: p}"));
        }
        assertSameImage("data.pressure={file: chunked.h5, name: frames}", "data.frames=[2]");
        try (ArrayFile types = ArrayFile.open(folder.resolve("types.npz"))) {
            assertThat(types.arrays())
                    .hasSize(24)
                    .allSatisfy((name, array) -> assertThat(array.read().values())
                            .as(name)
                            .containsExactly(name.contains("u") ? 200 : -3, 1, 2, 3, 4, 100));
        }
    }

    @Test
    void aSharpFrameAfterASmoothOneIsAsGoodAsAloneAndItsConfigurationReproducesIt() throws IOException {
        Path smooth = Cli.run(parent, "simulate", RING, "simulate.source=exp(-(x^2 + y^2)/4e-6)")
                .done()
                .results();
        Npy.write(
                folder.resolve("two.npy"),
                NdArray.stack(
                        new double[][] {
                            Cli.array(smooth.resolve("pressure.npy"), "").values(), pressure.values()
                        },
                        2,
                        80,
                        121));
        Cli run = Cli.run(folder, "run", STORED, "data.pressure=two.npy");
        assertThat(run.image().rows()[1]).isEqualTo(expected);
        assertThat(Documents.list(run.summary().get("frames")).stream()
                        .map(row -> Documents.map(row).get("degree")))
                .doesNotHaveDuplicates();
        assertThat(Cli.run(folder, "run", Files.readString(run.results().resolve("config.yaml")))
                        .image()
                        .values())
                .isEqualTo(run.image().values());
    }

    @Test
    void aCoarseTruthChangesNothingButThePixels() throws IOException {
        Npy.write(
                folder.resolve("coarse.npy"),
                new NdArray(
                        new int[] {5, 5}, new SplittableRandom(1).doubles(25).toArray()));
        assertThat(Cli.run(folder, "run", STORED, "method=iterative", "truth=coarse.npy")
                        .done()
                        .number("misfit"))
                .isEqualTo(Cli.run(folder, "run", STORED, "method=iterative")
                        .done()
                        .number("misfit"))
                .isLessThan(0.01);
    }

    private static String withoutTimes(Cli run) throws IOException {
        return (Files.readString(run.results().resolve("summary.json"))
                        + Files.readString(run.results().resolve("config.yaml")))
                .replaceAll(".*(seconds|preparation|reconstruction|output|total|report.html).*", "");
    }
}
