package carleman.app.internal.testing;

import carleman.app.internal.config.Documents;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.interactions.Pause;
import org.openqa.selenium.interactions.PointerInput;
import org.openqa.selenium.interactions.Sequence;
import org.openqa.selenium.remote.RemoteWebDriver;

/** A headless browser, with the moves of a reader of a report. */
public abstract class Browser implements AutoCloseable {
    public static final int DESKTOP = 1400;
    public static final int PHONE_WIDTH = 390;
    public static final int PHONE_HEIGHT = 720;

    /** The moves into which the way of a finger is divided. */
    private static final int STEPS = 4;

    private final RemoteWebDriver driver;
    private final Path downloads;

    Browser(Path folder, RemoteWebDriver driver) {
        this.driver = driver;
        downloads = downloads(folder);
    }

    static Path downloads(Path folder) {
        return folder.resolve("downloads");
    }

    static String address(Path results) {
        return results.resolve("report.html").toUri().toString();
    }

    /** Opens a report on a desktop. */
    public abstract void open(Path results);

    /** Opens a report on a phone with a touch screen and the dark theme. */
    public abstract void openOnPhone(Path results);

    /** Checks that the page has had no error and, if the browser can tell, has asked for nothing but itself. */
    public abstract void assertQuiet();

    /** Opens another page, and presses Back. */
    public void leaveAndReturn() {
        // A page with this listener is loaded anew, as are most that are opened from a file.
        evaluate("addEventListener('unload', () => {})");
        driver.get("about:blank");
        driver.navigate().back();
    }

    /** Returns the left, the top, the right and the bottom of an element on the screen. */
    public double[] bounds(WebElement element) {
        return Documents.list(evaluate(
                        "const r = arguments[0].getBoundingClientRect(); return [r.left, r.top, r.right, r.bottom]",
                        element))
                .stream()
                .mapToDouble(Documents::number)
                .toArray();
    }

    /** Returns the place on the screen of a pixel of a picture of some shape, [x, y], that is shown whole. */
    public int[] place(WebElement canvas, int[] shape, int... pixel) {
        double[] box = bounds(canvas);
        return new int[] {
            (int) Math.round(box[0] + (box[2] - box[0]) * (pixel[0] + 0.5) / shape[0]),
            (int) Math.round(box[3] - (box[3] - box[1]) * (pixel[1] + 0.5) / shape[1])
        };
    }

    /**
     * Puts fingers on the screen, moves them together, and lifts them.
     *
     * @param ends for each finger the place where it goes down, and then that where it is lifted
     */
    public void touch(int[]... ends) {
        List<Sequence> fingers = new ArrayList<>();
        for (int f = 0; f < ends.length; f += 2) {
            PointerInput finger = new PointerInput(PointerInput.Kind.TOUCH, "finger " + f);
            Sequence moves = new Sequence(finger, 0);
            for (int step = 0; step <= (Arrays.equals(ends[f], ends[f + 1]) ? 0 : STEPS); step++) {
                moves.addAction(finger.createPointerMove(
                        Duration.ZERO,
                        PointerInput.Origin.viewport(),
                        ends[f][0] + (ends[f + 1][0] - ends[f][0]) * step / STEPS,
                        ends[f][1] + (ends[f + 1][1] - ends[f][1]) * step / STEPS));
                if (step == 0) {
                    moves.addAction(finger.createPointerDown(0));
                }
            }
            // A finger that has come to rest does not fling the page.
            fingers.add(
                    moves.addAction(new Pause(finger, Duration.ofMillis(120))).addAction(finger.createPointerUp(0)));
        }
        driver.perform(fingers);
    }

    public WebElement button(String text) {
        return driver.findElement(By.xpath("//button[.='" + text + "']"));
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

    /** Clicks where the mouse is. */
    public void click() {
        new Actions(driver).click().perform();
    }

    /** Returns the level of the grey map at a share of its range. Oklab's lightness, the cube root of the light, rises evenly from 0.1 to 1. */
    public static double grey(double share) {
        return 255 * (1.055 * Math.pow(0.1 + 0.9 * share, 3 / 2.4) - 0.055);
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
        button("Save " + name).click();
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
