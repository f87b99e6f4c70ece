package carleman.app.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import carleman.app.internal.config.Documents;
import carleman.app.internal.config.Examples;
import carleman.app.internal.testing.Browser;
import carleman.app.internal.testing.Chromium;
import carleman.app.internal.testing.Cli;
import carleman.app.internal.testing.Firefox;
import carleman.io.internal.NdArray;
import carleman.numerics.internal.Tensors;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;

/** Works the controls of the reports with fingers, the mouse and the keys, in Chromium and in Firefox. */
@Execution(ExecutionMode.SAME_THREAD)
class ReportControlsTest {
    /** The pixels of the spectral scan along x and y, and one in each of its vessels. */
    private static final int[] SHAPE = {21, 21};

    private static final int[] LEFT_VESSEL = {6, 10};
    private static final int[] RIGHT_VESSEL = {14, 10};

    /** The pixels of the volume, which lies beyond a planar probe at low y. */
    private static final int[] VOLUME = {9, 11, 7};

    /** With the last of these formulas the iteration diverges. */
    private static final List<String> FORMULAS = Stream.concat(
                    IntStream.rangeClosed(1, 8).mapToObj(n -> "0.1*u + 0.1*sin(u) + 0.0" + n + "*u^2"),
                    Stream.of("-5000*sin(9*u)"))
            .toList();

    @TempDir
    static Path folder;

    private static Cli spectral;
    private static Cli volume;
    private static Cli study;

    @BeforeAll
    static void run() {
        Assumptions.assumeFalse((System.getProperty("browser", "") + System.getProperty("firefox", "")).isEmpty());
        spectral = Cli.run(
                folder,
                "run",
                Examples.text("spectra"),
                "simulate.points=21",
                "simulate.sensors.ring.count=48",
                "method=backprojection",
                "image.points=21",
                "check=false");
        volume = Cli.run(
                folder,
                "run",
                "domain: {x: [-1, 1], y: [0, 2], z: [-1, 1]}\nmethod: backprojection\nimage: {points: [9, 11, 7]}\ncheck: false",
                "simulate={source: 'exp(-((x - 0.2)^2 + (y - 0.6)^2 + z^2)/0.2)', points: 11, sides: [y-]}",
                "picture={decibels: 30, colour_map: grey}");
        study = Cli.run(
                folder,
                "study",
                "domain: {x: [0, 1], y: [0, 1]}\npoints: 11\nequation: {F: u}\nexact: x + y\ncarleman: {max_iterations: 8}",
                "sweep={equation.F: ['" + String.join("', '", FORMULAS) + "']}");
    }

    @Nested
    class InChromium extends Controls {
        @Override
        Browser start() {
            return new Chromium(folder);
        }

        /** The touches that Firefox's driver makes do not scroll. */
        @Test
        void aSwipeScrollsThePageAndThePictureStaysInSight() {
            onPhone();
            double before = Documents.number(browser.evaluate("return scrollY"));
            browser.touch(place(10, 2), place(10, 19));
            assertThat(Documents.number(browser.evaluate("return scrollY"))).isGreaterThan(before + 100);
            assertInSight(panel());
        }
    }

    @Nested
    class InFirefox extends Controls {
        @Override
        Browser start() {
            return new Firefox(folder);
        }
    }

    /** The tests that every browser must pass. */
    @TestInstance(TestInstance.Lifecycle.PER_CLASS)
    @Execution(ExecutionMode.SAME_THREAD)
    abstract static class Controls {
        Browser browser;

        abstract Browser start();

        @BeforeAll
        void open() {
            browser = start();
        }

        @AfterAll
        void close() {
            if (browser != null) {
                browser.close();
            }
        }

        @AfterEach
        void nothingWentWrong() {
            browser.assertQuiet();
        }

        WebElement panel() {
            return browser.find(".panel > canvas");
        }

        int[] place(int... pixel) {
            return browser.place(panel(), SHAPE, pixel);
        }

        void onPhone() {
            browser.openOnPhone(spectral.results());
            browser.evaluate("arguments[0].scrollIntoView()", browser.find(".viewer"));
        }

        void assertInSight(WebElement element) {
            double[] box = browser.bounds(element);
            assertThat(browser.evaluate(
                            "const [e, x, top, bottom] = arguments; return [top, bottom].every((y) => e.contains(document.elementFromPoint(x, y)))",
                            element,
                            (box[0] + box[2]) / 2,
                            box[1] + 2,
                            box[3] - 2))
                    .as(element.getDomProperty("outerHTML"))
                    .isEqualTo(true);
        }

        private void tap(int... pixel) {
            browser.touch(place(pixel), place(pixel));
        }

        private void tapControl(String name) {
            browser.evaluate("arguments[0].scrollIntoView({block: 'end'})", browser.control(name));
            int[] middle = browser.place(browser.control(name), new int[] {1, 1}, 0, 0);
            browser.touch(middle, middle);
        }

        private void click(int... pixel) {
            browser.point(panel(), SHAPE, pixel);
            browser.click();
        }

        private void type(String field, String text) {
            browser.control(field).sendKeys(Keys.chord(Keys.CONTROL, "a"));
            browser.control(field).sendKeys(text, Keys.ENTER);
        }

        private List<String> texts(String selector) {
            return browser.all(selector).stream().map(WebElement::getText).toList();
        }

        @Test
        void aSwipeLeavesTheReadoutOfATap() {
            onPhone();
            tap(LEFT_VESSEL);
            browser.touch(place(RIGHT_VESSEL), place(14, 20));
            double so2 = Cli.array(spectral.results().resolve("so2.npy"), "").rows()[10][6];
            assertThat(so2).isCloseTo(0.9, within(0.05));
            assertThat(browser.readout(0)).containsEntry("x", -2.0);
            assertThat(browser.readout(0).get("sO₂")).isCloseTo(so2, within(1e-4));
        }

        @Test
        void neitherASwipeNorATapReplacesAProfile() {
            onPhone();
            tapControl("Profile tool");
            browser.touch(place(2, 10), place(18, 10));
            browser.touch(place(5, 3), place(5, 17));
            tapControl("Profile tool");
            tap(3, 3);
            assertThat(browser.find(".profile p").getText())
                    .isEqualTo("From x = -4 mm, y = 0 mm to x = 4 mm, y = 0 mm.");
        }

        @Test
        void aPinchZoomsAboutItsMiddle() {
            onPhone();
            browser.touch(place(4, 10), place(2, 10), place(8, 10), place(10, 10));
            tap(LEFT_VESSEL);
            assertThat(browser.readout(0)).containsEntry("x", -2.0).containsEntry("y", 0.0);
            tap(18, 16);
            assertThat(browser.readout(0))
                    .as("half as far from the middle")
                    .containsEntry("x", 1.0)
                    .containsEntry("y", 1.5);
        }

        @Test
        void everyControlSuitsAFingerAndIsInSightOfThePicture() {
            onPhone();
            assertInSight(browser.control("Wavelength (nm)"));
            for (WebElement control :
                    browser.find(".workspace").findElements(By.cssSelector("label, select, button, [type=range]"))) {
                browser.evaluate("arguments[0].scrollIntoView({block: 'end'})", control);
                double[] box = browser.bounds(control);
                assertThat(Math.min(box[2] - box[0], box[3] - box[1])).isGreaterThan(43.9);
            }
            List.of(panel(), browser.find(".readout"), browser.button("Zoom out"))
                    .forEach(this::assertInSight);
            assertThat(Documents.number(browser.evaluate("return document.documentElement.scrollWidth")))
                    .isLessThanOrEqualTo(Browser.PHONE_WIDTH);
        }

        @Test
        void theDarkThemeHasLightTextOnADarkPage() {
            onPhone();
            assertThat(browser.find("body").getCssValue("background-color")).contains("(22, 22, 22");
            assertThat(browser.find(".verdict").getCssValue("color")).contains("(230, 230, 230");
            assertThat(browser.find("figure svg").getCssValue("background-color"))
                    .contains("(255, 255, 255");
        }

        @Test
        void afterBackEveryControlAgreesWithThePicture() {
            String state = "return [...document.querySelectorAll('input, select')].map((c) => [c.value, c.checked])";
            browser.open(volume.results());
            Object fresh = browser.evaluate(state);
            browser.control("Slice").sendKeys(Keys.HOME);
            browser.choose("View", "maximum along z");
            browser.choose("Colours", "hot");
            browser.control("Region tool").click();
            browser.control("Decibels").click();
            type("Level as a number", "3");
            Object changed = browser.evaluate(state);
            browser.leaveAndReturn();
            boolean wasKept = texts(".stage label output").contains("all");
            assertThat(browser.evaluate(state)).isEqualTo(wasKept ? changed : fresh);
        }

        @Test
        void theErrorOfAProjectionIsPMinusTheTruth() {
            browser.open(volume.results());
            browser.choose("View", "maximum along z");
            browser.point(panel(), VOLUME, 5, 7);
            Map<String, Double> shown = browser.readout(0);
            assertThat(shown.get("error")).isCloseTo(shown.get("p") - shown.get("truth"), within(1e-4));
            assertThat(browser.find(".caption").getText()).contains("the difference of the two maxima");
        }

        @Test
        void underAProbeDepthRunsDownInDecibels() {
            browser.open(volume.results());
            NdArray values = volume.image().transposed();
            browser.choose("View", "slices across x");
            browser.control("Slice").sendKeys(Keys.HOME, Keys.RIGHT, Keys.RIGHT, Keys.RIGHT, Keys.RIGHT, Keys.RIGHT);
            int[] shape = {VOLUME[2], VOLUME[1]};
            browser.drag("Region", panel(), shape, new int[] {1, 9}, new int[] {2, 7});
            double value = values.values()[Tensors.flat(new int[] {5, 3, 2}, VOLUME)];
            assertThat(browser.readout(0)).containsEntry("y", 0.6);
            assertThat(browser.readout(0).get("p")).isCloseTo(value, within(1e-4));
            assertThat(browser.control("Region as YAML").getDomProperty("value"))
                    .contains("x > 0.125 & x < 0.375 & y > 0.1 & y < 0.7 & z > -0.8333333 & z < -0.1666667");
            assertThat(browser.find(".bars").getText().split("\\s+")).containsExactly("-30", "-15", "0", "p", "(dB)");

            browser.button("Clear marks").click();
            browser.point(panel(), shape, 6, 0);
            double share = 1 + 20 * Math.log10(Math.abs(value) / Tensors.maxAbs(values.values())) / 30;
            assertThat((double) browser.colour(panel(), shape, 2, 7).get(0))
                    .isCloseTo(Browser.grey(share), within(2.0));
        }

        @Test
        void aTypedWindowOutlastsTheSliderUntilItIsFittedAgain() {
            browser.open(study.results());
            type("Window as a number", "0.7");
            browser.control("equation.F").sendKeys(Keys.RIGHT);
            assertThat(browser.field("Window as a number")).isEqualTo(0.7);
            browser.button("Fit window").click();
            assertThat(browser.field("Window as a number")).isCloseTo(2, within(0.01));
        }

        @Test
        void anUntrustedCaseIsMarkedAndLongLabelsAreListedWhole() {
            browser.open(study.results());
            assertThat(browser.all(".display.untrusted")).isEmpty();
            browser.control("equation.F").sendKeys(Keys.END);
            assertThat(browser.find(".display.untrusted canvas").getCssValue("outline-style"))
                    .isEqualTo("solid");
            assertThat(browser.find(".caption").getText()).contains("NOT TO BE TRUSTED");
            for (String part : List.of("tr.untrusted", "h2 ~ figure.untrusted")) {
                assertThat(texts(part)).singleElement().asString().contains(FORMULAS.get(8));
            }
            browser.drag("Region", panel(), SHAPE, LEFT_VESSEL, RIGHT_VESSEL);
            assertThat(texts(".region li")).isEqualTo(FORMULAS);
        }

        @Test
        void theColoursApplyUnderTheOverlayAndBothBarsAreNamed() {
            browser.open(spectral.results());
            assertThat(texts(".panel:first-child .bars b")).startsWith("p", "sO₂");
            List<Integer> grey = browser.colour(panel(), SHAPE, LEFT_VESSEL);
            browser.choose("Colours", "hot");
            assertThat(browser.colour(panel(), SHAPE, LEFT_VESSEL).get(2)).isLessThan(grey.get(2) - 5);
        }

        @Test
        void aClickMakesNoProfileAndZoomInCentresIt() {
            browser.open(spectral.results());
            browser.control("Profile tool").click();
            click(RIGHT_VESSEL);
            assertThat(browser.all(".profile *")).isEmpty();
            browser.point(panel(), SHAPE, 20, 20);
            browser.button("Zoom in").click();
            browser.button("Zoom in").click();
            browser.point(panel(), SHAPE, 10, 10);
            assertThat(browser.readout(0)).containsEntry("x", 2.0).containsEntry("y", 0.0);
        }

        @Test
        void tabEndsADragOfTheKeys() {
            browser.open(spectral.results());
            browser.control("Region tool").click();
            panel().sendKeys(Keys.ENTER, Keys.LEFT, Keys.LEFT, Keys.TAB);
            browser.all(".panel > canvas").get(1).sendKeys(Keys.UP, Keys.UP, Keys.TAB);
            assertThat(browser.find(".region p").getText()).isEqualTo("x (mm) from -1 to 0, y (mm) from 0 to 0.");
        }
    }
}
