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
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RawLayoutTest {
    private static final int TRACES = 40;
    private static final int SAMPLES = 301;
    private static final ElementType INT16 = ElementType.named("int16", ByteOrder.LITTLE_ENDIAN);

    @TempDir
    Path folder;

    /** Returns a pulse that arrives a little differently at each sensor, with noise, as whole numbers. */
    private static double[] traces(double level) {
        SplittableRandom random = new SplittableRandom(1);
        return IntStream.range(0, TRACES * SAMPLES)
                .mapToDouble(i -> {
                    int sensor = i / SAMPLES;
                    double t = (i % SAMPLES - 150 - 30 * Math.sin(sensor / 3.0)) / 8;
                    return (double) Math.round(level + 3000 * t * Math.exp(-t * t) + random.nextDouble(-5, 5));
                })
                .toArray();
    }

    @ParameterizedTest
    @CsvSource({
        "int16, true, 0, 0",
        "int16, false, 64, 0",
        "uint16, false, 16, 32768",
        "int32, true, 8, 0",
        "float32, false, 0, 0",
        "float64, true, 24, 0"
    })
    void isGuessedAndRead(String name, boolean big, int header, double level) throws IOException {
        ElementType type = ElementType.named(name, big ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        ByteBuffer bytes = ByteBuffer.allocate(header + TRACES * SAMPLES * type.width())
                .order(type.order())
                .position(header);
        for (double value : traces(level)) {
            switch (name) {
                case "float64" -> bytes.putDouble(value);
                case "float32" -> bytes.putFloat((float) value);
                case "int32" -> bytes.putInt((int) value);
                default -> bytes.putShort((short) (int) value);
            }
        }
        Path file = Files.write(folder.resolve("scan.dat"), bytes.array());
        assertThatThrownBy(() -> ArrayFile.open(file)).hasMessageContainingAll("raw binary", "type: int16");
        assertThat(RawLayout.guess(file)).contains(new RawLayout(type, TRACES, SAMPLES, header));
        try (ArrayFile raw = ArrayFormats.raw(file, type, new int[] {-1, SAMPLES}, header)) {
            assertThat(raw.get("").read().values()).isEqualTo(traces(level));
        }
        assertThatThrownBy(() -> ArrayFormats.raw(file, type, new int[] {1 << 30, 1 << 30}, 0))
                .hasMessageContainingAll("scan.dat", "holds " + bytes.capacity() + " bytes");
    }

    @ParameterizedTest
    @CsvSource({"text, 602", "text, 2048", "numbers, 1024", "zeros, 602", "random, 700"})
    void aHeaderThatIsLongerThanATraceIsNotCountedAsOne(String kind, int length) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(length + 2 * TRACES * SAMPLES).order(ByteOrder.LITTLE_ENDIAN);
        switch (kind) {
            case "text" ->
                bytes.put(("rate=40e6\nchannels=40" + " ".repeat(length - 21)).getBytes(StandardCharsets.US_ASCII));
            case "numbers" -> bytes.putInt(TRACES).putInt(SAMPLES).putDouble(4e7);
            case "random" -> new SplittableRandom(2).ints(length / 4).forEach(bytes::putInt);
            default -> bytes.clear();
        }
        assertThat(guess(bytes.position(length), traces(0))).isEqualTo(new RawLayout(INT16, TRACES, SAMPLES, length));
    }

    @Test
    void aDeadFirstChannelIsNoHeader() throws IOException {
        double[] traces = traces(0);
        Arrays.fill(traces, 0, SAMPLES, 0);
        assertThat(guess(ByteBuffer.allocate(2 * traces.length).order(ByteOrder.LITTLE_ENDIAN), traces))
                .isEqualTo(new RawLayout(INT16, TRACES, SAMPLES, 0));
    }

    private RawLayout guess(ByteBuffer header, double[] traces) throws IOException {
        Arrays.stream(traces).forEach(value -> header.putShort((short) (int) value));
        byte[] bytes = new byte[header.capacity()];
        header.get(0, bytes);
        return RawLayout.guess(Files.write(folder.resolve("scan.dat"), bytes)).orElseThrow();
    }

    @Test
    void noiseHasNone() throws IOException {
        byte[] noise = new byte[20_000];
        new SplittableRandom(1).nextBytes(noise);
        assertThat(RawLayout.guess(Files.write(folder.resolve("noise.dat"), noise)))
                .isEmpty();
    }
}
