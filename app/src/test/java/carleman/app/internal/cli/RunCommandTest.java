package carleman.app.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import carleman.app.internal.testing.Cli;
import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.io.internal.NdArray;
import carleman.io.internal.Npy;
import carleman.numerics.internal.formula.Formula;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RunCommandTest {
    static final String SMALL = """
            domain: {x: [-1, 1], y: [-0.8, 0.8]}
            simulate: {source: 'exp(-((x - 0.2)^2 + (y + 0.1)^2)/0.04)', duration: 2, points: 25}
            """;

    @TempDir
    Path folder;

    @Test
    void writesEveryResultWithYBeforeX() throws IOException {
        Cli run = Cli.run(folder, "run", SMALL, "image.points=[11, 17]", "output.formats=[hdf5, matlab, tiff]");
        NdArray image = run.image();
        assertThat(image.shape()).containsExactly(17, 11);
        assertThat(image.rows()[7][6]).isCloseTo(1, within(1e-3));
        assertThat(run.out()).contains(run.results().resolve("image.png").toString());
        assertThat(ImageIO.read(run.results().resolve("image.png").toFile()).getWidth())
                .isGreaterThan(500);
        assertThat(run.summary())
                .containsKeys("status", "iterations", "misfit", "relative_error", "warnings", "timings", "settings");
        for (String file : List.of("image.h5", "image.mat")) {
            assertThat(Cli.array(run.results().resolve(file), "image").values()).isEqualTo(image.values());
            assertThat(Cli.array(run.results().resolve(file), "y").values())
                    .hasSize(17)
                    .startsWith(-0.8);
        }
        assertThat(Cli.array(run.results().resolve("image.tif"), "").values())
                .containsExactly(image.values(), within(1e-6));
    }

    @ParameterizedTest
    @ValueSource(strings = {"medium.nonlinearity=-w^3", "simulate.sensors={ring: {radius: 1.4, count: 60}}"})
    void theWrittenConfigurationAndTheSimulatedDataReproduceTheRun(String variant) {
        String[] overrides = {variant, "noise={level: 0.02, seed: 9}", "simulate.duration=3"};
        Cli run = Cli.run(folder, "run", SMALL, overrides);
        Cli simulated = Cli.run(folder, "simulate", SMALL, overrides).done();
        for (Cli source : List.of(run, simulated)) {
            Cli again = Cli.of(
                    "run",
                    source.results().resolve("config.yaml").toString(),
                    "--out",
                    source.results().toString());
            assertThat(again.image().values()).containsExactly(run.image().values(), within(1e-9));
        }
    }

    @Test
    void takesASourceFromAPictureAndASpeedFromAnArray() throws IOException {
        Grid grid = Grid.of(Box.of(-1, 1, -0.8, 0.8), 40, 32);
        BufferedImage picture = new BufferedImage(40, 32, BufferedImage.TYPE_USHORT_GRAY);
        for (int i = 0; i < 40 * 32; i++) {
            double distance = Math.hypot(i % 40 - 24, Math.floorDiv(i, 40) - 13);
            picture.getRaster().setSample(i % 40, i / 40, 0, 65535 * Math.exp(-distance * distance / 14));
        }
        ImageIO.write(picture, "png", folder.resolve("source.png").toFile());
        String lens = "1 + 0.1*exp(-((x + 0.2)^2 + (y - 0.1)^2)/0.08)";
        Npy.write(
                folder.resolve("speed.npy"),
                NdArray.of(Image.sampling(Formula.parse(lens, List.of("x", "y"))::sample, grid)));
        Path data = Cli.run(
                        folder,
                        "simulate",
                        SMALL,
                        "simulate.source=source.png",
                        "simulate.points=41",
                        "medium.sound_speed=" + lens,
                        "image.points=[40, 32]")
                .done()
                .results();
        Cli run = Cli.run(
                data,
                "run",
                Files.readString(data.resolve("config.yaml")),
                "medium.sound_speed=" + folder.resolve("speed.npy"));
        assertThat(run.error()).isLessThan(0.003);
        assertThat(run.image().rows()[31 - 13][24]).isCloseTo(1, within(0.01));
    }

    @Test
    void aVolumeIsAlsoWrittenForParaView() throws IOException {
        Cli run = Cli.run(
                folder,
                "run",
                SMALL,
                "domain.z=[0, 2]",
                "simulate={source: 'exp(-(x^2 + y^2 + (z - 1.2)^2)/0.09)', points: 15}",
                "image.points=[5, 7, 11]");
        assertThat(run.image().shape()).containsExactly(11, 7, 5);
        String vti = Files.readString(run.results().resolve("image.vti"));
        assertThat(vti).contains("WholeExtent=\"0 4 0 6 0 10\"", "Origin=\"-1.0 -0.8 0.0\"");
        ByteBuffer values = ByteBuffer.wrap(
                        Base64.getDecoder().decode(vti.replaceAll("(?s).*binary\">|</DataArray.*", "")))
                .order(ByteOrder.LITTLE_ENDIAN);
        assertThat(values.getFloat(8 + 4 * ((6 * 7 + 3) * 5 + 2))).isCloseTo(1, within(0.01f));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "medium.sound_sped=1; medium.sound_sped; Did you mean medium.sound_speed?",
                "simulate.duration=2 mm; simulate.duration; belongs to a length",
                "medium.sound_speed=.nan; medium.sound_speed; formula",
                "medium.sound_speed=x; medium.sound_speed; must be positive",
                "medium.nonlinearity=u^2; medium.nonlinearity; unknown name",
                "medium.nonlinearity=300*w^3; simulate; blows up at t =",
                "simulate.source=sqrt(x); simulate.source; NaN",
                "simulate.source=none.npy; simulate.source; none.npy does not exist",
                "simulate.source={phantom: disks}; simulate.source.phantom; Did you mean discs?",
                "carleman.degree=5000; carleman.degree; GB of memory",
                "simulate.points=100000; simulate.points; GB of memory",
                "image.points=200000; image.points; GB of memory",
                "carleman.center=[0, 1.5]; carleman.center; farther than 1",
                "domain.x=[1, -1]; domain.x; low < high",
                "domain.x=[-1, 1 mm]; domain.x; only one of the two",
                "method=timereversal; method; Did you mean time-reversal?",
                "exact=x; exact; carleman solve",
                "noise.level=-1; noise.level; not negative"
            })
    void badInputNamesTheFileTheKeyAndTheMend(String override, String key, String mend) {
        Cli run = Cli.run(folder, "run", SMALL, override);
        assertThat(run.status()).as(run.err()).isEqualTo(2);
        assertThat(run.err()).contains("case.yaml", key + ":", mend).doesNotContain("Exception", "\tat ");
        assertThat(run.results()).doesNotExist();
    }

    @Test
    void badArraysAreRefused() throws IOException {
        Path data = Cli.run(folder, "simulate", SMALL).done().results();
        String yaml = Files.readString(data.resolve("config.yaml"));
        NdArray neumann = Cli.array(data.resolve("neumann.npy"), "");
        assertThat(Cli.run(data, "run", yaml, "data.neumann=truth.npy").err())
                .contains("data.neumann", "has the shape (25, 25)");
        assertThat(Cli.run(data, "run", yaml, "image.points=30").err()).contains("truth", "[25, 25]");
        neumann.values()[100] = Double.NaN;
        Npy.write(data.resolve("neumann.npy"), neumann);
        assertThat(Cli.run(data, "run", yaml).err()).contains("neumann.npy holds NaN at index");
    }

    @Test
    void aFailedRunLeavesEarlierResultsAndASuccessRemovesStaleOnes() throws IOException {
        Path out = folder.resolve("résultats 1");
        Cli.run(folder, "run", SMALL, "--out", out.toString(), "output.formats=tiff")
                .done();
        Files.writeString(out.resolve("notes.txt"), "mine");
        Map<String, String> before = Cli.contents(out);
        assertThat(Cli.run(folder, "run", SMALL, "--out", out.toString(), "medium.nonlinearity=300*w^3")
                        .status())
                .isEqualTo(2);
        assertThat(Cli.contents(out)).isEqualTo(before);
        Cli.run(folder, "run", SMALL, "--out", out.toString()).done();
        assertThat(Cli.contents(out))
                .containsOnlyKeys("notes.txt", "image.npy", "image.png", "summary.json", "config.yaml", "report.html");
    }

    @Test
    void neverReplacesAHandWrittenConfiguration() throws IOException {
        Path config = Files.writeString(folder.resolve("config.yaml"), SMALL);
        assertThat(Cli.of("run", config.toString(), "--out", folder.toString()).status())
                .isEqualTo(2);
        assertThat(config).hasContent(SMALL);
    }

    @Test
    void aLinearMethodSaysThatItIgnoresG() {
        assertThat(Cli.run(folder, "run", SMALL, "method=time-reversal", "medium.nonlinearity=-w^3")
                        .done()
                        .err())
                .contains("ignores the nonlinearity");
    }

    @Test
    void mistakesOnTheCommandLineExitWithTwo() {
        for (String line : List.of(
                "rnu a.yaml", "run", "run missing.yaml", "example nothing", "run a.yaml --threads 0", "check")) {
            assertThat(Cli.of(line.split(" ", -1)).status()).as(line).isEqualTo(2);
        }
        assertThat(Cli.of("run", "--help").done().out()).contains("--set");
        assertThat(Cli.of("completion").done().out()).contains("complete -F", "--shard");
    }
}
