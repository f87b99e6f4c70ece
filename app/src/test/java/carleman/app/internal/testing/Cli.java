package carleman.app.internal.testing;

import static org.assertj.core.api.Assertions.assertThat;

import carleman.app.internal.cli.Main;
import carleman.app.internal.config.Documents;
import carleman.io.internal.ArrayFile;
import carleman.io.internal.NdArray;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Assumptions;

/** One run of the command line, in this process. */
public record Cli(int status, String out, String err, Path results) {
    public static Cli of(String... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = Main.execute(new PrintWriter(out), new PrintWriter(err), false, arguments);
        int at = List.of(arguments).indexOf("--out");
        return new Cli(status, out.toString(), err.toString(), Path.of(at < 0 ? "" : arguments[at + 1]));
    }

    /**
     * Runs a command on a configuration, into a new folder. Arguments with "=" are overrides, and the others are passed
     * on.
     */
    public static Cli run(Path folder, String command, String yaml, String... more) {
        try {
            Path config = Files.writeString(folder.resolve("case.yaml"), yaml);
            List<String> arguments = new ArrayList<>(List.of(command, config.toString()));
            Arrays.stream(more)
                    .forEach(word -> arguments.addAll(word.contains("=") ? List.of("--set", word) : List.of(word)));
            if (!arguments.contains("--out")) {
                arguments.addAll(List.of(
                        "--out",
                        Files.createTempDirectory(folder, "run").resolve("out").toString()));
            }
            return of(arguments.toArray(String[]::new));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Runs a command likewise but without its report, for a test that reads only arrays and figures. */
    public static Cli compute(Path folder, String command, String yaml, String... more) {
        return run(
                folder,
                command,
                yaml,
                Stream.concat(Stream.of(more), Stream.of("output.report=false")).toArray(String[]::new));
    }

    /** Runs the configuration that this command wrote. */
    public Cli again(String... overrides) throws IOException {
        return run(done().results, "run", Files.readString(results.resolve("config.yaml")), overrides);
    }

    /** Returns the folder of reference data, or skips the test. */
    public static Path referenceData() {
        String folder = System.getProperty("reference.data", "");
        Assumptions.assumeFalse(folder.isEmpty(), "needs -Dreference.data=DIR");
        return Path.of(folder).toAbsolutePath();
    }

    public static NdArray array(Path file, String name) {
        try (ArrayFile arrays = ArrayFile.open(file)) {
            return arrays.get(name).read();
        }
    }

    /** Checks that the command succeeded. */
    public Cli done() {
        assertThat(status).as(err).isZero();
        return this;
    }

    public Map<String, Object> summary() {
        try {
            return Documents.readJson(results.resolve("summary.json"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public double number(String name) {
        return Documents.number(summary().get(name));
    }

    /** Returns the codes of the findings, but that of a limited view. */
    public List<String> codes() {
        return Documents.list(summary().get("findings")).stream()
                .map(finding -> String.valueOf(Documents.map(finding).get("code")))
                .filter(code -> !code.equals("limited_view"))
                .toList();
    }

    /** Returns the relative error of a command that succeeded. */
    public double error() {
        return done().number("relative_error");
    }

    public NdArray image() {
        return array(done().results.resolve("image.npy"), "");
    }

    /** Returns the rows of a CSV file of the results, by the names of their columns. */
    public List<Map<String, String>> table(String name) {
        try (CSVParser rows =
                CSVFormat.DEFAULT.builder().setHeader().get().parse(Files.newBufferedReader(results.resolve(name)))) {
            return rows.stream().map(CSVRecord::toMap).toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Returns the files of a folder, by name. */
    public static Map<String, String> contents(Path out) throws IOException {
        Map<String, String> contents = new HashMap<>();
        for (File file : out.toFile().listFiles(File::isFile)) {
            contents.put(file.getName(), Files.readString(file.toPath(), StandardCharsets.ISO_8859_1));
        }
        return contents;
    }

    /** Skips a test that takes a good part of a minute, unless those are asked for. */
    public static void assumeSlowTests() {
        Assumptions.assumeTrue(Boolean.getBoolean("slow"), "needs -Dslow");
    }

    /** Skips one of the longest tests, unless those are asked for. Shorter tests also cover their features. */
    public static void assumeLongTests() {
        Assumptions.assumeTrue(Boolean.getBoolean("long"), "needs -Dlong");
    }

    public static void assumePython() {
        Assumptions.assumeFalse(
                System.getProperty("python", "").isEmpty(), "needs -Dpython=PATH, with NumPy, SciPy and h5py");
    }

    /** Runs Python, which must succeed, and returns what it prints. */
    public static String python(String... arguments) throws IOException, InterruptedException {
        Process script = new ProcessBuilder(Stream.concat(Stream.of(System.getProperty("python")), Stream.of(arguments))
                        .toList())
                .redirectErrorStream(true)
                .start();
        String printed = new String(script.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(script.waitFor()).as(printed).isZero();
        return printed;
    }
}
