package carleman.io.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TiffPagesTest {
    @TempDir
    Path folder;

    /** Writes a row of two grey pixels, whose bits are given. */
    private Path tiff(int bits, int format, int meaning, int compression, long first, long second) throws IOException {
        int[][] tags = {
            {256, 2},
            {257, 1},
            {258, bits},
            {259, compression},
            {262, meaning},
            {273, 140},
            {277, 1},
            {278, 1},
            {279, bits / 4},
            {339, format}
        };
        ByteBuffer file = ByteBuffer.allocate(140 + 16).order(ByteOrder.LITTLE_ENDIAN);
        file.put(new byte[] {'I', 'I', 42, 0}).putInt(8).putShort((short) tags.length);
        for (int[] tag : tags) {
            file.putShort((short) tag[0]).putShort((short) 3).putInt(1).putInt(tag[1]);
        }
        return Files.write(
                folder.resolve("a.tif"),
                file.putLong(140, first).putLong(140 + bits / 8, second).array());
    }

    @ParameterizedTest
    @CsvSource({
        "32, 1, 1, 0xFFFFFFFF, 0x33333333, 1, 0.2",
        "16, 2, 1, 0x7FFF, 0x8001, 1, -1",
        "16, 3, 1, 0x3C00, 0xC100, 1, -2.5",
        "32, 3, 0, 0x40A00000, 0xBF000000, 5, -0.5",
        "64, 3, 1, 0x4014000000000000, 0, 5, 0",
        "8, 1, 0, 0, 204, 1, 0.2"
    })
    void samplesAreTakenAsTheyAreStored(
            int bits, int format, int meaning, long first, long second, double left, double right) throws IOException {
        assertThat(ArrayFileTest.array(tiff(bits, format, meaning, 1, first, second))
                        .values())
                .containsExactly(new double[] {left, right}, within(1e-12));
    }

    @Test
    void aCompressionThatIsNotSupportedIsNamed() throws IOException {
        Path file = tiff(8, 1, 1, 50000, 0, 0);
        assertThatThrownBy(() -> ArrayFile.open(file))
                .hasMessageContainingAll("Zstandard", "tiffcp")
                .hasMessageNotContaining("damaged");
    }
}
