package carleman.app.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import carleman.app.internal.config.Examples;
import carleman.app.internal.testing.Cli;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Opens the reports in headless Chromium. */
class BrowserTest {
    /** Appended to a copy of a report: counts the pictures that were decoded and hold more than one colour. */
    private static final String PROBE = """
            <script>addEventListener('load', () => {
              const drawn = [...document.images].filter(image => {
                if (!image.naturalWidth || !image.getBoundingClientRect().width) return false;
                const pen = new OffscreenCanvas(image.naturalWidth, image.naturalHeight).getContext('2d');
                pen.drawImage(image, 0, 0);
                return new Set(new Uint32Array(pen.getImageData(0, 0, image.naturalWidth, image.naturalHeight).data.buffer)).size > 20;
              });
              const plots = [...document.querySelectorAll('svg')];
              drawn.push(...plots.filter(plot => plot.querySelector('polyline').getBoundingClientRect().width > 100));
              document.body.textContent = `drawn ${drawn.length} of ${document.images.length + plots.length}, fetched ${performance.getEntriesByType('resource').length}`;
              console.log('probe finished');
            });</script>
            """;

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "run, medium.nonlinearity=-w^3, 6",
        "solve, points=30, 6",
        "study, 'sweep={noise.level: [0, 0.1], method: [carleman, iterative]}', 6"
    })
    void drawsEveryPictureWithoutErrors(String command, String override, int pictures) throws Exception {
        String browser = System.getProperty("browser", "");
        Assumptions.assumeFalse(browser.isEmpty(), "needs -Dbrowser=PATH to Chromium");
        Cli run = Cli.run(
                        folder,
                        command,
                        command.equals("solve") ? Examples.text("test1") : RunCommandTest.SMALL,
                        override)
                .done();
        Path page = Files.writeString(
                folder.resolve("probed.html"),
                Files.readString(run.results().resolve("report.html")).replace("</body>", PROBE + "</body>"));
        List<String> words = new ArrayList<>(List.of(
                browser,
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--enable-logging=stderr",
                "--user-data-dir=" + folder.resolve("profile"),
                "--dump-dom",
                page.toUri().toString()));
        if (System.getProperty("user.name").equals("root")) {
            words.add(1, "--no-sandbox");
        }
        Process process = new ProcessBuilder(words)
                .redirectOutput(folder.resolve("dom").toFile())
                .redirectError(folder.resolve("log").toFile())
                .start();
        try {
            assertThat(process.waitFor(2, TimeUnit.MINUTES)).isTrue();
        } finally {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly();
        }
        assertThat(Files.readString(folder.resolve("dom")))
                .contains("drawn " + pictures + " of " + pictures + ", fetched 0");
        assertThat(Files.readAllLines(folder.resolve("log")).stream().filter(line -> line.contains("CONSOLE")))
                .singleElement()
                .asString()
                .contains("probe finished");
    }
}
