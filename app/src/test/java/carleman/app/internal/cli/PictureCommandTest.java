package carleman.app.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import carleman.app.internal.config.Examples;
import carleman.app.internal.testing.Browser;
import carleman.app.internal.testing.Cli;
import carleman.io.internal.NdArray;
import carleman.io.internal.Npy;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.text.PDFTextStripper;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The section picture, and the command that draws a finished result again. */
class PictureCommandTest {
    /** A source under a probe at y = 0. */
    private static final String PROBE = """
            domain: {x: [-4 mm, 4 mm], y: [0, 8 mm]}
            medium: {sound_speed: 1500 m/s}
            simulate: {source: "exp(-(x^2 + (y - 0.002)^2)/1e-6)", points: 17, sides: [y-]}
            method: backprojection
            image: {points: 9}
            check: false
            """;

    private static final String STUDY = """
            domain: {x: [0, 1], y: [0, 1]}
            points: 11
            equation: {F: u}
            exact: x + y
            sweep: {equation.F: [u, -u], noise.level: [0.01, 0.02], noise.seed: [1, 2]}
            """;

    @TempDir
    static Path folder;

    private static Cli probe;

    /** The image is replaced by one that is known: 1 at depths up to 2 mm, 0.1 down to 5 mm, and −0.01 below. */
    @BeforeAll
    static void run() throws IOException {
        probe = Cli.run(folder, "run", PROBE).done();
        Npy.write(
                probe.results().resolve("image.npy"),
                new NdArray(
                        new int[] {9, 9},
                        IntStream.range(0, 81)
                                .mapToDouble(i -> i < 27 ? 1 : i < 54 ? 0.1 : -0.01)
                                .toArray()));
    }

    private static Cli draw(Path results, String... keys) throws IOException {
        List<String> arguments = new ArrayList<>(List.of(
                "draw",
                results.toString(),
                "--out",
                Files.createTempDirectory(folder, "drawn").toString()));
        Arrays.stream(keys).forEach(key -> arguments.addAll(List.of("--set", "picture." + key)));
        return Cli.of(arguments.toArray(String[]::new));
    }

    private static BufferedImage png(Cli drawn) throws IOException {
        return ImageIO.read(drawn.done().results().resolve("image.png").toFile());
    }

    private static List<String> texts(Cli drawn, String svg) throws IOException {
        return Pattern.compile("<text[^>]*>([^<]*)")
                .matcher(Files.readString(drawn.done().results().resolve(svg)))
                .results()
                .map(text -> text.group(1))
                .toList();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "probe=auto; 1; 0.109; 0",
                "probe=none; 0; 0.109; 1",
                "probe=y+; 0; 0.109; 1",
                "decibels=true; 1; 0.5; 0",
                "decibels=80 dB; 1; 0.75; 0.5",
                "window=[-50 dB, -10 dB]; 1; 0.75; 0.25",
                "window=[0, 0.2]; 1; 0.5; 0",
                "window=[-10 %, 30 %]; 1; 0.5; 0.225"
            })
    void theKeysSetTheGreyOfEachDepth(String key, double top, double middle, double bottom) throws IOException {
        BufferedImage png = png(draw(probe.results(), "colour_map=grey", "axes=false", "scale_bar=false", key));
        double[] shares = {top, middle, bottom};
        for (int row = 0; row < 3; row++) {
            int grey = png.getRGB(png.getWidth() / 3, (int) (png.getHeight() * (0.16 + 0.36 * row))) & 255;
            assertThat((double) grey).isCloseTo(Math.max(3, Browser.grey(shares[row])), within(2.5));
        }
    }

    @Test
    void aFigureHasItsSizeAndItsTextInEveryFormat() throws IOException {
        Cli drawn = draw(
                probe.results(),
                "size=[3 in, 2.5 in]",
                "formats=[svg, pdf]",
                "decibels=30",
                "scale_bar=2 mm",
                "title=false");
        assertThat(List.of(png(drawn).getWidth(), png(drawn).getHeight())).containsExactly(900, 750);
        assertThat(Files.readString(drawn.results().resolve("image.svg")))
                .contains("width=\"216.0pt\" height=\"180.0pt\"");
        assertThat(texts(drawn, "image.svg"))
                .contains("2 mm", "dB", "-30", "y (mm)")
                .noneMatch(text -> text.contains("pressure"));
        try (PDDocument pdf =
                Loader.loadPDF(drawn.results().resolve("image.pdf").toFile())) {
            assertThat(pdf.getPage(0).getMediaBox().getWidth()).isCloseTo(216, within(0.01f));
            assertThat(new PDFTextStripper().getText(pdf)).contains("2 mm", "dB", "x (mm)");
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "window=[1, 0]; picture.window",
                "decibels=0; picture.decibels",
                "colour_map=jet; picture.colour_map",
                "size=85; picture.size",
                "size=40 m; picture.size",
                "formats=eps; picture.formats",
                "probe=z-; picture.probe",
                "frame=1; picture.frame",
                "sweep=0; picture.sweep",
                "reference=2; picture.reference"
            })
    void aMistakeIsNamedAndNothingIsWritten(String key, String named) throws IOException {
        for (Cli refused : List.of(draw(probe.results(), key), Cli.run(folder, "run", PROBE, "picture." + key))) {
            assertThat(refused.status()).isEqualTo(2);
            assertThat(refused.err()).contains(named);
            assertThat(refused.results().resolve("image.png")).doesNotExist();
        }
    }

    @Test
    void drawLeavesTheResultAsItIs() throws IOException {
        String results = probe.results().toString();
        Map<String, String> before = Cli.contents(probe.results());
        assertThat(Cli.of("draw", results, "--out", results, "--force").err()).contains("holds results");
        assertThat(Cli.of("draw", results, "--set", "method=iterative").err()).contains("only the keys of picture");
        assertThat(Cli.of("draw", folder.toString()).err()).contains("there is no summary.json");
        assertThat(Cli.contents(probe.results())).isEqualTo(before);
    }

    /** Checks that draw makes the same files as the job did. */
    private static void assertRedrawn(Cli job, String... names) throws IOException {
        Cli drawn = draw(job.results()).done();
        assertThat(drawn.results().toFile().list()).contains(names);
        for (String name : drawn.results().toFile().list((parent, file) -> !file.equals("config.yaml"))) {
            assertThat(drawn.results().resolve(name))
                    .hasSameBinaryContentAs(job.results().resolve(name));
        }
    }

    @Test
    void aSpectralSeriesIsRedrawnFromItsFolderAlone() throws IOException {
        Path scan = Cli.run(
                        folder,
                        "simulate",
                        Examples.text("spectra"),
                        "simulate.points=13",
                        "simulate.sensors.ring.count=24")
                .done()
                .results();
        Cli run = Cli.run(
                scan,
                "run",
                Files.readString(scan.resolve("config.yaml")),
                "method=backprojection",
                "image.points=13",
                "check=false",
                "regions={left: x < 0}",
                "picture={formats: svg, frame: 2}");
        Files.delete(scan.resolve("pressure.npy"));
        assertRedrawn(run, "image.svg", "so2.svg", "thb.png", "unmixed-hb.png");
        assertThat(texts(run, "image.svg")).contains("Initial pressure, frame 2 (800 nm)");
    }

    @Test
    void aStudyIsRedrawnAndHasItsTableInLatex() throws IOException {
        Cli study = Cli.run(folder, "study", STUDY, "picture.formats=svg");
        assertRedrawn(study, "summary.tex", "error-equation.F.svg", "error-noise.level.png");
        Map<String, String> group = study.table("summary.csv").get(3);
        Matcher row = Pattern.compile("-u & 0.02 & 2 & \\$(\\S+) \\\\pm (\\S+)\\$")
                .matcher(Files.readString(study.results().resolve("summary.tex")));
        assertThat(row.find()).isTrue();
        double spread = Double.parseDouble(group.get("relative_error_std"));
        assertThat(Double.parseDouble(row.group(1)))
                .isCloseTo(Double.parseDouble(group.get("relative_error_mean")), within(0.05 * spread));
        assertThat(Double.parseDouble(row.group(2))).isCloseTo(spread, within(0.05 * spread));

        Path table = study.results().resolve("results.csv");
        String written = Files.readString(table);
        Files.writeString(table, written.replace("0.02,", "0.03,"));
        assertThat(draw(study.results()).done().err()).contains("results.csv was changed");
        Files.writeString(table, written.replace(',', ';'));
        assertThat(draw(study.results()).err()).contains("results.csv: this is not the table");
        Files.writeString(table, written);

        Files.writeString(study.results().resolve("summary.tex"), "mine");
        Cli again = Cli.run(
                        folder,
                        "study",
                        STUDY,
                        "picture.colour_map=grey",
                        "--out",
                        study.results().toString())
                .done();
        assertThat(again.summary()).as("a new look computes nothing").containsEntry("computed", 0);
        assertThat(again.results().resolve("summary.tex")).hasContent("mine");
    }

    @ParameterizedTest
    @CsvSource({"run, image.svg, p", "solve, error.svg, error", "study, error-method.svg, relative error"})
    void theResultsOfTheFirstReleaseAreDrawn(String command, String picture, String label) throws IOException {
        assertThat(texts(draw(Path.of("src/test/resources/releases/1.0.0", command), "formats=svg"), picture))
                .contains(label);
    }
}
