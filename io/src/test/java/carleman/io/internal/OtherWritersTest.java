package carleman.io.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Seeded random files of h5py and SciPy, against what those read back. -Dseed and -Dfiles try others. */
class OtherWritersTest {
    private static final int FILES = Integer.getInteger("files", 24);

    @TempDir
    static Path folder;

    @BeforeAll
    static void write() throws Exception {
        String python = System.getProperty("python", "");
        Assumptions.assumeFalse(python.isEmpty(), "needs -Dpython=PATH, with NumPy, SciPy and h5py");
        Process script = new ProcessBuilder(
                        python,
                        "src/test/python/random_files.py",
                        folder.toString(),
                        System.getProperty("seed", "1"),
                        "" + FILES)
                .redirectErrorStream(true)
                .start();
        String printed = new String(script.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(script.waitFor()).as(printed).isZero();
    }

    static Stream<String> files() {
        return Stream.concat(
                IntStream.range(0, FILES).mapToObj(n -> n + ".h5"), Stream.of("v4.mat", "v5.mat", "v7.mat", "v73.mat"));
    }

    @ParameterizedTest
    @MethodSource("files")
    void everyArrayAndRandomBlocksOfItAreTheSame(String name) {
        SplittableRandom random = new SplittableRandom(1);
        try (ArrayFile file = ArrayFile.open(folder.resolve(name));
                ArrayFile expected = ArrayFile.open(folder.resolve(name.replaceAll("\\..*", ".npz")))) {
            assertThat(expected.arrays()).hasSizeGreaterThan(1).allSatisfy((key, array) -> {
                NdArray whole = array.read();
                assertThat(file.get(key).shape()).isEqualTo(whole.shape());
                assertThat(file.get(key).read().values()).isEqualTo(whole.values());
                int[] offset = Arrays.stream(whole.shape()).map(random::nextInt).toArray();
                int[] extent = IntStream.range(0, whole.rank())
                        .map(a -> 1 + random.nextInt(whole.shape()[a] - offset[a]))
                        .toArray();
                assertThat(file.get(key).read(offset, extent).values())
                        .isEqualTo(whole.slice(offset, extent).values());
            });
        }
    }

    @ParameterizedTest
    @CsvSource({
        "1.h5, virtual, virtual dataset",
        "1.h5, outside, another file",
        "1.h5, complex, is complex",
        "1.h5, nowhere, link to /missing",
        "1.h5, regions, not supported",
        "v4.mat, sparse, full()",
        "v7.mat, mask, full()",
        "v7.mat, z, is complex",
        "v73.mat, 'c{3,1}', Name one of"
    })
    void whatCannotBeReadIsNamedAndNotCalledDamaged(String name, String array, String reason) {
        try (ArrayFile file = ArrayFile.open(folder.resolve(name))) {
            assertThatThrownBy(() -> file.get(array))
                    .hasMessageContainingAll(name, reason)
                    .hasMessageNotContaining("damaged");
        }
    }

    @Test
    void anArrayIsReadUnderEachOfItsHardLinksAndCountsOnce() {
        try (ArrayFile file = ArrayFile.open(folder.resolve("links.h5"))) {
            for (String name : List.of("scan/p", "alias/p", "")) {
                assertThat(file.get(name).read().values()).containsExactly(0, 1, 2, 3, 4, 5);
            }
            assertThatThrownBy(() -> file.get("scan/root/scan/p")).hasMessageContaining("is another name of /.");
        }
    }

    @Test
    void attributesAndTextsAreNoted() {
        try (ArrayFile hdf5 = ArrayFile.open(folder.resolve("1.h5"));
                ArrayFile old = ArrayFile.open(folder.resolve("v7.mat"));
                ArrayFile latest = ArrayFile.open(folder.resolve("v73.mat"))) {
            assertThat(hdf5.notes()).containsEntry("@fs", "4.0E7").containsEntry("text", "None");
            assertThat(old.notes()).containsEntry("s(2)/note", "ok");
            assertThat(latest.notes()).containsEntry("s(2)/note", "ok");
        }
    }

    @Test
    void damagedFilesGiveArraysOrAClearErrorInLittleTimeAndMemory() throws Exception {
        List<Path> files = Stream.of("1.h5", "2.h5", "3.h5", "oldest.h5", "v4.mat", "v5.mat", "v7.mat", "v73.mat")
                .map(folder::resolve)
                .toList();
        assertThat(DamageTrials.refusedShare(100, files)).isBetween(0.3, 0.95);
    }

    @Test
    void anIndexOfChunksThatPointsToItselfIsCalledDamaged() throws IOException {
        byte[] bytes = Files.readAllBytes(folder.resolve("oldest.h5"));
        // The root of the index of scan/p has the type 1 and the level 1. Its keys take 32 bytes.
        int root = new String(bytes, StandardCharsets.ISO_8859_1).indexOf("TREE\1\1");
        ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).putLong(root + 24 + 40 + 32, root);
        try (ArrayFile file = ArrayFile.open(Files.write(folder.resolve("cycle.h5"), bytes))) {
            assertThatThrownBy(() -> file.get("scan/p").read()).hasMessageContainingAll("cycle.h5", "damaged", "twice");
            assertThat(file.get("scan/q").read().shape()).containsExactly(4, 6);
        }
    }
}
