package carleman.app.internal.testing;

import static org.assertj.core.api.Assertions.assertThat;

import carleman.app.internal.config.Documents;
import java.io.File;
import java.nio.file.Path;
import org.junit.jupiter.api.Assumptions;
import org.openqa.selenium.bidi.browsingcontext.BrowsingContext;
import org.openqa.selenium.firefox.FirefoxDriver;
import org.openqa.selenium.firefox.FirefoxOptions;
import org.openqa.selenium.firefox.GeckoDriverService;

/** Headless Firefox, which always prefers the dark theme. */
public final class Firefox extends Browser {
    private final FirefoxDriver driver;

    /** Starts it, or skips the test. */
    public Firefox(Path folder) {
        this(folder, start());
    }

    private Firefox(Path folder, FirefoxDriver driver) {
        super(folder, driver);
        this.driver = driver;
    }

    private static FirefoxDriver start() {
        String program = System.getProperty("firefox", "");
        String gecko = System.getProperty("geckodriver", "");
        Assumptions.assumeFalse(program.isEmpty() || gecko.isEmpty(), "needs -Dfirefox=PATH and -Dgeckodriver=PATH");
        FirefoxOptions options = new FirefoxOptions()
                .setBinary(program)
                .addArguments("-headless")
                .addPreference("dom.w3c_touch_events.enabled", 1)
                .addPreference("layout.css.prefers-color-scheme.content-override", 0)
                .enableBiDi();
        return new FirefoxDriver(
                new GeckoDriverService.Builder()
                        .usingDriverExecutable(new File(gecko))
                        .build(),
                options);
    }

    @Override
    public void open(Path results) {
        load(results, DESKTOP, 1000);
    }

    @Override
    public void openOnPhone(Path results) {
        load(results, PHONE_WIDTH, PHONE_HEIGHT);
    }

    private void load(Path results, int width, int height) {
        driver.get("about:blank");
        new BrowsingContext(driver, driver.getWindowHandle()).setViewport(width, height);
        driver.get(address(results));
        evaluate("window.errors = []; addEventListener('error', (event) => errors.push(event.message))");
    }

    @Override
    public void assertQuiet() {
        assertThat(Documents.list(evaluate("return window.errors ?? []"))).isEmpty();
    }
}
