package carleman.app.internal.job;

import carleman.app.internal.config.BadInput;
import carleman.app.internal.config.Configuration;
import carleman.app.internal.config.Documents;
import carleman.app.internal.config.Resources;
import carleman.io.internal.TextFile;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Makes results appear whole or not at all. Files are written to a hidden folder inside the destination, and renamed into
 * place only when all are complete; summary.json goes last, so that where it is present the others belong to it.
 */
public final class OutputFolder implements AutoCloseable {
    private static final String SUMMARY = "summary.json";
    private static final String STAGING = ".carleman-";

    private final Request request;
    private final Path out;
    private final boolean created;
    private final Path staging;
    private final Set<String> names = new LinkedHashSet<>();
    private final Thread cleaner = new Thread(this::discard);

    public OutputFolder(Request request) {
        this.request = request;
        out = request.out();
        created = !Files.exists(out);
        requireReplaceable("config.yaml");
        try {
            Files.createDirectories(out);
            try (Stream<Path> entries = Files.list(out)) {
                entries.filter(OutputFolder::isAbandoned).forEach(OutputFolder::delete);
            }
            staging = Files.createTempDirectory(
                    out, STAGING + ProcessHandle.current().pid() + "-");
        } catch (IOException e) {
            throw unwritable(out);
        }
        Runtime.getRuntime().addShutdownHook(cleaner);
    }

    public static BadInput unwritable(Path out) {
        return new BadInput(
                "--out " + out + ": cannot write into this folder. Name one that is, or can be made, writable.");
    }

    private static boolean isAbandoned(Path entry) {
        Matcher name = Pattern.compile(Pattern.quote(STAGING) + "(\\d{1,15})-\\d+")
                .matcher(String.valueOf(entry.getFileName()));
        return name.matches() && ProcessHandle.of(Long.parseLong(name.group(1))).isEmpty();
    }

    /** Refuses to replace an input, a folder, or a configuration that someone wrote by hand. */
    private void requireReplaceable(String name) {
        Path target = out.resolve(name);
        if (Files.exists(target)
                && (isInput(target)
                        || Files.isDirectory(target)
                        || (name.equals("config.yaml")
                                && !TextFile.read(target, Integer.MAX_VALUE).startsWith(Configuration.GENERATED)))) {
            throw new BadInput("--out " + out + ": the results would replace " + target
                    + ", which is yours. Choose another folder.");
        }
    }

    private boolean isInput(Path target) {
        try {
            for (Path input : request.config().inputs()) {
                if (Files.exists(input) && Files.isSameFile(input, target)) {
                    return true;
                }
            }
            return false;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Returns where to write a file of the results. */
    public Path file(String name) {
        requireReplaceable(name);
        names.add(name);
        return staging.resolve(name);
    }

    public void write(String name, byte[] content) throws IOException {
        Files.write(file(name), content);
    }

    public void write(String name, String content) throws IOException {
        write(name, content.getBytes(StandardCharsets.UTF_8));
    }

    /** Puts the files in place with a summary that lists them, and removes those of an earlier summary that are now stale. */
    public void commit(Map<String, Object> summary) throws IOException {
        Map<String, Object> complete = new LinkedHashMap<>(summary);
        complete.putAll(Documents.of("files", List.copyOf(names), "version", Resources.version(), "format", 1));
        write(SUMMARY, Documents.json(complete));
        List<Object> earlier = earlierFiles();
        Files.deleteIfExists(out.resolve(SUMMARY));
        for (Object name : earlier) {
            if (name.toString().matches("\\w[\\w.-]*") && !names.contains(name.toString())) {
                Path stale = out.resolve(name.toString());
                if (Files.isRegularFile(stale) && !isInput(stale)) {
                    Files.delete(stale);
                }
            }
        }
        commit();
    }

    /** Puts the files in place. */
    public synchronized void commit() throws IOException {
        for (String name : names) {
            Files.move(staging.resolve(name), out.resolve(name), StandardCopyOption.ATOMIC_MOVE);
        }
    }

    private List<Object> earlierFiles() {
        try {
            return Files.exists(out.resolve(SUMMARY))
                    ? Documents.list(Documents.readJson(out.resolve(SUMMARY)).get("files"))
                    : List.of();
        } catch (IOException notOurs) {
            return List.of();
        }
    }

    @Override
    public void close() {
        discard();
        Runtime.getRuntime().removeShutdownHook(cleaner);
    }

    private synchronized void discard() {
        delete(staging);
        if (created) {
            // This succeeds only if the folder is still empty.
            boolean unused = out.toFile().delete();
        }
    }

    private static void delete(Path folder) {
        for (File file : Objects.requireNonNullElse(folder.toFile().listFiles(), new File[0])) {
            boolean unused = file.delete();
        }
        boolean unused = folder.toFile().delete();
    }
}
