package carleman.app.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import carleman.app.Recommendation;
import carleman.app.internal.config.Documents;
import carleman.app.internal.testing.Cli;
import carleman.forward.Box;
import carleman.forward.Medium;
import carleman.forward.ScalarField;
import carleman.forward.Sensors;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.io.internal.NdArray;
import carleman.io.internal.Npy;
import carleman.numerics.internal.Tensors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Layouts, supports and the choice of a method, as a configuration states them. */
class AnyScannerTest {
    private static final String FLAT = """
            domain: {x: [-1, 1], y: [-1, 1]}
            simulate: {source: "exp(-((x - 0.3)^2 + (y + 0.1)^2)/0.04)", points: 25}
            """;
    private static final String SOLID = """
            domain: {x: [-5 mm, 5 mm], y: [-5 mm, 5 mm], z: [-5 mm, 5 mm]}
            medium: {sound_speed: 1500 m/s}
            simulate: {source: "exp(-((x - 0.001)^2 + y^2 + z^2)/4e-6)", points: 13}
            """;
    private static final String LINE = "simulate.sensors={line: {from: [-2, -1], to: [2, -1], count: 41}}";
    private static final String RING = "simulate.sensors={ring: {radius: 1.5, count: 64}}";

    @TempDir
    Path folder;

    private static Map<String, Object> settings(Cli run) {
        return Documents.map(run.done().summary().get("settings"));
    }

    private static void assertRefused(Cli run, String... words) {
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(words);
    }

    @Test
    void theMethodIsChosenAndExplained() throws IOException {
        Cli line = Cli.run(folder, "run", FLAT, LINE);
        assertThat(settings(line)).containsEntry("method", "iterative").containsKey("reason");
        assertThat(line.out()).contains("Method: iterative. The sensors lie on a line");
        assertThat(Files.readString(line.results().resolve("config.yaml"))).contains("method: iterative");
        assertThat(settings(Cli.run(folder, "run", FLAT, RING))).containsEntry("method", "carleman");
        assertThat(settings(Cli.run(folder, "run", FLAT, LINE, "backprojection.f_number=1")))
                .containsEntry("variant", "delay-and-sum")
                .containsEntry("quantity", "p at an arbitrary scale");
        assertThat(settings(Cli.run(folder, "run", FLAT, LINE, "method=backprojection")))
                .containsEntry("variant", "fourier")
                .doesNotContainKey("reason");
        assertThat(line.err()).doesNotContain("mirror image");
        assertThat(Cli.run(folder, "run", FLAT, LINE.replace("-1]", "-0.6]"), "method=backprojection")
                        .err())
                .contains("mirror image");
        assertRefused(
                Cli.run(folder, "run", FLAT, LINE, "method=carleman"),
                "method: the sensors lie on a line",
                "method: iterative");
    }

    @Test
    void aVolumeTooFineToFitIsBackProjected() {
        Sensors bowl = Sensors.bowl(new double[3], 2, Math.PI, 40);
        double[] bursts = IntStream.range(0, 40 * 1000)
                .mapToDouble(i -> Math.sin(i) * Math.exp(-Math.pow((i % 1000 - 500) / 20.0, 2)))
                .toArray();
        Recommendation best = Recommendation.of(
                Traces.of(bowl, new TimeAxis(4, 1000), bursts), Medium.uniform(1), Box.of(-1, 1, -1, 1, -1, 1));
        assertThat(best.method()).isEqualTo("backprojection");
        assertThat(best.reason()).contains("a bowl", "100 % of the signal");
    }

    @Test
    void detailTooFineForTheCarlemanMethodInAVaryingMediumGetsTimeReversal() {
        Box box = Box.of(-1, 1, -1, 1);
        Sensors ring = Sensors.arc(new double[2], 1.5, 0, 2 * Math.PI / 64, 64);
        Medium lens = Medium.varying(ScalarField.of(x -> 1 + 0.05 * Math.exp(-8 * (x[0] * x[0] + x[1] * x[1]))), box);
        DoubleFunction<Traces> bursts = frequency -> Traces.of(
                ring,
                new TimeAxis(4, 1000),
                IntStream.range(0, 64 * 1000)
                        .mapToDouble(i -> Math.sin(frequency * 0.004 * (i % 1000))
                                * Math.exp(-Math.pow((i % 1000 - 400) / 60.0, 2)))
                        .toArray());

        assertThat(Recommendation.of(bursts.apply(20), lens, box).method()).isEqualTo("carleman");
        assertThat(Recommendation.of(bursts.apply(150), lens, box).method()).isEqualTo("time-reversal");
        assertThat(Recommendation.of(bursts.apply(150), Medium.uniform(1), box).method())
                .isEqualTo("carleman");
    }

    @Test
    void sidesComeInAnyOrderWithOrWithoutNeumannData() throws IOException {
        Cli data = Cli.run(folder, "simulate", FLAT, "simulate.sides=[y-, x-, x+]");
        assertThat(data.again().error()).isLessThan(0.01);
        for (String name : List.of("dirichlet.npy", "neumann.npy")) {
            NdArray sides = Cli.array(data.results().resolve(name), "");
            double[][] rows = sides.rows();
            Npy.write(
                    data.results().resolve(name),
                    NdArray.stack(new double[][] {rows[2], rows[0], rows[1]}, sides.shape()));
        }
        assertThat(data.again("data.sides=[y-, x-, x+]").error()).isLessThan(0.01);
        assertThat(data.again("data.sides=[y-, x-, x+]", "data.neumann=").error())
                .isLessThan(0.01);
        assertRefused(data.again("data.sides="), "4 sides", "data.sides");
        assertRefused(data.again("data.sides=[x-, x-, y-]"), "data.sides", "each once");
        assertRefused(data.again("data.sides=[x-, x+, z-]"), "data.sides", "y+");
        assertRefused(Cli.run(folder, "run", FLAT, RING, "simulate.sides=x-"), "simulate.sides", "not both");
    }

    @Test
    void theViewMayBeAnyPartOfTheObject() throws IOException {
        Cli.assumeSlowTests();
        Cli data = Cli.run(folder, "simulate", FLAT, RING);
        String[] zoom = {
            "domain={x: [0.3, 0.5], y: [-0.1, 0]}", "truth=exp(-((x - 0.3)^2 + (y + 0.1)^2)/0.04)", "image.points=9"
        };
        assertThat(data.again(zoom).error()).isLessThan(0.003);
        String support = "support={x: [-1, 1], y: [-1, 1]}";
        assertThat(data.again(zoom[0], zoom[1], zoom[2], support, "output.report=false")
                        .error())
                .isLessThan(0.003);
        assertThat(Cli.compute(folder, "run", FLAT, zoom[0], support, "medium.nonlinearity=-w^3")
                        .error())
                .isLessThan(0.003);
        assertThat(data.again(zoom[0], zoom[1], zoom[2], "medium.sound_speed=1 + x/1000", "method=backprojection")
                        .err())
                .contains("Give a support");
        assertRefused(data.again("support={x: [2, 3], y: [-1, 1]}"), "support", "outside the domain");
    }

    @Test
    void aRasterIsReadAlongItsNamedAxes() throws IOException {
        Cli.assumeSlowTests();
        String plane = "plane: {x: [-12 mm, 12 mm], y: [10 mm, -10 mm], z: -5 mm";
        Cli data = Cli.run(
                folder,
                "simulate",
                SOLID,
                "simulate.sensors={" + plane + ", count: [17, 15]}}",
                "simulate.duration=8 us",
                "method=backprojection",
                "image.points=11",
                "check=false",
                "output.report=false");
        // The source peaks at x = 1 mm, y = z = 0, and the image is indexed [z, y, x].
        assertThat(Tensors.indices(Tensors.greatest(data.again().image().values()), new int[] {11, 11, 11}))
                .containsExactly(5, 5, 6);

        String plain = "backprojection.variant=delay-and-sum";
        double[] expected = data.again(plain).image().values();
        NdArray flat = Cli.array(data.results().resolve("pressure.npy"), "");
        NdArray raster = new NdArray(new int[] {15, 17, flat.shape()[1]}, flat.values());
        Npy.write(data.results().resolve("yx.npy"), raster);
        Npy.write(data.results().resolve("txy.npy"), raster.permuted(2, 1, 0));
        String sensors = "data.sensors={" + plane + "}}";
        for (Cli run : List.of(
                data.again(plain, sensors, "data.sensors.plane.count=[17, 15]"),
                data.again(plain, sensors, "data.pressure=yx.npy", "data.axes=[y, x, time]"),
                data.again(plain, sensors, "data.pressure=txy.npy", "data.axes=[time, x, y]"))) {
            assertThat(run.image().values()).containsExactly(expected, within(1e-7));
        }
        assertRefused(data.again(sensors, "data.pressure=yx.npy", "data.axes="), "data.axes", "[y, x, time]");
        assertRefused(data.again(sensors, "data.pressure=yx.npy", "data.axes=[z, x, time]"), "data.axes");
        assertRefused(Cli.run(folder, "run", FLAT, "simulate.sensors={" + plane + "}}"), "3-D domain");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "sphere: {radius: 30 mm; 0.02",
                "bowl: {radius: 3 cm, side: x+, opening: 200 deg, center: [1 mm, 0, 0]; 0.25"
            })
    void spheresAndBowlsAreSimulatedAndRead(String shape, double tolerance) throws IOException {
        Cli data = Cli.run(
                folder,
                "simulate",
                SOLID,
                "simulate.sensors={" + shape + ", count: 150}}",
                "method=backprojection",
                "image.points=11");
        assertThat(data.again("data.sensors={" + shape + "}}").error()).isLessThan(tolerance);
    }

    @Test
    void whatIsLeftOutOfTheSensorsIsSaid() throws IOException {
        Cli data = Cli.run(folder, "simulate", FLAT, RING, "method=backprojection");
        Npy.write(data.results().resolve("pulse.npy"), NdArray.vector(new double[] {1, 1, 1, 1, 1, 1, 1, 1, 1}));
        assertThat(data.again("data.impulse_response=pulse.npy", "data.sensor_width=0.1")
                        .done()
                        .err())
                .contains("data.deconvolve: true", "ignores data.sensor_width");
        assertThat(data.again("data.impulse_response=pulse.npy", "data.deconvolve=0.1")
                        .done()
                        .err())
                .doesNotContain("warning");
        assertRefused(data.again("data.deconvolve=true"), "data.deconvolve", "data.impulse_response");
        assertRefused(
                data.again("data.impulse_response=pulse.npy", "data.deconvolve=5"),
                "data.deconvolve",
                "between 0 and 1");
        assertThat(settings(data.again("method=", "data.sensor_width=0.1"))).containsEntry("method", "iterative");
        Cli spherical = data.again("data.propagation=spherical");
        assertThat(settings(spherical)).containsEntry("quantity", "p integrated across the plane");
        assertThat(Files.readString(spherical.results().resolve("report.html")))
                .contains("integrated across the plane");
    }
}
