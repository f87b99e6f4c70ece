package carleman.io.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import carleman.forward.Box;
import carleman.forward.Image;
import carleman.io.DataFiles;
import java.awt.image.BufferedImage;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ArrayFileTest {
    private static final NdArray SAMPLE = new NdArray(
            new int[] {3, 5, 4},
            IntStream.range(0, 60).mapToDouble(i -> i * i - 7.5).toArray());

    @TempDir
    Path folder;

    private Path saved(String format) throws IOException {
        Path file = folder.resolve("sample." + format);
        switch (format) {
            case "npy" -> Npy.write(file, SAMPLE);
            case "h5" -> Hdf5.write(file, Map.of("group/values", SAMPLE));
            case "tif" -> DataFiles.writeImage(file, SAMPLE.toImage(Box.of(0, 1, 0, 2, 0, 3)));
            case "mat" -> Matlab.write(file, Map.of("values", SAMPLE));
            case "csv" -> Files.writeString(file, "title\na;b;c\n1,5;2;3\n4;5e-3;6\n7;8;9\n");
            case "png" -> ImageIO.write(new BufferedImage(9, 7, BufferedImage.TYPE_INT_RGB), "png", file.toFile());
            default -> {
                try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
                    zip.putNextEntry(new ZipEntry("values.npy"));
                    Files.copy(saved("npy"), zip);
                }
            }
        }
        return file;
    }

    @ParameterizedTest
    @ValueSource(strings = {"npy", "npz", "h5", "mat"})
    void readsEveryBlockOfWhatItWrote(String format) throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        try (ArrayFile file = ArrayFile.open(saved(format))) {
            assertThat(file.get("").read().values()).isEqualTo(SAMPLE.values());
            for (int trial = 0; trial < 50; trial++) {
                int[] offset = Arrays.stream(SAMPLE.shape())
                        .map(n -> random.nextBoolean() ? 0 : random.nextInt(n))
                        .toArray();
                int[] extent = IntStream.range(0, 3)
                        .map(a -> 1 + random.nextInt(SAMPLE.shape()[a] - offset[a]))
                        .toArray();
                assertThat(file.get("").read(offset, extent).values())
                        .isEqualTo(SAMPLE.slice(offset, extent).values());
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"npy", "npz", "h5", "mat", "csv", "png", "tif"})
    void damagedFilesGiveAnArrayOrARefusalThatNamesThem(String format) throws IOException {
        Path file = saved(format);
        assertThat(Damage.refusals(Files.readAllBytes(file), file, file, 300)).isBetween(50, 299);
    }

    @ParameterizedTest
    @ValueSource(strings = {"npy", "npz", "h5", "mat", "png", "tif"})
    void refusesATruncatedFile(String format) throws IOException {
        byte[] whole = Files.readAllBytes(saved(format));
        Path file = Files.write(folder.resolve("cut." + format), Arrays.copyOf(whole, whole.length - 24));
        assertThatThrownBy(() -> array(file)).hasMessageContaining("truncated or damaged");
    }

    @Test
    void refusesAHeaderThatPromisesTooMuch() throws IOException {
        Path file = folder.resolve("huge.npy");
        Npy.start(file, new int[] {100_000, 100_000, 100_000});
        assertThatThrownBy(() -> ArrayFile.open(file)).hasMessageContaining("promises 8000000000000000 bytes");
    }

    @ParameterizedTest
    @ValueSource(strings = {"png", "bmp", "tiff"})
    void aPictureStandsUpright(String format) throws IOException {
        BufferedImage picture = new BufferedImage(3, 2, BufferedImage.TYPE_BYTE_GRAY);
        picture.getRaster().setSample(2, 0, 0, 51);
        Path file = folder.resolve("picture." + format);
        ImageIO.write(picture, format, file.toFile());
        assertThat(array(file).toImage(Box.of(0, 1, 0, 1)).at(2, 1)).isCloseTo(0.2, within(1e-12));
    }

    @Test
    void aTiffKeepsAVolumeInSinglePrecision() throws IOException {
        Image volume = SAMPLE.toImage(Box.of(0, 1, 0, 2, 0, 3));
        Tiff.write(folder.resolve("a.tif"), volume.grid(), 1, frame -> NdArray.of(volume), "mm", 1e-3);
        assertThat(array(folder.resolve("a.tif")).values()).isEqualTo(SAMPLE.values());
    }

    static NdArray array(Path file) {
        try (ArrayFile arrays = ArrayFile.open(file)) {
            return arrays.get("").read();
        }
    }

    /** A file that has no name while it is read cannot be left behind, however the program is stopped. */
    @Test
    @DisabledOnOs(OS.WINDOWS)
    void anArchiveIsUnpackedIntoNoVisibleFile() throws IOException {
        Supplier<List<String>> temporary = () -> List.of(new File(System.getProperty("java.io.tmpdir"))
                .list((parent, name) -> name.matches("carleman-.*\\.npy")));
        List<String> before = temporary.get();
        try (ArrayFile file = ArrayFile.open(saved("npz"))) {
            assertThat(file.get("").read().values()).isEqualTo(SAMPLE.values());
            assertThat(temporary.get()).isSubsetOf(before);
        }
    }

    @ParameterizedTest
    @CsvSource({"a.mat, Octave-1-L, -v7", "a.h5, version https://git-lfs, git lfs pull", "a.tdms, TDSm, npTDMS"})
    void aForeignFormatIsNamedAndNotCalledDamaged(String name, String start, String mend) throws IOException {
        Path file = Files.writeString(folder.resolve(name), start + "\0".repeat(200));
        assertThatThrownBy(() -> ArrayFile.open(file))
                .hasMessageContainingAll(name, mend)
                .hasMessageNotContaining("damaged");
    }

    @Test
    void aDamagedVariableBlocksNoOther() throws IOException {
        Path path = folder.resolve("two.mat");
        Matlab.write(path, new TreeMap<>(Map.of("a", SAMPLE, "b", SAMPLE)));
        byte[] bytes = Files.readAllBytes(path);
        // The first extent of the first variable.
        bytes[160]++;
        try (ArrayFile file = ArrayFile.open(Files.write(path, bytes))) {
            assertThat(file.get("b").read().values()).isEqualTo(SAMPLE.values());
            assertThatThrownBy(() -> file.get("a")).hasMessageContainingAll("two.mat", "damaged");
        }
    }
}
