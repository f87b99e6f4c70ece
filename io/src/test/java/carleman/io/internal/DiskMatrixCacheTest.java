package carleman.io.internal;

import static org.assertj.core.api.Assertions.assertThat;

import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.MatrixCache;
import carleman.numerics.internal.PackedMatrix;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DiskMatrixCacheTest {
    private static final int COUNT = 5;
    private static final double[] VECTOR = {1, -2, 0.5};

    @TempDir
    Path folder;

    private static Matrix matrix(int index, double scale) {
        return Matrix.of(7 - index, VECTOR.length, (i, j) -> scale / (1 + index + i + 2 * j));
    }

    /** Checks the matrices that a cache gives, and returns how many of them it computed. */
    private static int computed(MatrixCache cache, String label, double scale) {
        AtomicInteger calls = new AtomicInteger();
        List<PackedMatrix> matrices = cache.get(label, COUNT, index -> {
            calls.incrementAndGet();
            return matrix(index, scale);
        });
        for (int index = 0; index < COUNT; index++) {
            assertThat(matrices.get(index).apply(VECTOR))
                    .containsExactly(new PackedMatrix(matrix(index, scale)).apply(VECTOR));
        }
        return calls.get();
    }

    private MatrixCache cache(String program) {
        return new DiskMatrixCache(folder, program, 0, 10_000);
    }

    @Test
    void aSetupIsReusedOnlyByTheSameProgramForTheSameLabelAndFirstMatrix() {
        assertThat(computed(cache("a"), "ring", 1)).isEqualTo(COUNT);
        assertThat(computed(cache("a"), "ring", 1)).isOne();
        assertThat(computed(cache("b"), "ring", 1)).isEqualTo(COUNT);
        assertThat(computed(cache("a"), "sphere", 1)).isEqualTo(COUNT);
        assertThat(computed(cache("a"), "ring", Math.nextUp(1.0))).isEqualTo(COUNT);
    }

    @Test
    void aDamagedFileIsReplaced() throws IOException {
        computed(cache("a"), "ring", 1);
        Path file = folder.toFile().listFiles()[0].toPath();
        Random random = new Random(1);
        for (int trial = 0; trial < 200; trial++) {
            byte[] bytes = Files.readAllBytes(file);
            int at = random.nextInt(bytes.length);
            bytes[at] ^= (byte) (1 << random.nextInt(Byte.SIZE));
            Files.write(file, trial % 4 == 0 ? Arrays.copyOf(bytes, at) : bytes);

            assertThat(computed(cache("a"), "ring", 1)).isEqualTo(COUNT);
            assertThat(computed(cache("a"), "ring", 1)).isOne();
        }
    }

    @Test
    void aFolderThatCannotBeMadeIsNoError() throws IOException {
        Path blocked = Files.createFile(folder.resolve("file")).resolve("cache");
        assertThat(computed(new DiskMatrixCache(blocked, "a", 0, 10_000), "ring", 1))
                .isEqualTo(COUNT);
    }

    @Test
    void theSetupThatWasUsedLongestAgoMakesRoom() throws IOException {
        Path other = Files.writeString(folder.resolve("other.txt"), "kept".repeat(1000));
        MatrixCache roomForTwo = new DiskMatrixCache(folder, "a", 0, 1500);
        computed(roomForTwo, "first", 1);
        computed(roomForTwo, "second", 1);
        for (File file : folder.toFile().listFiles()) {
            assertThat(file.setLastModified(1000)).isTrue();
        }
        computed(roomForTwo, "first", 1);
        computed(roomForTwo, "third", 1);

        assertThat(other).exists();
        assertThat(computed(roomForTwo, "first", 1)).isOne();
        assertThat(computed(roomForTwo, "third", 1)).isOne();
        assertThat(computed(roomForTwo, "second", 1)).isEqualTo(COUNT);
    }
}
