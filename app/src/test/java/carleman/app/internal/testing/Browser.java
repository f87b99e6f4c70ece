package carleman.app.internal.testing;

import static org.assertj.core.api.Assertions.assertThat;

import carleman.app.internal.config.Documents;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Assumptions;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;

/** Headless Chromium, with the moves of a reader of a report. */
public final class Browser implements AutoCloseable {
    private final ChromeDriver driver;
    private final Path downloads;
    private String page = "";

    /** Starts it, or skips the test. Its driver must stand beside it. */
    public Browser(Path folder) {
        String program = System.getProperty("browser", "");
        Assumptions.assumeFalse(program.isEmpty(), "needs -Dbrowser=PATH to Chromium");
        downloads = folder.resolve("downloads");
        ChromeOptions options = new ChromeOptions()
                .setBinary(program)
                .addArguments(
                        "--headless",
                        "--disable-gpu",
                        "--disable-quic",
                        "--no-first-run",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                        "--user-data-dir=" + folder.resolve("profile"))
                .setExperimentalOption("prefs", Map.of("download.default_directory", downloads.toString()));
        if (System.getProperty("user.name").equals("root")) {
            options.addArguments("--no-sandbox");
        }
        options.setCapability("goog:loggingPrefs", Map.of("browser", "ALL", "performance", "ALL"));
        File beside = Path.of(program).resolveSibling("chromedriver").toFile();
        driver = new ChromeDriver(
                new ChromeDriverService.Builder().usingDriverExecutable(beside).build(), options);
    }

    /** Opens a report on a screen of some width. */
    public void open(Path results, int width, boolean scripts) {
        driver.get("about:blank");
        requests();
        driver.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", 1000, "deviceScaleFactor", 1, "mobile", false));
        driver.executeCdpCommand("Emulation.setScriptExecutionDisabled", Map.of("value", !scripts));
        page = results.resolve("report.html").toUri().toString();
        driver.get(page);
    }

    private List<String> requests() {
        return driver.manage().logs().get("performance").getAll().stream()
                .map(LogEntry::getMessage)
                .filter(message -> message.contains("\"Network.requestWillBeSent\""))
                .flatMap(message ->
                        Pattern.compile("\"url\":\"([^\"]*)").matcher(message).results())
                .map(url -> url.group(1))
                .toList();
    }

    /** Checks that the page has asked for nothing but itself, and has written nothing to the console. */
    public void assertQuiet() {
        assertThat(driver.manage().logs().get("browser").getAll()).isEmpty();
        assertThat(requests()).filteredOn(url -> !url.startsWith("data:")).containsOnly(page);
    }

    public List<WebElement> all(String selector) {
        return driver.findElements(By.cssSelector(selector));
    }

    public WebElement find(String selector) {
        return driver.findElement(By.cssSelector(selector));
    }

    /** Returns the first control of a name. */
    public WebElement control(String name) {
        return find("[aria-label='" + name + "']");
    }

    public double field(String name) {
        return Double.parseDouble(control(name).getDomProperty("value"));
    }

    public void choose(String name, String option) {
        control(name).findElement(By.xpath("option[.='" + option + "']")).click();
    }

    public Object evaluate(String script, Object... arguments) {
        return driver.executeScript(script, arguments);
    }

    /** Moves the mouse to a pixel of a picture of some shape, [x, y], that is shown whole. */
    public void point(WebElement canvas, int[] shape, int... pixel) {
        evaluate("arguments[0].scrollIntoView({block: 'center'})", canvas);
        moveTo(canvas, shape, pixel).perform();
    }

    private Actions moveTo(WebElement canvas, int[] shape, int... pixel) {
        return new Actions(driver, Duration.ZERO)
                .moveToElement(
                        canvas, (int) Math.round(((pixel[0] + 0.5) / shape[0] - 0.5) * canvas.getRect().width), (int)
                                Math.round((0.5 - (pixel[1] + 0.5) / shape[1]) * canvas.getRect().height));
    }

    /** Drags from one pixel to another with a tool. */
    public void drag(String tool, WebElement canvas, int[] shape, int[] from, int[] to) {
        control(tool + " tool").click();
        point(canvas, shape, from);
        new Actions(driver).clickAndHold().perform();
        moveTo(canvas, shape, to).release().perform();
    }

    /** Drags the mouse along a slider, from its middle. */
    public void slide(String name, int pixels) {
        new Actions(driver, Duration.ZERO)
                .clickAndHold(control(name))
                .moveByOffset(pixels, 0)
                .release()
                .perform();
    }

    /**
     * Returns the red, green and blue of a pixel as it is drawn. A copy is read, since Chromium warns of many reads.
     */
    public List<Integer> colour(WebElement canvas, int[] shape, int... pixel) {
        return Documents.list(evaluate("""
                        const [c, u, v] = arguments, copy = new OffscreenCanvas(c.width, c.height).getContext('2d');
                        copy.drawImage(c, 0, 0);
                        return [...copy.getImageData(u * c.width, (1 - v) * c.height, 1, 1).data].slice(0, 3)""", canvas, (pixel[0] + 0.5) / shape[0], (pixel[1] + 0.5) / shape[1])).stream()
                .map(part -> (int) Documents.number(part))
                .toList();
    }

    /** Returns the numbers under the cursor of a viewer, by name. */
    public Map<String, Double> readout(int viewer) {
        return Arrays.stream(all(".readout").get(viewer).getText().split(", "))
                .map(part -> part.split(" = ", -1))
                .collect(Collectors.toMap(
                        part -> part[0], part -> Double.valueOf(part[1].split(" ", -1)[0].replace("n/a", "NaN"))));
    }

    /** Saves a CSV file of the page, and returns its cells. */
    public List<List<String>> saved(String name) throws IOException, InterruptedException {
        Path file = downloads.resolve(name);
        Files.deleteIfExists(file);
        driver.findElement(By.xpath("//button[.='Save " + name + "']")).click();
        for (int wait = 0; wait < 3000 && file.toFile().length() == 0; wait++) {
            Thread.sleep(20);
        }
        return Files.readString(file)
                .replace("\uFEFF", "")
                .lines()
                .map(line -> List.of(line.split(",", -1)))
                .toList();
    }

    @Override
    public void close() {
        driver.quit();
    }
}
