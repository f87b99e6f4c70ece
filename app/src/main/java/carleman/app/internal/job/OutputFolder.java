package carleman.app.internal.job;

import carleman.app.internal.config.BadInput;
import carleman.app.internal.config.Documents;
import carleman.app.internal.config.MemoryInput;
import carleman.io.internal.NdArray;
import carleman.io.internal.Npy;
import carleman.io.internal.Npz;
import carleman.io.internal.StoredArray;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Writes results atomically, and never over the user's files. They are first written to a hidden folder inside the
 * destination, and renamed into place when all are complete. summary.json is renamed last, so its presence shows that
 * the other files belong to it.
 */
public final class OutputFolder implements Output {
    private static final String STAGING = ".carleman-";
    static final int FORMAT = 1;

    private final JobRequest request;
    private final Path out;
    private final Set<String> claimed;
    private final boolean created;
    private final Path staging;
    private final Map<String, Path> staged = new LinkedHashMap<>();
    private final Map<String, StoredArray> archived = new LinkedHashMap<>();
    private final Thread cleaner = new Thread(this::discard);

    /** Reserves the names of the files that will be written. A job does this before it computes anything. */
    public OutputFolder(JobRequest request, Collection<String> names) throws IOException {
        List<String> all = Stream.concat(
                        names.stream(), request.config().inMemory().stream().map(MemoryInput::toString))
                .toList();
        requireFree(request, all);
        this.request = request;
        claimed = Set.copyOf(request.wanted(all));
        out = request.out();
        created = !Files.exists(out);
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

    /** Refuses to replace a folder or an input, and without {@code --force} any file that Carleman did not write. */
    public static void requireFree(JobRequest request, Collection<String> names) throws IOException {
        Path out = request.out();
        List<String> taken = request.wanted(names).stream()
                .filter(name -> Files.exists(out.resolve(name), LinkOption.NOFOLLOW_LINKS))
                .toList();
        if (taken.isEmpty()) {
            return;
        }
        Provenance provenance = new Provenance(out);
        List<String> theirs = new ArrayList<>();
        for (String name : taken) {
            Path target = out.resolve(name);
            boolean ours = provenance.isOurs(name);
            if (Files.isDirectory(target)
                    || isAny(target, request.config().inputs())
                    || (!ours && isAny(target, List.of(request.config().file())))) {
                throw new BadInput("--out " + out + ": the results would replace " + target + ", which is "
                        + (Files.isDirectory(target) ? "a folder" : "an input of this job")
                        + ". Choose another folder.");
            }
            if (!ours) {
                theirs.add(name);
            }
        }
        if (!theirs.isEmpty() && !request.force()) {
            throw new BadInput("--out " + out + ": the results would replace " + String.join(", ", theirs)
                    + " there, which Carleman did not write, or which " + (theirs.size() == 1 ? "was" : "were")
                    + " changed since. Choose another folder, or give --force.");
        }
    }

    /** Returns whether a file can be written without replacing one of the user's. */
    public static boolean isFree(JobRequest request, String name) throws IOException {
        try {
            requireFree(request, List.of(name));
            return true;
        } catch (BadInput taken) {
            return false;
        }
    }

    private static boolean isAny(Path target, Collection<Path> files) throws IOException {
        for (Path file : files) {
            if (Files.exists(file) && Files.exists(target) && Files.isSameFile(file, target)) {
                return true;
            }
        }
        return false;
    }

    /** Returns where to write a file of the results. */
    public Path file(String name) {
        if (!claimed.contains(name)) {
            throw new IllegalStateException(name + " was not claimed");
        }
        return staged.computeIfAbsent(name, staging::resolve);
    }

    @Override
    public void start(String name, int[] shape) throws IOException {
        Npy.start(file(name), shape);
    }

    @Override
    public void append(String name, double[] values) throws IOException {
        Npy.append(file(name), values);
    }

    @Override
    public StoredArray array(String name) {
        return read(file(name));
    }

    @Override
    public Map<String, StoredArray> arrays() {
        Set<String> inputs =
                request.config().inMemory().stream().map(MemoryInput::toString).collect(Collectors.toSet());
        Map<String, StoredArray> arrays = new LinkedHashMap<>();
        staged.keySet().stream()
                .filter(name -> name.endsWith(".npy") && !inputs.contains(name))
                .forEach(name -> arrays.put(Output.stem(name), read(out.resolve(name))));
        arrays.putAll(archived);
        return arrays;
    }

    private static StoredArray read(Path file) {
        try {
            return Npy.open(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Saves the inputs in memory that a written configuration names, so that it can be run again. */
    private void saveInputs(String yaml) throws IOException {
        for (MemoryInput input : request.config().inMemory()) {
            Optional<StoredArray> array = yaml.contains(input.toString()) ? input.saved() : Optional.empty();
            if (array.isPresent()) {
                try (OutputStream file = Files.newOutputStream(file(input.toString()))) {
                    Npy.write(file, array.get());
                }
            }
        }
    }

    /**
     * Puts the files in place with their configuration and a summary, and removes those of an earlier summary that are
     * now stale.
     */
    @Override
    public Map<String, Object> commit(String yaml, Map<String, Object> summary) throws IOException {
        saveInputs(yaml);
        Provenance earlier = new Provenance(out);
        List<String> stale = stale(earlier, earlier.summarised());
        write(Provenance.CONFIG, yaml + earlier.ledger(staged, stale));
        Map<String, Object> complete = Output.completed(summary, staged.keySet());
        write(Provenance.SUMMARY, Documents.json(complete));
        stale.add(0, Provenance.SUMMARY);
        replace(stale);
        return complete;
    }

    /** Puts the files in place with their configuration. */
    @Override
    public void commit(String yaml) throws IOException {
        saveInputs(yaml);
        Provenance earlier = new Provenance(out);
        List<String> stale = stale(earlier, new TreeSet<>(claimed));
        write(Provenance.CONFIG, yaml + earlier.ledger(staged, stale));
        replace(stale);
    }

    /** Returns those of some files that an earlier job wrote, and that this one neither replaces nor reads. */
    private List<String> stale(Provenance earlier, Collection<String> names) throws IOException {
        List<String> stale = new ArrayList<>();
        for (String name : names) {
            if (!staged.containsKey(name)
                    && !List.of(Provenance.CONFIG, Provenance.SUMMARY).contains(name)
                    && Files.exists(out.resolve(name))
                    && earlier.isOurs(name)
                    && !isAny(out.resolve(name), request.config().inputs())) {
                stale.add(name);
            }
        }
        return stale;
    }

    /** Puts the files in place. */
    public void commit() throws IOException {
        replace(List.of());
    }

    private synchronized void replace(List<String> stale) throws IOException {
        // The user may have saved a file there while the job ran.
        requireFree(request, staged.keySet());
        for (String name : stale) {
            Files.deleteIfExists(out.resolve(name));
        }
        for (Map.Entry<String, Path> file : staged.entrySet()) {
            Files.move(file.getValue(), out.resolve(file.getKey()), StandardCopyOption.ATOMIC_MOVE);
        }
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

    @Override
    public void write(String name, byte[] content) throws IOException {
        Files.write(file(name), content);
    }

    @Override
    public void write(String name, Map<String, NdArray> arrays) throws IOException {
        Npz.write(file(name), arrays);
        arrays.forEach((member, array) -> archived.put(Output.stem(name) + "/" + member, StoredArray.of(array)));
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
