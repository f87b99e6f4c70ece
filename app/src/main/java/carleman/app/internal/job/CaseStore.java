package carleman.app.internal.job;

import carleman.app.internal.config.Configuration;
import carleman.app.internal.config.Documents;
import carleman.app.internal.config.InputPaths;
import carleman.app.internal.config.MemoryInput;
import carleman.io.internal.ArrayFile;
import carleman.io.internal.NdArray;
import carleman.io.internal.Npy;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.DigestInputStream;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Stores finished cases or frames on disk. Each is named by a digest of its settings, the content of its input files
 * and the release that defines its results, so a changed case is never mistaken for an old one.
 */
public final class CaseStore {
    private static final int FORMAT = 1;
    private static final List<String> EARLIER_RELEASES =
            List.of("1.0.0", "1.1.0", "1.2.0", "1.3.0", "1.4.0", "1.5.0", "1.6.0", "1.7.0");

    /**
     * The latest release that changed any result. It is part of every key, so what it and all later releases have
     * stored is reused. A release that changes results moves this one to {@link #EARLIER_RELEASES}, and takes its
     * place.
     */
    private static final String RESULTS_OF = "1.8.0";

    private final Path folder;
    private final Map<String, String> digests = new HashMap<>();

    public CaseStore(Path out) {
        this(out, "cases");
    }

    private CaseStore(Path out, String name) {
        folder = out.resolve(name);
    }

    /** Returns the store in which a run keeps its frames until it has written its results. */
    public static CaseStore ofUnfinishedRun(Path out) {
        return new CaseStore(out, ".unfinished");
    }

    /** Returns whether anything may have been stored. */
    public boolean exists() {
        return Files.exists(folder);
    }

    /** Deletes the stored results, and their folder unless it holds other files. */
    public void clear() {
        File[] files =
                folder.toFile().listFiles((parent, name) -> name.matches("[0-9a-f]{24}-\\d+\\.(npy|json|\\d+\\.part)"));
        for (File file : Objects.requireNonNullElse(files, new File[0])) {
            boolean unused = file.delete();
        }
        boolean unused = folder.toFile().delete();
    }

    /** Returns the name of a configuration's result. It does not depend on where the input files lie. */
    public String key(Configuration config) {
        return key(config, RESULTS_OF);
    }

    /**
     * Returns a sentence for each earlier release that has stored some of these results. Its files stay as they are.
     *
     * @param parts gives the names of a configuration's results from its key: that key, or one name for each frame
     */
    public List<String> storedByEarlierReleases(
            List<Configuration> configs, Function<String, Stream<String>> parts, String kind) {
        List<String> notes = new ArrayList<>();
        for (String release : EARLIER_RELEASES) {
            long count = configs.stream()
                    .flatMap(config -> parts.apply(key(config, release)))
                    .filter(name -> Files.exists(folder.resolve(name + ".json")))
                    .count();
            if (count > 0) {
                notes.add("Carleman " + release + " stored " + count + " of these " + kind
                        + ". They are recomputed, since results have been corrected; its files in " + folder
                        + " stay as they are.");
            }
        }
        return notes;
    }

    private String key(Configuration config, String version) {
        Map<String, String> contents = new HashMap<>();
        config.named()
                .forEach(input -> contents.put(
                        input,
                        InputPaths.filesOf(input).stream().map(this::digest).collect(Collectors.joining(" "))));
        config.inMemory().forEach(input -> contents.put(input.toString(), digest(input)));
        MessageDigest digest = sha256();
        digest.update((version + Documents.json(canonical(withoutPresentation(config.tree()), contents)))
                .getBytes(StandardCharsets.UTF_8));
        return HexFormat.of().formatHex(digest.digest(), 0, 12);
    }

    /**
     * A stored result does not depend on {@code output.report} or on the look of the pictures, so both can be changed
     * without computing. It does record the side of the probe.
     */
    private static Map<String, Object> withoutPresentation(Map<String, Object> tree) {
        Map<String, Object> output = Documents.map(tree.get("output"));
        if (output.remove("report") != null) {
            tree.compute("output", (name, old) -> output.isEmpty() ? null : output);
        }
        tree.compute("picture", (name, old) -> Documents.map(old).get("probe"));
        return tree;
    }

    private static Object canonical(Object node, Map<String, String> contents) {
        if (node instanceof Map<?, ?>) {
            Map<String, Object> sorted = new TreeMap<>(Documents.map(node));
            sorted.replaceAll((key, value) -> canonical(value, contents));
            return sorted;
        }
        return node instanceof List<?> list
                ? list.stream().map(item -> canonical(item, contents)).toList()
                : contents.getOrDefault(node.toString(), node.toString());
    }

    private String digest(Path file) {
        String state =
                file + " " + file.toFile().lastModified() + " " + file.toFile().length();
        return digests.computeIfAbsent(state, unused -> {
            try (DigestInputStream in = new DigestInputStream(Files.newInputStream(file), sha256())) {
                in.transferTo(OutputStream.nullOutputStream());
                return HexFormat.of().formatHex(in.getMessageDigest().digest());
            } catch (IOException missing) {
                return "unreadable " + file;
            }
        });
    }

    /** An array has the digest of the file that would hold it. Functions cannot be compared, so each gets its own. */
    private String digest(MemoryInput input) {
        return digests.computeIfAbsent(input.toString(), unused -> {
            if (!(input instanceof MemoryInput.Array array)) {
                return UUID.randomUUID().toString();
            }
            try (DigestOutputStream out = new DigestOutputStream(OutputStream.nullOutputStream(), sha256())) {
                Npy.write(out, array.values());
                return HexFormat.of().formatHex(out.getMessageDigest().digest());
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
    }

    private static MessageDigest sha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    /**
     * Stores a result. Its JSON file is renamed into place last, so an interrupted job leaves it either complete or
     * absent.
     */
    public void put(String key, Map<String, Object> facts, NdArray array) throws IOException {
        try {
            Files.createDirectories(folder);
        } catch (IOException e) {
            throw OutputFolder.unwritable(folder);
        }
        Path partial = folder.resolve(key + "." + ProcessHandle.current().pid() + ".part");
        // This removes the temporary file if the job is stopped or the disk fills before the rename.
        partial.toFile().deleteOnExit();
        Npy.write(partial, array);
        Files.move(partial, folder.resolve(key + ".npy"), StandardCopyOption.ATOMIC_MOVE);
        Files.writeString(partial, Documents.json(Documents.of("format", FORMAT, "facts", facts)));
        Files.move(partial, folder.resolve(key + ".json"), StandardCopyOption.ATOMIC_MOVE);
    }

    /** Returns the summary of a stored result. A damaged result counts as absent. */
    public Optional<Map<String, Object>> facts(String key) {
        try {
            Map<String, Object> stored = Documents.readJson(folder.resolve(key + ".json"));
            ArrayFile.open(folder.resolve(key + ".npy")).close();
            return Documents.number(stored.get("format")) == FORMAT
                    ? Optional.of(Documents.map(stored.get("facts")))
                    : Optional.empty();
        } catch (IOException | IllegalArgumentException absent) {
            return Optional.empty();
        }
    }

    public NdArray array(String key) {
        try (ArrayFile file = ArrayFile.open(folder.resolve(key + ".npy"))) {
            return file.get("").read();
        }
    }
}
