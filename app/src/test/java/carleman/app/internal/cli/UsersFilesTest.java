package carleman.app.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import carleman.app.internal.config.Examples;
import carleman.app.internal.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Results replace what Carleman wrote, and nothing else. */
class UsersFilesTest {
    private static final String SMALL = RunCommandTest.SMALL;

    @TempDir
    Path folder;

    private Path out;

    @BeforeEach
    void makeTheFolder() throws IOException {
        out = Files.createDirectory(folder.resolve("out"));
    }

    private Cli run(String command, String... more) {
        String yaml = command.equals("solve")
                ? Examples.text("test1").replaceAll("points: .*", "points: 16")
                : SMALL + (command.equals("study") ? "sweep: {noise.level: [0]}" : "");
        return Cli.run(
                folder,
                command,
                yaml,
                Stream.concat(Stream.of("--out", out.toString()), Arrays.stream(more))
                        .toArray(String[]::new));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "simulate; simulate.sensors={ring: {radius: 1.4, count: 16}}",
                "simulate; output.formats=ipasc",
                "run; output.formats=[hdf5, matlab, tiff, ipasc]",
                "solve; carleman.rho=5",
                "study; noise.seed=2"
            })
    void eachFileThatACommandWritesIsRefusedBeforeComputingUnlessForced(String command, String override)
            throws IOException {
        run(command, override).done();
        Set<String> names = Cli.contents(out).keySet();
        run(command, override).done();
        // A study keeps the user's own LaTeX table and goes on, as PictureCommandTest shows.
        for (String name :
                names.stream().filter(name -> !name.equals("summary.tex")).toList()) {
            out = Files.createTempDirectory(folder, "mine");
            Files.writeString(out.resolve(name), "{\"mine\": true}");
            Cli refused = run(command, override);
            assertThat(refused.status()).as(name).isEqualTo(2);
            assertThat(refused.err().lines()).singleElement().asString().contains(name, "--force");
            assertThat(out.toFile().list()).containsExactly(name);
            assertThat(out.resolve(name)).hasContent("{\"mine\": true}");
        }
        run(command, override, "--force").done();
        assertThat(Cli.contents(out)).containsOnlyKeys(names).doesNotContainValue("{\"mine\": true}");
    }

    @Test
    void aVolumesFileIsRefusedToo() throws IOException {
        Files.writeString(out.resolve("image.vti"), "mine");
        assertThat(run("run", "domain.z=[0, 2]").err().lines())
                .singleElement()
                .asString()
                .contains("image.vti");
    }

    @Test
    void aResultThatTheUserHasChangedIsNeitherReplacedNorRemoved() throws IOException {
        run("run", "output.formats=tiff").done();
        byte[] edited = Files.readAllBytes(out.resolve("image.tif"));
        edited[edited.length - 1]++;
        Files.write(out.resolve("image.tif"), edited);
        assertThat(run("run", "output.formats=tiff").status()).isEqualTo(2);
        run("run").done();
        assertThat(out.resolve("image.tif")).hasBinaryContent(edited);
    }

    @Test
    void simulatedDataStayOursAfterARunInTheirFolderButNeverReplaceAnInput() throws IOException {
        run("simulate").done();
        Cli.of("run", out.resolve("config.yaml").toString(), "--out", out.toString())
                .done();
        run("simulate").done();
        run("run").done();
        Cli refused = run("simulate", "simulate.source=" + out.resolve("truth.npy"), "--force");
        assertThat(refused.status()).isEqualTo(2);
        assertThat(refused.err()).contains("truth.npy, which is an input");
    }

    @Test
    void theDataOfAnEarlierRunDoNotBecomeOurs() throws IOException {
        Path data = Cli.run(folder, "simulate", SMALL).done().results();
        for (String name : List.of("dirichlet.npy", "neumann.npy", "truth.npy")) {
            Files.copy(data.resolve(name), out.resolve(name));
        }
        Cli.run(out, "run", Files.readString(data.resolve("config.yaml")), "--out", out.toString())
                .done();
        assertThat(run("simulate").err()).contains("would replace dirichlet.npy, neumann.npy, truth.npy there");
    }
}
