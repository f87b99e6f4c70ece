package carleman.app.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import carleman.app.internal.config.Documents;
import carleman.app.internal.config.Examples;
import carleman.app.internal.config.Key;
import carleman.app.internal.testing.Cli;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds the manual, the examples and the schema to the code. */
class ManualTest {
    private static final Path ROOT = Path.of("..");
    private static final String JAVA =
            Path.of(System.getProperty("java.home"), "bin", "java").toString();
    private static final String CLASSES = System.getProperty("java.class.path");

    @TempDir
    Path folder;

    private static String page(String name) throws IOException {
        return Files.readString(ROOT.resolve("docs").resolve(name));
    }

    private static List<String> blocks(String page, String language) {
        return Pattern.compile("(?s)```" + language + "\n(.*?)```")
                .matcher(page)
                .results()
                .map(block -> block.group(1))
                .toList();
    }

    @Test
    void theTutorialRuns() throws IOException {
        Cli.assumeSlowTests();
        for (String yaml : blocks(page("tutorial.md"), "yaml")) {
            Files.writeString(
                    folder.resolve(yaml.lines().findFirst().orElseThrow().substring(2)), yaml);
        }
        for (String line : blocks(page("tutorial.md"), "sh").stream()
                .flatMap(String::lines)
                .toList()) {
            List<String> words = new ArrayList<>(Pattern.compile("\"[^\"]*\"|\\S+")
                    .matcher(line)
                    .results()
                    .skip(1)
                    .map(word -> word.group().replace("\"", ""))
                    .toList());
            for (int i = 1; i < words.size(); i++) {
                if (words.get(i).matches(".*\\.(yaml|npy)") || words.get(i - 1).equals("--out")) {
                    words.set(i, folder.resolve(words.get(i)).toString());
                }
            }
            int end = words.contains(">") ? words.indexOf(">") : words.size();
            Cli run = Cli.of(words.subList(0, end).toArray(String[]::new)).done();
            if (end < words.size()) {
                Files.writeString(Path.of(words.get(end + 1)), run.out());
            }
        }
        Function<String, Cli> results = name -> new Cli(0, "", "", folder.resolve(name));
        assertThat(results.apply("damped").error()).isLessThan(0.02);
        assertThat(results.apply("ignored").error()).isGreaterThan(0.2);
        assertThat(results.apply("blurred").codes()).containsExactly("out_of_focus");
        assertThat(Documents.number(
                        Documents.map(results.apply("image").summary().get("settings"))
                                .get("sound_speed")))
                .isCloseTo(1500, within(3.0));
    }

    @Test
    void theOtherConfigurationsAreValid() throws IOException {
        assertThat(Cli.run(folder, "solve", blocks(page("elliptic.md"), "yaml").get(0), "truth=exp(x)*sin(y)")
                        .error())
                .isLessThan(1e-6);
        assertThat(Cli.run(
                                folder,
                                "run",
                                blocks(page("tissue.md"), "yaml").get(0),
                                "domain={x: [0, 1], y: [0, 1]}",
                                "simulate.source=x")
                        .err())
                .contains("a simulation needs a speed");
        assertThat(Cli.run(
                                folder,
                                "run",
                                blocks(page("data-formats.md"), "yaml").get(0))
                        .err())
                .contains("scan.hdf5 does not exist");
    }

    @Test
    void theJavaExamplesCompileAndRun() throws Exception {
        Cli.assumeSlowTests();
        Cli.run(
                        folder,
                        "simulate",
                        Examples.text("linear-array"),
                        "simulate.points=17",
                        "output.formats=ipasc",
                        "--out",
                        folder.toString())
                .done();
        for (String source : blocks(page("java-api.md"), "java")) {
            String name = source.replaceAll("(?s).*public class (\\w+).*", "$1");

            Path file = Files.writeString(folder.resolve(name + ".java"), source);
            assertThat(ToolProvider.getSystemJavaCompiler()
                            .run(null, null, null, "-proc:none", "-cp", CLASSES, file.toString()))
                    .isZero();
            // Without the Vector API, which makes this the test of the plain kernels from end to end.
            Process java = new ProcessBuilder(
                            JAVA,
                            "-cp",
                            folder + File.pathSeparator + CLASSES,
                            name,
                            folder.resolve("pressure.hdf5").toString(),
                            folder.resolve("image.tif").toString())
                    .redirectErrorStream(true)
                    .start();
            String printed = new String(java.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            assertThat(java.waitFor()).as(printed).isZero();
            if (name.equals("LinearArray")) {
                assertThat(source.lines()).hasSizeLessThan(15);
                assertThat(Cli.array(folder.resolve("image.tif"), "").shape()).containsExactly(257, 257);
            } else {
                assertThat(printed).startsWith("trusted: true");
                assertThat(Double.parseDouble(printed.replaceAll("(?s).*error: ", "")))
                        .isLessThan(0.01);
            }
        }
    }

    @Test
    void theSchemaAndTheReferenceListTheKeysOfTheCode() throws IOException {
        assertThat(page("carleman.schema.json"))
                .isEqualTo(Cli.of("schema").out().replace("\r\n", "\n"));
        List<String> rows = page("configuration.md")
                .split("## Keys", 2)[1]
                .lines()
                .filter(line -> line.startsWith("| `"))
                .toList();
        assertThat(rows)
                .zipSatisfy(
                        Key.all(),
                        (row, key) -> assertThat(row)
                                .startsWith("| `" + key.path() + "` |")
                                .endsWith("| " + key.description() + " |"));
    }

    @Test
    void everyExampleIsListed() {
        assertThat(Examples.names().stream().map(name -> name + ".yaml"))
                .containsExactlyInAnyOrder(
                        ROOT.resolve("data").toFile().list((parent, name) -> name.endsWith(".yaml")));
    }

    /**
     * {@code TissueCommandTest} runs {@code body}, and {@code StudyCommandTest} {@code study-methods}, on the finer
     * grids that they need. {@code SpeedMapCommandTest} starts {@code organs}, and {@code LightCommandTest} runs {@code light}.
     */
    static List<String> examples() {
        return Examples.names().stream()
                .filter(name ->
                        !Set.of("body", "organs", "light", "study-methods").contains(name))
                .toList();
    }

    /** On a coarse grid, so that all are quick. */
    @ParameterizedTest
    @MethodSource("examples")
    void everyExampleIsTrustedAndAccurate(String name) {
        String text = Cli.of("example", name).done().out();
        String command = text.substring(2, text.indexOf(':'));
        String[] coarse = command.equals("solve")
                ? new String[] {"points=40"}
                : name.equals("volume")
                        ? new String[] {"simulate.points=13", "carleman.degree=20", "image="}
                        : new String[] {"simulate.points=21", "simulate.source.edge=", "image="};

        if (!Set.of("nonlinear", "ring", "spectra", "test1", "system", "study-noise")
                .contains(name)) {
            Cli.assumeSlowTests();
        }
        Cli run = Cli.run(folder, command, text, coarse).done();
        if (command.equals("study")) {
            assertThat(run.summary()).containsEntry("untrusted", 0).containsEntry("failed", 0);
        } else {
            // A linear array misses the edges that face sideways.
            assertThat(run.error()).isLessThan(name.equals("linear-array") ? 0.45 : 0.07);
        }
    }

    @Test
    void linksLeadSomewhere() throws IOException {
        try (Stream<Path> pages = Files.list(ROOT.resolve("docs"))) {
            for (Path page : Stream.concat(
                            Stream.of(ROOT.resolve("README.md")),
                            pages.filter(path -> path.toString().endsWith(".md")))
                    .toList()) {
                for (MatchResult link : Pattern.compile("]\\(([^)#]*)#?([^)]*)\\)")
                        .matcher(Files.readString(page))
                        .results()
                        .toList()) {
                    Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
                    assertThat(target).exists();
                    if (!link.group(2).isEmpty()) {
                        assertThat(anchors(target))
                                .as("%s in %s", link.group(), page)
                                .contains(link.group(2));
                    }
                }
            }
        }
    }

    private static List<String> anchors(Path page) throws IOException {
        return Files.readAllLines(page).stream()
                .filter(line -> line.startsWith("#"))
                .map(line -> line.toLowerCase(Locale.ROOT)
                        .replaceAll("^#+ |[^\\p{L}\\p{N} _-]", "")
                        .replace(' ', '-'))
                .toList();
    }

    @Test
    void everyFindingHasItsMend() throws IOException {
        Pattern code = Pattern.compile("Finding\\.of\\(\\s*\"(\\w+)\"");
        Set<String> codes = new TreeSet<>();
        for (String module : List.of("imaging", "app")) {
            try (Stream<Path> files = Files.walk(ROOT.resolve(module).resolve("src/main/java"))) {
                for (Path file : files.filter(Files::isRegularFile).toList()) {
                    code.matcher(Files.readString(file))
                            .results()
                            .forEach(found -> codes.add("`" + found.group(1) + "`"));
                }
            }
        }
        assertThat(codes).hasSizeGreaterThan(20);
        assertThat(page("mending.md")).contains(codes);
    }
}
