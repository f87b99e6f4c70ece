package carleman.io.internal;

import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.MatrixCache;
import carleman.numerics.internal.PackedMatrix;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Keeps the matrices of setups in a folder, for later runs. The first matrix of a setup is always computed, and a file
 * is used only if it holds the same one, bit for bit. A file that cannot be read or written is no error: the matrices
 * are then computed.
 */
public final class DiskMatrixCache extends MatrixCache {
    private static final String WHOLE = ".matrices";
    private static final String PARTIAL = ".matrices-part";

    /** An unfinished file of this age was left by a run that was killed. */
    private static final Duration ABANDONED = Duration.ofHours(1);

    private final Path folder;
    private final String program;
    private final long leastBytes;
    private final long mostBytes;

    /**
     * @param program differs between any two builds of the program
     * @param leastBytes smaller setups are not kept
     * @param mostBytes the room for all files. Those that were used longest ago are deleted first.
     */
    public DiskMatrixCache(Path folder, String program, long leastBytes, long mostBytes) {
        this.folder = folder;
        this.program = program;
        this.leastBytes = leastBytes;
        this.mostBytes = mostBytes;
    }

    @Override
    public List<PackedMatrix> get(String label, int count, IntFunction<Matrix> compute) {
        Matrix first = compute.apply(0);
        IntFunction<Matrix> all = index -> index == 0 ? first : compute.apply(index);
        long bytes = (long) Double.BYTES * count * first.values().length;
        if (bytes < leastBytes || bytes > mostBytes) {
            return super.get(label, count, all);
        }
        String name = UUID.nameUUIDFromBytes(
                        String.join(" ", program, label, "" + count, "" + Arrays.hashCode(first.values()))
                                .getBytes(StandardCharsets.UTF_8))
                .toString();
        return read(folder.resolve(name + WHOLE), count, first).orElseGet(() -> written(name, count, all));
    }

    private static Optional<List<PackedMatrix>> read(Path path, int count, Matrix first) {
        Map<Integer, PackedMatrix> matrices = new HashMap<>();
        try (MatrixFile file = new MatrixFile(path)) {
            while (matrices.size() < count) {
                MatrixFile.Entry entry = file.read();
                if (entry.number() == 0 && !Arrays.equals(entry.matrix().values(), first.values())) {
                    return Optional.empty();
                }
                matrices.put(entry.number(), new PackedMatrix(entry.matrix()));
            }
        } catch (IOException unusable) {
            return Optional.empty();
        }
        boolean unused = path.toFile().setLastModified(System.currentTimeMillis());
        return Optional.of(IntStream.range(0, count)
                .mapToObj(index -> Objects.requireNonNull(matrices.get(index)))
                .toList());
    }

    /**
     * Of several runs that need the same matrices at once, only the one that creates the unfinished file writes them.
     */
    private List<PackedMatrix> written(String name, int count, IntFunction<Matrix> compute) {
        Path partial = folder.resolve(name + PARTIAL);
        deleteOldFiles();
        MatrixFile file;
        try {
            Files.createDirectories(folder);
            file = new MatrixFile(partial, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
        } catch (IOException unwritable) {
            return super.get(name, count, compute);
        }
        partial.toFile().deleteOnExit();
        AtomicBoolean isWhole = new AtomicBoolean(true);
        List<PackedMatrix> matrices = super.get(name, count, index -> {
            Matrix matrix = compute.apply(index);
            try {
                file.write(new MatrixFile.Entry(index, matrix));
            } catch (IOException full) {
                isWhole.set(false);
            }
            return matrix;
        });
        try {
            file.close();
            if (isWhole.get()) {
                Files.move(partial, folder.resolve(name + WHOLE), StandardCopyOption.ATOMIC_MOVE);
            }
        } catch (IOException full) {
            isWhole.set(false);
        }
        if (!isWhole.get()) {
            boolean unused = partial.toFile().delete();
        }
        deleteOldFiles();
        return matrices;
    }

    private void deleteOldFiles() {
        Map<File, Long> times = new HashMap<>();
        for (File file : Objects.requireNonNullElse(folder.toFile().listFiles(), new File[0])) {
            if (file.getName().endsWith(WHOLE)) {
                times.put(file, file.lastModified());
            } else if (file.getName().endsWith(PARTIAL)
                    && System.currentTimeMillis() - file.lastModified() > ABANDONED.toMillis()) {
                boolean unused = file.delete();
            }
        }
        long bytes = 0;
        for (Map.Entry<File, Long> entry : times.entrySet().stream()
                .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
                .toList()) {
            bytes += entry.getKey().length();
            if (bytes > mostBytes) {
                boolean unused = entry.getKey().delete();
            }
        }
    }
}
