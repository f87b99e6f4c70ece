package carleman.app.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import carleman.app.internal.config.Documents;
import carleman.app.internal.config.Examples;
import carleman.app.internal.testing.Browser;
import carleman.app.internal.testing.Chromium;
import carleman.app.internal.testing.Cli;
import carleman.io.internal.NdArray;
import carleman.io.internal.Npy;
import carleman.numerics.internal.Tensors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;

/** Explores the reports in headless Chromium, and holds what they show against the arrays. */
@Execution(ExecutionMode.SAME_THREAD)
class BrowserTest {
    private static final int WIDE = Browser.DESKTOP;
    private static final int PHONE = 360;

    /** The pixels of the spectral scan, along x and y, and one in its left vessel. */
    private static final int[] SHAPE = {21, 17};

    private static final int[] VESSEL = {7, 9};
    private static final int DEAD = 5;

    @TempDir
    static Path folder;

    private static Chromium browser;

    /** Two unlike sweeps of four wavelengths, with a dead channel. */
    private static Cli spectral;

    private static NdArray traces;

    @BeforeAll
    static void start() throws IOException {
        browser = new Chromium(folder);
        Path scan = Cli.run(
                        folder,
                        "simulate",
                        Examples.text("spectra"),
                        "simulate.points=21",
                        "simulate.sensors.ring.count=48")
                .done()
                .results();
        NdArray sweep = Cli.array(scan.resolve("pressure.npy"), "");
        int samples = sweep.shape()[2];
        double[][] frames = IntStream.range(0, 8)
                .mapToObj(f -> f < 4 ? sweep.rows()[f] : Tensors.scaled(0.5, sweep.rows()[7 - f]))
                .toArray(double[][]::new);
        Arrays.stream(frames).forEach(frame -> Arrays.fill(frame, DEAD * samples, (DEAD + 1) * samples, 0));
        traces = NdArray.stack(frames, 2, 4, 48, samples);
        Npy.write(scan.resolve("sweeps.npy"), traces);
        spectral = Cli.run(
                        scan,
                        "run",
                        Files.readString(scan.resolve("config.yaml")),
                        "data.pressure=sweeps.npy",
                        "data.axes=[frame, wavelength, sensor, time]",
                        "method=backprojection",
                        "truth=exp(-((x + 0.002)^2 + y^2)/1e-6)",
                        "image.points=[21, 17]")
                .done();
    }

    @AfterAll
    static void stop() {
        if (browser != null) {
            browser.close();
        }
    }

    @AfterEach
    void nothingWasFetchedOrLogged() {
        browser.assertQuiet();
    }

    private static double at(NdArray array, int... indices) {
        return array.values()[Tensors.flat(indices, array.shape())];
    }

    private static NdArray result(Cli run, String name) {
        return Cli.array(run.results().resolve(name + ".npy"), "");
    }

    /** The page writes five digits. */
    private static void assertShown(double shown, double value) {
        assertThat(shown).isCloseTo(value, within(1e-4 * Math.abs(value) + 1e-6));
    }

    private static WebElement panel(int index) {
        return browser.all(".panel > canvas").get(index);
    }

    @Test
    void theSlidersReachEveryFrameAndTheCursorReadsIt() {
        browser.open(spectral.results(), WIDE, true);
        NdArray image = spectral.image();
        for (int frame = 0; frame < 8; frame++) {
            browser.control("Sweep").sendKeys(frame < 4 ? Keys.HOME : Keys.END);
            browser.control("Wavelength (nm)").sendKeys(frame % 4 == 0 ? Keys.HOME : Keys.RIGHT);
            browser.point(panel(frame % 3), SHAPE, VESSEL);
            Map<String, Double> shown = browser.readout(0);
            assertThat(shown).containsEntry("x", -1.5).containsEntry("y", 0.625);
            assertShown(shown.get("p"), at(image, frame, 9, 7));
            assertShown(shown.get("truth"), Math.exp(-(0.25 + 0.625 * 0.625)));
            assertShown(shown.get("error"), at(image, frame, 9, 7) - Math.exp(-(0.25 + 0.625 * 0.625)));
            assertShown(shown.get("sO₂"), at(result(spectral, "so2"), frame / 4, 9, 7));
        }
        assertThat(browser.find(".caption").getText()).startsWith("Frame 7 (880 nm)");
        browser.choose("Show", "hb");
        browser.point(panel(0), SHAPE, 14, 8);
        assertShown(browser.readout(0).get("hb"), at(result(spectral, "unmixed"), 1, 1, 8, 14));
    }

    @Test
    void thePageOpensOnTheFirstFrameWithAnImage() throws IOException {
        Path series = Files.createDirectory(folder.resolve("series"));
        Balls.write(series, Balls.changed(Balls.traces(1), v -> Double.NaN), Balls.traces(1));
        Cli run = Cli.run(series, "run", Balls.YAML);
        browser.open(run.results(), WIDE, true);
        assertThat(browser.all(".caption").get(0).getText()).startsWith("Frame 1");
        double peak = Tensors.maxAbs(result(run, "image").rows()[1]);
        assertThat(browser.field("Window as a number")).isBetween(peak / 2, 2 * peak);
    }

    @Test
    void theContrastSetsTheColours() {
        browser.open(spectral.results(), WIDE, true);
        double value = at(spectral.image(), 0, 9, 7);
        List<Integer> overlaid = browser.colour(panel(0), SHAPE, VESSEL);
        assertThat(overlaid.get(1)).isGreaterThan(overlaid.get(2) + 30);
        browser.slide("Overlay", -100);
        browser.choose("Colours", "grey");
        double fitted = browser.field("Window as a number");
        DoubleSummaryStatistics range =
                Arrays.stream(spectral.image().rows()[0]).summaryStatistics();
        assertThat(fitted).isCloseTo(range.getMax() - range.getMin(), within(1e-3 * fitted));
        assertGrey(value);

        browser.drag("Contrast", panel(1), SHAPE, new int[] {10, 2}, new int[] {9, 4});
        assertThat(browser.field("Window as a number"))
                .isCloseTo(fitted * Math.pow(100, -1.0 / 21), within(0.02 * fitted));
        assertGrey(value);
        for (String slider : List.of("Window", "Level")) {
            double before = browser.field(slider + " as a number");
            browser.slide(slider, slider.equals("Window") ? 40 : -5);
            assertThat(browser.field(slider + " as a number")).isNotEqualTo(before);
            assertGrey(value);
        }
        browser.control("Level as a number").sendKeys(Keys.chord(Keys.CONTROL, "a"), "0", Keys.TAB);
        int linear = browser.colour(panel(0), SHAPE, VESSEL).get(0);
        browser.control("Logarithmic").click();
        assertThat(browser.colour(panel(0), SHAPE, VESSEL).get(0)).isGreaterThan(linear + 10);
    }

    private static void assertGrey(double value) {
        double share = 0.5 + (value - browser.field("Level as a number")) / browser.field("Window as a number");
        assertThat(share).isBetween(0.06, 1.0);

        assertThat(browser.colour(panel(0), SHAPE, VESSEL))
                .allSatisfy(part -> assertThat((double) part).isCloseTo(Browser.grey(share), within(2.0)));
    }

    @Test
    void aDrawnRegionIsCopiedAsYamlThatSelectsItsPixels() throws IOException {
        browser.open(spectral.results(), WIDE, true);
        browser.drag("Region", panel(0), SHAPE, new int[] {8, 10}, new int[] {4, 7});
        String yaml = browser.control("Region as YAML").getDomProperty("value");
        Cli run = Cli.compute(
                folder, "run", Files.readString(spectral.results().resolve("config.yaml")) + yaml, "check=false");
        Map<String, String> row = run.done().table("regions.csv").get(0);
        assertThat(row).containsEntry("region", "drawn").containsEntry("pixels", "20");
        assertShown(
                Double.parseDouble(row.get("image_700nm")),
                Arrays.stream(spectral.image()
                                .slice(new int[] {0, 7, 4}, new int[] {1, 4, 5})
                                .values())
                        .average()
                        .orElseThrow());
    }

    @Test
    void aProfileAndARegionHoldTheValuesOfTheImage() throws Exception {
        browser.open(spectral.results(), WIDE, true);
        NdArray image = spectral.image();
        browser.drag("Profile", panel(0), SHAPE, new int[] {3, 6}, new int[] {15, 12});
        List<List<String>> profile = browser.saved("profile.csv");
        assertThat(profile)
                .hasSize(14)
                .first()
                .isEqualTo(List.of("distance (mm)", "x (mm)", "y (mm)", "p", "truth", "error", "sO₂"));
        for (int step = 0; step <= 12; step++) {
            assertShown(Double.parseDouble(profile.get(step + 1).get(0)), step * Math.hypot(0.5, 0.3125));
            assertShown(
                    Double.parseDouble(profile.get(step + 1).get(3)),
                    (at(image, 0, 6 + step / 2, 3 + step) + at(image, 0, 6 + (step + 1) / 2, 3 + step)) / 2);
        }

        browser.drag("Region", panel(2), SHAPE, new int[] {8, 10}, new int[] {4, 7});
        List<List<String>> rows = browser.saved("region.csv").stream()
                .filter(row -> row.get(2).equals("p"))
                .toList();
        assertThat(rows).hasSize(8);
        assertThat(rows.get(6)).startsWith("1", "800");
        for (int frame = 0; frame < 8; frame++) {
            assertFigures(
                    rows.get(frame).subList(3, 8),
                    image.slice(new int[] {frame, 7, 4}, new int[] {1, 4, 5}).values());
        }
        assertFigures(
                browser.all(".region td").stream()
                        .limit(5)
                        .map(WebElement::getText)
                        .toList(),
                image.slice(new int[] {0, 7, 4}, new int[] {1, 4, 5}).values());
        assertThat(browser.all(".profile .uplot")).hasSize(2);
        assertThat(browser.all(".region .uplot"))
                .as("p over sweeps and wavelengths, and sO₂ over sweeps")
                .hasSize(3);
    }

    private static void assertFigures(List<String> shown, double[] values) {
        DoubleSummaryStatistics all = Arrays.stream(values).summaryStatistics();
        double spread = Math.sqrt(Tensors.sumOfSquares(values) / values.length - all.getAverage() * all.getAverage());
        double[] expected = {all.getAverage(), spread, all.getMin(), all.getMax(), values.length};
        IntStream.range(0, 5).forEach(i -> assertShown(Double.parseDouble(shown.get(i)), expected[i]));
    }

    @Test
    void theKeysAloneZoomEveryPanelAndDrawARegion() {
        browser.open(spectral.results(), WIDE, true);
        browser.control("Move tool").sendKeys(Keys.RIGHT, Keys.RIGHT, Keys.RIGHT);
        panel(0).sendKeys(Keys.LEFT, Keys.LEFT, Keys.ENTER, Keys.LEFT, Keys.LEFT, Keys.UP, Keys.ENTER, "++");
        assertShown(browser.readout(0).get("p"), at(spectral.image(), 0, 9, 6));
        assertFigures(
                browser.all(".region td").stream()
                        .limit(5)
                        .map(WebElement::getText)
                        .toList(),
                spectral.image().slice(new int[] {0, 8, 6}, new int[] {1, 2, 3}).values());
        for (int index = 0; index < 3; index++) {
            browser.point(panel(index), SHAPE, 18, 8);
            assertThat(browser.readout(0))
                    .as("a quarter as far from the cursor")
                    .containsEntry("x", -0.5);
        }
        panel(0).sendKeys("0", Keys.ESCAPE);
        browser.point(panel(1), SHAPE, 20, 7);
        assertThat(browser.readout(0)).containsEntry("x", 5.0);
        assertThat(browser.all(".region td")).isEmpty();
    }

    @Test
    void theDataAreShownByTheirChannels() {
        browser.open(spectral.results(), WIDE, true);
        int[] shape = {48, traces.shape()[3]};
        int sample = Tensors.greatest(traces.slice(new int[] {0, 0, 30, 0}, new int[] {1, 1, 1, shape[1]})
                .values());
        browser.point(panel(3), shape, 30, sample);
        Map<String, Double> shown = browser.readout(1);
        assertShown(shown.get("measured"), at(traces, 0, 0, 30, sample));
        assertThat(shown.get("predicted")).isCloseTo(shown.get("measured"), within(0.1 * shown.get("measured")));
        assertThat(shown.get("residual")).isCloseTo(shown.get("measured") - shown.get("predicted"), within(1e-4));
        browser.point(panel(5), shape, DEAD, sample);
        assertThat(browser.readout(1)).containsEntry("channel", (double) DEAD).containsEntry("measured", Double.NaN);
    }

    @Test
    void aVolumeIsSlicedAndProjectedAlongEveryAxis() {
        Cli run = Cli.run(
                folder,
                "run",
                "domain: {x: [-1, 1], y: [-1, 1], z: [0, 2]}\nmethod: backprojection\nimage: {points: [9, 7, 11]}",
                "simulate={source: 'exp(-((x - 0.2)^2 + y^2 + (z - 1.2)^2)/0.2)', points: 11, sensors: {sphere: {radius: 4, count: 60}}}");
        NdArray volume = run.image().transposed();
        browser.open(run.results(), WIDE, true);
        for (int normal = 0; normal < 3; normal++) {
            int across = normal == 0 ? 1 : 0;
            int up = normal == 2 ? 1 : 2;
            int[] shape = {volume.shape()[across], volume.shape()[up]};
            int[] voxel = {3, 3, 3};
            voxel[across] = 5;
            voxel[up] = 4;
            browser.choose("View", "slices across " + "xyz".charAt(normal));
            browser.control("Slice").sendKeys(Keys.HOME, Keys.RIGHT, Keys.RIGHT, Keys.RIGHT);
            browser.point(panel(0), shape, 5, 4);
            assertShown(browser.readout(0).get("p"), at(volume, voxel));

            browser.choose("View", "maximum along " + "xyz".charAt(normal));
            browser.point(panel(1), shape, 5, 4);
            int[] extent = {1, 1, 1};
            voxel[normal] = 0;
            extent[normal] = volume.shape()[normal];
            assertShown(
                    browser.readout(0).get("p"),
                    Arrays.stream(volume.slice(voxel, extent).values()).max().orElseThrow());
        }
    }

    @Test
    void aSystemHasASliderForItsUnknowns() {
        Cli solve = Cli.run(folder, "solve", Examples.text("system"), "points=[21, 17]")
                .done();
        browser.open(solve.results(), WIDE, true);
        browser.control("Unknown").sendKeys(Keys.END);
        browser.point(panel(0), SHAPE, VESSEL);
        assertShown(browser.readout(0).get("solution"), at(result(solve, "solution"), 1, 9, 7));
        // The error is far below what single precision keeps of the solution.
        double error = at(result(solve, "error"), 1, 9, 7);
        assertThat(Math.abs(error)).isBetween(1e-14, 1e-6);
        assertThat(browser.readout(0).get("error")).isCloseTo(error, within(1e-3 * Math.abs(error)));
    }

    @Test
    void aStudyHasASliderForEachKeyAndItsTextStaysText() throws Exception {
        String markup = "=</script><img src=x>";
        Cli study = Cli.run(
                folder,
                "study",
                "domain: {x: [0, 1], y: [0, 1]}\npoints: [21, 17]\nequation: {F: u}\nexact: x",
                "sweep={exact: ['x + 2*y', 'x*y'], equation.F: [u, '" + markup + "']}");
        browser.open(study.results(), WIDE, true);
        browser.control("exact").sendKeys(Keys.END);
        browser.drag("Region", panel(0), SHAPE, VESSEL, VESSEL);
        assertShown(browser.readout(0).get("result"), 7 / 20.0 * 9 / 16);
        assertShown(browser.readout(0).get("truth"), 7 / 20.0 * 9 / 16);
        assertThat(browser.saved("region.csv").get(1)).startsWith("x + 2*y", "u", "result");
        browser.control("equation.F").sendKeys(Keys.END);
        assertThat(browser.find(".stage").getText()).contains(markup, "no picture", "Case 4: failed");
        assertThat(browser.find(".finding").getText()).contains(markup);
        assertThat(browser.all("img[src=x]")).isEmpty();
    }

    @Test
    void aPhoneNeedsNoScrollingSideways() {
        browser.open(spectral.results(), PHONE, true);
        browser.drag("Region", panel(0), SHAPE, new int[] {4, 7}, VESSEL);
        assertShown(browser.readout(0).get("p"), at(spectral.image(), 0, 9, 7));
        assertThat(panel(0).getRect().width).isGreaterThan(PHONE * 2 / 3);
        assertThat(Documents.number(browser.evaluate("return document.documentElement.scrollWidth")))
                .isLessThanOrEqualTo(PHONE);
    }

    @Test
    void withoutScriptsTheVerdictAndThePictureShow() {
        browser.open(spectral.results(), WIDE, false);
        assertThat(browser.all("canvas")).isEmpty();
        assertThat(browser.find(".verdict").getText()).startsWith("Reconstructed, with warnings");
        assertThat(browser.find(".finding svg").isDisplayed()).isTrue();
        assertThat(browser.find(".viewer img").getRect().width).isGreaterThan(500);
    }
}
