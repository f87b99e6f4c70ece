package carleman.app.internal.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Assumptions;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;

/** Headless Chromium. Its driver must stand beside it. */
public final class Chromium extends Browser {
    private final ChromeDriver driver;
    private String page = "";

    /** Starts it, or skips the test. */
    public Chromium(Path folder) {
        this(folder, start(folder));
    }

    private Chromium(Path folder, ChromeDriver driver) {
        super(folder, driver);
        this.driver = driver;
    }

    private static ChromeDriver start(Path folder) {
        String program = System.getProperty("browser", "");
        Assumptions.assumeFalse(program.isEmpty(), "needs -Dbrowser=PATH to Chromium");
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
                .setExperimentalOption(
                        "prefs",
                        Map.of("download.default_directory", downloads(folder).toString()));
        if (System.getProperty("user.name").equals("root")) {
            options.addArguments("--no-sandbox");
        }
        options.setCapability("goog:loggingPrefs", Map.of("browser", "ALL", "performance", "ALL"));
        File beside = Path.of(program).resolveSibling("chromedriver").toFile();
        return new ChromeDriver(
                new ChromeDriverService.Builder().usingDriverExecutable(beside).build(), options);
    }

    /** Opens a report on a screen of some width. */
    public void open(Path results, int width, boolean scripts) {
        driver.executeCdpCommand("Emulation.setScriptExecutionDisabled", Map.of("value", !scripts));
        load(results, width, 1000, false);
    }

    @Override
    public void open(Path results) {
        open(results, DESKTOP, true);
    }

    @Override
    public void openOnPhone(Path results) {
        load(results, PHONE_WIDTH, PHONE_HEIGHT, true);
    }

    private void load(Path results, int width, int height, boolean isPhone) {
        driver.get("about:blank");
        requests();
        driver.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", isPhone));
        driver.executeCdpCommand("Emulation.setTouchEmulationEnabled", Map.of("enabled", isPhone));
        driver.executeCdpCommand(
                "Emulation.setEmulatedMedia",
                Map.of(
                        "features",
                        List.of(Map.of("name", "prefers-color-scheme", "value", isPhone ? "dark" : "light"))));
        page = address(results);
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

    @Override
    public void assertQuiet() {
        assertThat(driver.manage().logs().get("browser").getAll()).isEmpty();
        assertThat(requests()).filteredOn(url -> !url.startsWith("data:")).containsOnly(page);
    }
}
