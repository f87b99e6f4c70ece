package carleman.app.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import carleman.app.internal.config.Documents;
import carleman.app.internal.testing.Cli;
import carleman.forward.Box;
import carleman.forward.Image;
import carleman.io.internal.NdArray;
import carleman.io.internal.Npy;
import carleman.numerics.internal.Kernels;
import carleman.numerics.internal.Tensors;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Reconstructions, with default settings, of data made by other solvers and by a real scanner. */
class ReferenceDataTest {
    private static final String SQUARE = "domain: {x: [-1, 1], y: [-1, 1]}\n";

    @TempDir
    Path folder;

    private Path data;

    @BeforeEach
    void findTheData() {
        data = Cli.referenceData();
    }

    private String cauchy(String name) throws IOException {
        Path source = data.resolve("cauchy").resolve(name);
        Map<String, Object> facts = Documents.readJson(source.resolve("case.json"));
        return """
                domain: {x: [-1, 1], y: [-1, 1]%s}
                medium: {sound_speed: '%s', nonlinearity: '%s'}
                data: {dirichlet: '%4$s/dirichlet.npy', neumann: '%4$s/neumann.npy', duration: 2}
                truth: '%4$s/truth.npy'
                """.formatted(
                name.endsWith("3d") ? ", z: [-1, 1]" : "", facts.get("sound_speed"), facts.get("nonlinearity"), source);
    }

    private Path scaled(String name, String array, double factor) throws IOException {
        NdArray values = Cli.array(data.resolve("cauchy").resolve(name).resolve(array), "");
        Npy.write(
                folder.resolve(array),
                new NdArray(
                        values.shape(),
                        Arrays.stream(values.values()).map(v -> v * factor).toArray()));
        return folder.resolve(array);
    }

    @ParameterizedTest
    @CsvSource({
        "smooth-2d, 0, 2e-4, 1", "linear-2d, 0, 0.005, 1", "linear-2d, 0.1, 0.015, 1", "gradient-2d, 0, 0.01, 15",
                "gradient-2d, 0.05, 0.02, 15",
        "cubic-2d, 0, 0.01, 15", "cubic-2d, 0.05, 0.02, 15", "cubic-3d, 0, 0.002, 15", "lens-2d, 0, 0.02, 1",
                "sine-gordon-2d, 0, 0.02, 40"
    })
    void cauchyData(String name, double noise, double tolerance, int iterations) throws IOException {
        if (name.equals("sine-gordon-2d")) {
            Cli.assumeLongTests();
        }
        Cli run = Cli.compute(folder, "run", cauchy(name), "noise.level=" + noise);
        assertThat(run.error()).isLessThan(tolerance);
        assertThat(run.number("iterations")).isLessThanOrEqualTo(iterations);
        assertThat(Documents.list(run.summary().get("warnings"))).isEmpty();
    }

    @Test
    void millimetresAndMicrosecondsAwayFromTheOrigin() throws IOException {
        Cli run = Cli.compute(
                folder,
                "run",
                cauchy("gradient-2d"),
                "domain={x: [30 mm, 54 mm], y: [-70 mm, -46 mm]}",
                "medium.sound_speed=1500 m/s",
                "data.duration=16 us",
                "medium.nonlinearity=(1500/0.012)^2 * (sin(w) + sqrt(0.012^2*(wx^2 + wy^2) + 1) - 1)",
                "data.neumann=" + scaled("gradient-2d", "neumann.npy", 1 / 0.012));
        assertThat(run.error())
                .isCloseTo(Cli.compute(folder, "run", cauchy("gradient-2d")).error(), withinPercentage(1));
    }

    @Test
    void aMissingTermOrAWrongSignDoesNotPass() throws IOException {
        String yaml = cauchy("sine-gordon-2d") + "carleman: {degree: 48}";

        Cli reversed = Cli.run(folder, "run", yaml, "data.neumann=" + scaled("sine-gordon-2d", "neumann.npy", -1));
        assertThat(reversed.status()).isEqualTo(3);
        assertThat(reversed.err()).contains("sign of the Neumann data");
        assertThat(reversed.results().resolve("image.png")).exists();
        Cli linear = Cli.run(folder, "run", yaml, "medium.nonlinearity=0");
        assertThat(linear.status()).isEqualTo(3);
        assertThat(linear.codes()).startsWith("unexplained");
    }

    @ParameterizedTest
    @ValueSource(strings = {"cubic-2d", "gradient-2d"})
    void theSimulationAgrees(String name) throws IOException {
        String source = Stream.of("5 0.35 -0.2 0.25", "3 -0.35 0.3 0.2", "7.5 -0.3 -0.45 0.1")
                .map(disc ->
                        "%s*(1 - tanh((hypot(x - %s, y - %s) - %s)/0.06))/2".formatted((Object[]) disc.split(" ", -1)))
                .collect(Collectors.joining(" + "));
        Cli run = Cli.run(
                        folder,
                        "simulate",
                        cauchy(name),
                        "data=",
                        "truth=",
                        "simulate={duration: 2, points: 97, samples: 161}",
                        "simulate.source=" + source)
                .done();
        for (String array : List.of("dirichlet.npy", "neumann.npy")) {
            Box any = Box.of(0, 1, 0, 1, 0, 1);
            Image expected = Cli.array(data.resolve("cauchy").resolve(name).resolve(array), "")
                    .toImage(any);
            assertThat(Cli.array(run.results().resolve(array), "").toImage(any).relativeError(expected))
                    .as(array)
                    .isLessThan(1e-3);
        }
    }

    @Test
    void aRing() {
        Cli run = Cli.compute(
                folder,
                "run",
                SQUARE + "data: {duration: 4, sensors: {ring: {radius: 1}}}",
                "data.pressure=" + data.resolve("ring/accurate_full_data.npy"),
                "truth=" + data.resolve("ring/micro_two_257.npy"));
        assertThat(run.error()).isLessThan(5e-4);
    }

    /**
     * The data come from another solver, since the method fills the missing sides with Carleman's own simulator. The
     * degree is below the default, to save time.
     */
    @Test
    void aCubicWaveFromTwoAdjacentSides() throws IOException {
        for (String name : List.of("dirichlet.npy", "neumann.npy")) {
            NdArray all = Cli.array(data.resolve("cauchy/cubic-2d").resolve(name), "");
            Npy.write(
                    folder.resolve(name),
                    NdArray.stack(new double[][] {all.rows()[0], all.rows()[2]}, 2, all.shape()[1], all.shape()[2]));
        }
        assertThat(Cli.compute(
                                folder,
                                "run",
                                cauchy("cubic-2d"),
                                "data={dirichlet: dirichlet.npy, neumann: neumann.npy, sides: [x-, y-], duration: 2}",
                                "carleman.degree=56")
                        .error())
                .isLessThan(0.015);
    }

    private String mouse() {
        return """
                domain: {x: [-12.4875 mm, 12.4875 mm], y: [-12.4875 mm, 12.4875 mm]}
                medium: {sound_speed: 1468 m/s}
                data:
                  pressure: {file: '%1$s', name: raw_data}
                  sampling_rate: 40 MHz
                  sensors: {file: '%1$s', name: GEOMETRY}
                  propagation: spherical
                  band: [50 kHz, 7 MHz]
                  impulse_response: {file: '%1$s', name: irf}
                image: {points: 333}
                """.formatted(data.resolve("mouse/test_data.hdf5"));
    }

    @Test
    void theMouseLooksLikeItsStoredImage() {
        Cli.assumeLongTests();
        Cli run = Cli.run(folder, "run", mouse(), "data.frames=[0]");
        assertThat(run.codes()).containsExactly("second_speed");
        // The square about the ring's centre holds the domain's corners.
        double radiansAt7Mhz = 2 * Math.PI * 7e6 * Math.sqrt(2) * 12.4875e-3 / 1468;
        assertThat(Documents.number(Documents.map(run.summary().get("settings")).get("degree")))
                .isGreaterThan(radiansAt7Mhz);
        double[] ours = run.image().values();
        double[] stored = Cli.array(data.resolve("mouse/test_data.hdf5"), "recons/Reference Backprojection/0")
                .squeezed()
                .rows()[0];
        assertThat(Kernels.FASTEST.dot(ours.length, standardised(ours), 0, standardised(stored), 0))
                .isGreaterThan(0.9);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1395, 1541})
    void theMouseAtAWrongSpeedIsOutOfFocus(double speed) {
        Cli run = Cli.compute(
                folder,
                "run",
                mouse(),
                "data.frames=[0]",
                "method=backprojection",
                "image.points=101",
                "medium.sound_speed=" + speed);
        assertThat(run.codes()).startsWith("out_of_focus");
        assertThat(run.err()).containsPattern("a sound speed of 147\\d m/s");
    }

    @Test
    void theMouseWithShuffledChannelsIsRuined() throws IOException {
        double[][] rows = new NdArray(
                        new int[] {512, 2030},
                        Cli.array(data.resolve("mouse/test_data.hdf5"), "raw_data")
                                .values())
                .rows();
        Npy.write(
                folder.resolve("shuffled.npy"),
                NdArray.stack(
                        IntStream.range(0, 256)
                                .mapToObj(s -> rows[s * 101 % 256])
                                .toArray(double[][]::new),
                        256,
                        2030));
        Cli run = Cli.run(
                folder, "run", mouse(), "data.pressure=shuffled.npy", "method=backprojection", "image.points=101");
        assertThat(run.status()).isEqualTo(3);
        assertThat(run.codes()).containsExactly("sensor_order");
    }

    @Test
    void theFactorOfACubicWaveIsFound() throws IOException {
        Cli.assumeLongTests();
        Cli run = Cli.compute(
                folder,
                "run",
                cauchy("cubic-2d"),
                "noise.level=0.05",
                "medium.nonlinearity=-a*w^3",
                "parameters.a={fit: [0.6, 1.7]}");
        assertThat(Documents.number(
                        Documents.map(run.done().summary().get("fitted")).get("parameters.a")))
                .isCloseTo(1, within(0.02));
    }

    @Test
    void theMouseIsAFasterBodyInASlowerBath() {
        Cli run = Cli.run(
                        folder, "run", mouse(), "data.frames=[0]", "medium={sound_speed: auto, body: {outline: auto}}")
                .done();
        Map<String, Object> fitted = Documents.map(run.summary().get("fitted"));
        assertThat(Documents.number(fitted.get("medium.sound_speed"))).isBetween(1420.0, 1465.0);
        assertThat(Documents.number(fitted.get("medium.body.sound_speed"))).isBetween(1520.0, 1610.0);
        Map<String, Object> focus = Documents.map(run.summary().get("focus"));
        assertThat(Documents.number(focus.get("score")))
                .isGreaterThan(4 / 3.0 * Documents.number(focus.get("score_of_one_speed")));
        assertThat(Documents.map(run.summary().get("settings")))
                .containsEntry("method", "iterative")
                .containsEntry("variant", "rays");
    }

    @Test
    void theMouseFocusesAndGivesBothFrames() {
        Cli run = Cli.compute(folder, "run", mouse(), "medium.sound_speed=auto", "carleman.degree=120");
        assertThat(run.image().shape()).containsExactly(2, 333, 333);
        assertThat(Documents.number(Documents.map(run.summary().get("settings")).get("sound_speed")))
                .isCloseTo(1468, within(15.0));
    }

    @ParameterizedTest
    @CsvSource({"true, 0.002", "false, 0.02"})
    void aKWaveRun(boolean velocity, double tolerance) {
        String yaml = "data: {kwave: {input: '%1$s/input.h5', output: '%1$s/output.h5'}}\ntruth: '%1$s/truth.npy'"
                .formatted(data.resolve("kwave"));
        assertThat(Cli.compute(folder, "run", yaml, "data.kwave.velocity=" + velocity)
                        .error())
                .isLessThan(tolerance);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "ipasc_compatible_V1.hdf5; 4 sensors, 100 samples, 2 frames; 1.2234 Hz; 1540 m/s",
                "ipasc_compatible_V1.mat; 4 sensors, 100 samples, 2 frames; 1.2234 Hz; 1540 m/s",
                "CompletePipelineExample_4711_ipasc.hdf5; 128 sensors, 2058 samples, 1 frame; 40 MHz; FILL IN"
            })
    void inspectDescribesIpascFiles(String file, String sizes, String rate, String speed) {
        assertThat(Cli.of("inspect", data.resolve("ipasc").resolve(file).toString())
                        .done()
                        .out())
                .contains(sizes, rate, speed);
    }

    @Test
    void theLinearArrayShowsItsAbsorbers() {
        String yaml = Cli.of(
                        "inspect",
                        data.resolve("ipasc/CompletePipelineExample_4711_ipasc.hdf5")
                                .toString())
                .out();
        assertThat(Cli.run(folder, "run", yaml).err()).contains("medium.sound_speed", "missing");
        assertThat(Cli.run(folder, "run", yaml, "medium.sound_speed=1540", "method=carleman")
                        .err())
                .contains("method: backprojection");
        Cli run = Cli.run(folder, "run", yaml, "medium.sound_speed=1540").done();
        // The phantom is symmetric, so each channel has a perfect match far from it.
        assertThat(run.codes()).isEmpty();
        Image image = run.image().toImage(Box.of(-19.2, 19.2, 0, 25));
        double[] across = {-7.5, -2.5, 2.5, 7.5};
        double[] depths = {4.8, 9.8, 14.8, 19.8};
        double weakest = Arrays.stream(image.sample(new double[][] {across, depths}))
                .min()
                .orElseThrow();
        assertThat(weakest).isGreaterThan(0.2 * Tensors.maxAbs(image.values()));
        for (double[][] between : new double[][][] {{{-10, -5, 0, 5, 10}, depths}, {across, {7.3, 12.3, 17.3}}}) {
            assertThat(Tensors.maxAbs(image.sample(between))).isLessThan(0.1 * weakest);
        }
    }

    private static double[] standardised(double[] values) {
        double mean = Arrays.stream(values).average().orElseThrow();
        double[] centred = Arrays.stream(values).map(v -> v - mean).toArray();
        return Tensors.scaled(1 / Tensors.norm(centred), centred);
    }
}
