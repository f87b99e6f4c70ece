package carleman.app.internal.job;

import carleman.app.internal.config.Configuration;
import carleman.app.internal.config.Documents;
import carleman.io.internal.ArrayFile;
import carleman.io.internal.StoredArray;
import carleman.io.internal.TextFile;
import carleman.io.internal.scan.Ipasc;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;

/**
 * Tells which files of a folder Carleman wrote, and so may replace.
 *
 * <p>The config.yaml that it writes ends in a list of checksums, with a comment line for each file. A file that no
 * longer matches is treated as the user's. Release 1.0.0 wrote no such list. Its files are those that its summary.json
 * lists, or that its {@code simulate} named in config.yaml, if they date from the same run as that record.
 */
public final class Provenance {
    static final String CONFIG = "config.yaml";
    static final String SUMMARY = "summary.json";

    /** The second line of every batch script. */
    public static final String SCRIPT_MARK =
            "# Add your site's partition, time and memory here, or on the command line of sbatch.";

    /** The other lines that Carleman writes in a batch script. Any further line was added by the user. */
    private static final Pattern SCRIPT_LINE = Pattern.compile(
            "|#!/bin/sh|#SBATCH --(job-name|cpus-per-task|chdir|output|open-mode|array)=.*|set -f|(exec |: \\$\\{JAVA_OPTS=|export (JAVA_OPTS$|JAVA_HOME=|LC_ALL=|CARLEMAN_)).*");

    private static final String LEDGER =
            "# Carleman replaces these files of this folder, as long as their size and checksum stay:\n";
    private static final Pattern ENTRY = Pattern.compile("(?m)^#   (\\w[\\w.-]*) (\\d+ [0-9a-f]{8})$");

    /** Only {@code simulate} names its arrays without a folder. A run names the user's, by absolute paths. */
    private static final Pattern SIMULATED =
            Pattern.compile("(?m)^ *(dirichlet|neumann|pressure|sensors|truth): \"?\\1\\.npy\"?$");

    /** Copying a folder gives its files new times, this far apart at most. */
    private static final Duration COPYING = Duration.ofMinutes(10);

    private static final long LARGEST_TEXT = 1 << 26;

    private final Path folder;
    private final String config;
    private final Map<String, Object> summary;
    private final Map<String, String> ledger = new TreeMap<>();

    Provenance(Path folder) {
        this.folder = folder;
        String text = text(CONFIG);
        config = text.startsWith(Configuration.GENERATED) ? text : "";
        summary = readSummary();
        ENTRY.matcher(config).results().forEach(entry -> ledger.put(entry.group(1), entry.group(2)));
    }

    /** Returns whether Carleman wrote a file of the folder as it now stands. */
    boolean isOurs(String name) throws IOException {
        Path file = folder.resolve(name);
        if (!Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)) {
            return false;
        }
        if (name.equals(CONFIG) || name.equals(SUMMARY)) {
            return name.equals(CONFIG) ? !config.isEmpty() : !summary.isEmpty();
        }
        if (name.endsWith(".sbatch")) {
            List<String> others = text(name)
                    .lines()
                    .filter(line -> !SCRIPT_LINE.matcher(line).matches())
                    .toList();
            return others.equals(List.of(SCRIPT_MARK));
        }
        String recorded = ledger.get(name);
        if (recorded != null) {
            return recorded.startsWith(Files.size(file) + " ") && recorded.equals(fingerprint(file));
        }
        double seconds = Documents.number(Documents.map(summary.get("timings")).get("total"));
        return (summarised().contains(name) && isOfTheSameRun(name, SUMMARY, seconds))
                || (simulatedWithoutLedger().contains(name) && isOfTheSameRun(name, CONFIG, 0));
    }

    /** Returns whether a file of a folder differs from its recorded checksum, if it has one. */
    public static boolean wasChanged(Path folder, String name) throws IOException {
        Provenance provenance = new Provenance(folder);
        return provenance.ledger.containsKey(name) && !provenance.isOurs(name);
    }

    /** Returns the files that the folder's summary.json lists. */
    List<String> summarised() {
        return Documents.list(summary.get("files")).stream()
                .map(Object::toString)
                .filter(name -> name.matches("\\w[\\w.-]*"))
                .toList();
    }

    /**
     * Returns the list of checksums for the folder as it will be after the commit.
     *
     * @param staged the temporary location of each new file, by name
     * @param removed the names of the files that will be deleted
     */
    String ledger(Map<String, Path> staged, Collection<String> removed) throws IOException {
        Map<String, String> entries = new TreeMap<>(ledger);
        entries.keySet().removeIf(name -> removed.contains(name) || !Files.exists(folder.resolve(name)));
        for (String name : simulatedWithoutLedger()) {
            if (!staged.containsKey(name) && isOurs(name)) {
                entries.put(name, fingerprint(folder.resolve(name)));
            }
        }
        for (Map.Entry<String, Path> file : staged.entrySet()) {
            if (!List.of(CONFIG, SUMMARY).contains(file.getKey())) {
                entries.put(file.getKey(), fingerprint(file.getValue()));
            }
        }
        return entries.entrySet().stream()
                .map(entry -> "#   " + entry.getKey() + " " + entry.getValue() + "\n")
                .collect(Collectors.joining("", LEDGER, ""));
    }

    private List<String> simulatedWithoutLedger() {
        if (!config.startsWith(Configuration.GENERATED + " 1.0.0.")) {
            return List.of();
        }
        List<String> names = new ArrayList<>(SIMULATED
                .matcher(config)
                .results()
                .map(line -> line.group(1) + ".npy")
                .toList());
        if (!names.isEmpty() && holdsTheSameTraces(folder.resolve("pressure.hdf5"), folder.resolve(names.get(0)))) {
            names.add("pressure.hdf5");
        }
        return names;
    }

    /** Release 1.0.0 did not list the IPASC copy of a simulation, so it is recognised by its content. */
    private static boolean holdsTheSameTraces(Path ipasc, Path array) {
        if (!Files.exists(ipasc)) {
            return false;
        }
        try (ArrayFile copy = ArrayFile.open(ipasc);
                ArrayFile original = ArrayFile.open(array)) {
            StoredArray traces = Ipasc.of(copy).data();
            return traces.size() == original.get("").size()
                    && Arrays.equals(
                            traces.read().values(), original.get("").read().values());
        } catch (IllegalArgumentException unreadable) {
            return false;
        }
    }

    /**
     * A file belongs to a run if it was modified while that run lasted. A file that the user has moved in may be older.
     */
    private boolean isOfTheSameRun(String name, String record, double seconds) throws IOException {
        Duration age = Duration.between(
                Files.getLastModifiedTime(folder.resolve(name)).toInstant(),
                Files.getLastModifiedTime(folder.resolve(record)).toInstant());
        return age.compareTo(COPYING.negated()) > 0 && age.compareTo(COPYING.plusSeconds((long) seconds)) < 0;
    }

    /** Returns the summary, or nothing if it is not Carleman's. */
    private Map<String, Object> readSummary() {
        try {
            Map<String, Object> read = Files.isRegularFile(folder.resolve(SUMMARY))
                    ? Documents.readJson(folder.resolve(SUMMARY))
                    : Map.of();
            return read.keySet().containsAll(List.of("status", "warnings", "files", "version", "format"))
                    ? read
                    : Map.of();
        } catch (IOException notOurs) {
            return Map.of();
        }
    }

    private String text(String name) {
        try {
            return TextFile.read(folder.resolve(name), LARGEST_TEXT);
        } catch (IllegalArgumentException absentOrNotText) {
            return "";
        }
    }

    private static String fingerprint(Path file) throws IOException {
        try (CheckedInputStream in = new CheckedInputStream(Files.newInputStream(file), new CRC32())) {
            long size = in.transferTo(OutputStream.nullOutputStream());
            return size + " "
                    + HexFormat.of().toHexDigits((int) in.getChecksum().getValue());
        }
    }
}
