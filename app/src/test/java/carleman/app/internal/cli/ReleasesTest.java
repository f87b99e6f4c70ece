package carleman.app.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import carleman.app.internal.config.Documents;
import carleman.app.internal.config.Key;
import carleman.app.internal.testing.Cli;
import carleman.app.internal.testing.PublicSurface;
import carleman.numerics.internal.Tensors;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds this version to the classes, keys and options of earlier releases, and to the files that those wrote. */
class ReleasesTest {
    private static final Path RELEASES = Path.of("src/test/resources/releases");
    private static final Path FIRST = RELEASES.resolve("1.0.0");

    @TempDir
    Path folder;

    @BeforeEach
    void copyWhatTheFirstReleaseWrote() throws IOException {
        try (Stream<Path> files = Files.walk(FIRST)) {
            for (Path file : files.skip(1).toList()) {
                Files.copy(file, folder.resolve(FIRST.relativize(file)));
            }
        }
    }

    private Cli run(String command, String config, String out, String... more) {
        return Cli.of(Stream.concat(
                        Stream.of(
                                command,
                                folder.resolve(config).toString(),
                                "--out",
                                folder.resolve(out).toString()),
                        Arrays.stream(more))
                .toArray(String[]::new));
    }

    @Test
    void everyReleasedSignatureStandsAndEveryNewOneIsRecorded() throws IOException {
        SortedSet<String> present = PublicSurface.lines();
        Set<String> recorded = new TreeSet<>();
        for (String release : new TreeSet<>(List.of(RELEASES.toFile().list()))) {
            List<String> added = Files.readAllLines(RELEASES.resolve(release).resolve("api.txt"));
            assertThat(present).as("the public classes of " + release).containsAll(added);
            Set<String> types =
                    recorded.stream().map(line -> line.replaceAll(":.*", "")).collect(Collectors.toSet());
            assertThat(added)
                    .as("abstract methods, which break those who implement a released type")
                    .noneMatch(line -> line.contains(" abstract ") && types.contains(line.replaceAll(":.*", "")));
            recorded.addAll(added);
        }
        assertThat(present).noneMatch(line -> line.contains(".internal."));
        present.removeAll(recorded);
        assertThat(present)
                .as("public, and so promised for good: add these to the newest api.txt, or hide them")
                .isEmpty();
    }

    @Test
    void everyKeyAndOptionStands() throws IOException {
        List<String> keys = new ArrayList<>();
        for (String release : List.of("1.0.0", "1.2.0", "1.3.0", "1.4.0", "1.5.0", "1.8.0")) {
            keys.addAll(Files.readAllLines(RELEASES.resolve(release).resolve("keys.txt")));
        }
        for (String line : keys) {
            String[] words = line.split(" ", -1);
            Key key = Key.find(words[0]).orElseThrow();
            assertThat(key.commands()).as(line).contains(words[1].split("", 0));
            assertThat(key.forms().stream().map(form -> form.name().toLowerCase(Locale.ROOT)))
                    .as(line)
                    .contains(words[2].split(",", -1));
        }
        List<String> options = new ArrayList<>(Files.readAllLines(FIRST.resolve("options.txt")));
        for (String release : List.of("1.4.0", "1.8.0")) {
            options.addAll(Files.readAllLines(RELEASES.resolve(release).resolve("options.txt")));
        }
        for (String line : options) {
            List<String> words = List.of(line.split(" ", -1));
            assertThat(Commands.commandLine()
                            .getSubcommands()
                            .get(words.get(0))
                            .getCommandSpec()
                            .optionsMap()
                            .keySet())
                    .containsAll(words.subList(1, words.size()));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "run, wave.yaml, image.npy",
        "run, run/config.yaml, image.npy",
        "solve, elliptic.yaml, solution.npy",
        "solve, solve/config.yaml, solution.npy"
    })
    void itsConfigurationsGiveItsResultsAndReplaceThem(String command, String config, String array) throws IOException {
        Cli again = run(command, config, command).done();
        Map<String, Object> summary = Documents.readJson(FIRST.resolve(command).resolve("summary.json"));
        assertThat(Cli.array(again.results().resolve(array), "").values())
                .containsExactly(
                        Cli.array(FIRST.resolve(command).resolve(array), "").values(), within(1e-8));
        assertThat(Cli.contents(again.results()).keySet())
                .isEqualTo(Cli.contents(FIRST.resolve(command)).keySet());
        assertThat(Documents.list(again.summary().get("files")))
                .containsExactlyInAnyOrderElementsOf(Documents.list(summary.get("files")));
        assertThat(again.summary())
                .containsEntry("format", 1)
                .containsEntry("status", "ok")
                .containsKeys(summary.keySet().toArray(String[]::new));
        for (String section : List.of("settings", "timings")) {
            assertThat(Documents.map(again.summary().get(section)).keySet())
                    .containsAll(Documents.map(summary.get(section)).keySet());
        }
    }

    /** Release 1.7.0 solved the ring on a square, and the sine by a remedy that no longer exists. */
    @ParameterizedTest
    @CsvSource({"ring, 1e-8", "sine, 0.002"})
    void aConfigurationThatTheLatestReleaseWroteGivesItsImage(String name, double tolerance) {
        Path stored = RELEASES.resolve("1.7.0").resolve(name);
        Cli again = Cli.of(
                "run",
                stored.resolve("config.yaml").toString(),
                "--set",
                "output.report=false",
                "--out",
                folder.resolve("again").toString());
        double[] expected = Cli.array(stored.resolve("image.npy"), "").values();
        assertThat(Tensors.norm(Tensors.sum(again.done().image().values(), -1, expected)))
                .isLessThan(tolerance * Tensors.norm(expected));
    }

    @Test
    void itsSimulationsAreReconstructedAndReplaced() throws IOException {
        assertThat(run("run", "simulate/config.yaml", "image").error()).isLessThan(1.2e-4);
        run("simulate", "ring.yaml", "simulate").done();
        assertThat(Cli.array(folder.resolve("simulate/pressure.npy"), "").values())
                .containsExactly(
                        Cli.array(FIRST.resolve("simulate/pressure.npy"), "").values(), within(1e-12));
    }

    @Test
    void whatTheUserHasPutAmongItsFilesIsNotReplaced() throws IOException {
        Files.writeString(folder.resolve("simulate/pressure.hdf5"), "mine");
        assertThat(run("simulate", "ring.yaml", "simulate").err()).contains("would replace pressure.hdf5 there");
        Files.setLastModifiedTime(
                folder.resolve("run/image.png"), FileTime.from(Instant.now().plus(Duration.ofDays(1))));
        Files.setLastModifiedTime(
                folder.resolve("run/image.npy"), FileTime.from(Instant.now().minus(Duration.ofDays(1))));
        assertThat(run("run", "wave.yaml", "run").err()).contains("would replace image.npy, image.png there");
    }

    @Test
    void itsCasesStayWholeAndAreRecomputed() throws IOException {
        assertThat(run("study", "study.yaml", "study", "--merge").err())
                .contains("2 of 2 cases are missing", "1.0.0 stored 2");
        Cli study = run("study", "study/config.yaml", "study").done();
        assertThat(study.err()).contains("Carleman 1.0.0 stored 2 of these cases", "recomputed", "corrected");
        assertThat(study.number("computed")).isEqualTo(2);
        assertThat(Cli.contents(folder.resolve("study/cases")))
                .hasSize(8)
                .containsAllEntriesOf(Cli.contents(FIRST.resolve("study/cases")));
        for (String table : List.of("results.csv", "summary.csv")) {
            assertThat(Files.readAllLines(study.results().resolve(table)).get(0))
                    .startsWith(Files.readAllLines(FIRST.resolve("study").resolve(table))
                            .get(0));
        }
        assertThat(run("study", "study.yaml", "study").done().err()).doesNotContain("1.0.0");

        assertThat(run("run", "wave.yaml", "shards", "--shard", "1/1").done().err())
                .contains("1.0.0 stored 1 of these frames");
        assertThat(Cli.contents(folder.resolve("shards/cases")))
                .containsAllEntriesOf(Cli.contents(FIRST.resolve("shards/cases")));
    }

    @Test
    void theCasesOfTheLatestReleaseStayWholeAndGiveTheSameImage() throws IOException {
        Path cases = Files.createDirectories(folder.resolve("recent/cases"));
        for (File file : RELEASES.resolve("1.7.0/cases").toFile().listFiles()) {
            Files.copy(file.toPath(), cases.resolve(file.getName()));
        }
        assertThat(run("study", "study.yaml", "recent").done().err())
                .contains("Carleman 1.7.0 stored 2 of these cases");
        assertThat(Cli.contents(cases)).containsAllEntriesOf(Cli.contents(RELEASES.resolve("1.7.0/cases")));
        assertThat(run("run", "wave.yaml", "fresh").image().values())
                .containsExactly(
                        Cli.array(cases.resolve("c3d4753399b6f7f26153269a-0.npy"), "")
                                .values(),
                        within(1e-12));
    }
}
