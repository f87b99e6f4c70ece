package carleman.io.internal.verasonics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import carleman.io.internal.ArrayFile;
import carleman.io.internal.NdArray;
import carleman.numerics.internal.Tensors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Workspaces with a probe of four elements at 5 MHz. Each sample of a buffer is 1000 times its frame, plus 100 times its
 * channel, plus its row, all counted from 0.
 */
class VerasonicsTest {
    private static final int ROWS = 10;

    @TempDir
    Path folder;

    private final Map<String, Object> variables = new LinkedHashMap<>();

    @BeforeEach
    void describeTheProbe() {
        variables.put("Trans/frequency", 5);
        variables.put("Trans/units", "mm");
        variables.put("Trans/ElementPos", array(at -> at[1] == 0 ? 0.6 * at[0] : 0, 4, 5));
        variables.put("Resource/Parameters/speedOfSound", 1500);
        buffer(1, 1, 4, 1);
    }

    private static NdArray array(ToDoubleFunction<int[]> value, int... shape) {
        return new NdArray(
                shape,
                IntStream.range(0, Tensors.size(shape))
                        .mapToDouble(i -> value.applyAsDouble(Tensors.indices(i, shape)))
                        .toArray());
    }

    private void buffer(int number, int acquisitions, int channels, int frames) {
        variables.put(
                "RcvData{" + number + "}",
                array(at -> at[0] + 100 * at[1] + 1000 * at[2], ROWS * acquisitions + 3, channels, frames));
    }

    /** Adds an entry of Receive, and an event that uses it with a TX. TX(1) transmits, and TX(2) does not. */
    private void receive(int entry, int acquisition, int tx, Map<String, Object> fields) {
        Map<String, Object> all = new LinkedHashMap<>(Map.of(
                "decimSampleRate", 20, "startSample", (acquisition - 1) * ROWS + 1, "endSample", acquisition * ROWS));
        all.putAll(fields);
        all.forEach((name, value) -> variables.put("Receive(" + entry + ")/" + name, value));
        variables.put("Event(" + entry + ")/rcv", entry);
        variables.put("Event(" + entry + ")/tx", tx);
        variables.put("TX(1)/Apod", NdArray.vector(0, 1, 1, 0));
        variables.put("TX(2)/Apod", NdArray.vector(0, 0, 0, 0));
    }

    /** Saves the variables as Octave's text, and reads them. */
    private Verasonics open(Integer... entries) throws IOException {
        StringBuilder text = new StringBuilder();
        variables.forEach((name, value) -> {
            text.append("# name: " + name + "\n# type: ");
            if (value instanceof NdArray array) {
                text.append("matrix\n# ndims: " + array.rank() + "\n"
                        + Arrays.toString(array.shape()).replaceAll("[^\\d ]", "") + "\n");
                Arrays.stream(array.transposed().values()).forEach(each -> text.append(each + "\n"));
            } else {
                text.append((value instanceof String ? "string\n" : "scalar\n") + value + "\n");
            }
        });
        try (ArrayFile file = ArrayFile.open(Files.writeString(folder.resolve("scan.mat"), text))) {
            return new Verasonics(file, List.of(entries));
        }
    }

    /** Returns the first sample of each trace of each pulse. */
    private static double[] firstSamples(Verasonics scan) {
        NdArray traces = scan.traces().read();
        return Tensors.columns(traces.values(), traces.shape()[3], 0, 1);
    }

    @Test
    void eachAcquisitionWithoutATransmitIsAFrame() throws IOException {
        buffer(1, 3, 4, 1);
        receive(1, 1, 1, Map.of("decimSampleRate", 10));
        receive(2, 2, 2, Map.of());
        receive(3, 3, 0, Map.of());
        Verasonics scan = open();
        assertThat(scan.traces().shape()).containsExactly(1, 2, 4, ROWS);
        assertThat(firstSamples(scan)).containsExactly(10, 110, 210, 310, 20, 120, 220, 320);
        assertThat(scan.rate()).isEqualTo(2e7);
        assertThat(scan.warnings()).isEmpty();
        assertThat(firstSamples(open(1))).containsExactly(0, 100, 200, 300);
        assertThat(open(1, 2).warnings()).singleElement().asString().contains("Receive(2)", "left out");
    }

    @Test
    void anAcquisitionThatMayBeUltrasoundCausesAWarningUnlessItIsNamed() throws IOException {
        buffer(1, 2, 4, 1);
        receive(1, 1, 1, Map.of());
        receive(2, 2, 1, Map.of());
        assertThat(open().warnings()).singleElement().asString().contains("follows a transmit", "Receive(1)");
        variables.keySet().removeIf(name -> name.startsWith("Event"));
        assertThat(open().warnings()).singleElement().asString().contains("lacks Event", Verasonics.NAME_ENTRIES);
        assertThat(open(2).warnings()).isEmpty();
    }

    @Test
    void theLasersBufferIsReadFromItsOldestFrame() throws IOException {
        buffer(2, 1, 4, 3);
        receive(1, 1, 1, Map.of("decimSampleRate", 10));
        for (int frame = 1; frame <= 3; frame++) {
            receive(1 + frame, 1, 2, Map.of("bufnum", 2, "framenum", frame));
        }
        assertThat(open().warnings()).singleElement().asString().contains("stored order");
        variables.put("Resource/RcvBuffer(1)/lastFrame", 1);
        variables.put("Resource/RcvBuffer(2)/lastFrame", 2);
        assertThat(Tensors.columns(firstSamples(open()), 4, 0, 1)).containsExactly(2000, 0, 1000);
        assertThat(open().rate()).isEqualTo(2e7);
        variables.remove("RcvData{2}");
        assertThatThrownBy(this::open).hasMessageContainingAll("scan.mat", "RcvData{2}", "Receive(2)");
    }

    @Test
    void framesOfUltrasoundBetweenThoseOfTheLaserAreLeftOut() throws IOException {
        buffer(1, 1, 4, 4);
        for (int frame = 1; frame <= 4; frame++) {
            receive(frame, 1, 2 - frame % 2, Map.of("framenum", frame));
        }
        variables.put("RcvLastFrame", 2);
        assertThat(Tensors.columns(firstSamples(open()), 4, 0, 1)).containsExactly(3000, 1000);
    }

    @ParameterizedTest
    @CsvSource({"mm, 1", "wavelengths, 0.3", "'', 1", "'', 0.3"})
    void lengthsHaveTheUnitOfTransAndTheLensIsPassedOnce(String units, double millimetres) throws IOException {
        variables.put("Trans/units", units);
        variables.put("Trans/spacing", 2);
        variables.put("Trans/ElementPos", array(at -> at[1] == 0 ? 0.6 * at[0] / millimetres : 0, 4, 5));
        variables.put("Trans/lensCorrection", 0.9 / millimetres);
        receive(1, 1, 2, Map.of("startDepth", 4));
        assertThat(open().positions()[3]).containsExactly(new double[] {1.8e-3, 0, 0}, within(1e-15));
        assertThat(open().startTime()).isCloseTo(1.6e-6 - 0.6e-6, within(1e-18));
    }

    @Test
    void elementsAreFoundAmongMoreChannels() throws IOException {
        buffer(1, 1, 8, 1);
        receive(1, 1, 2, Map.of("Apod", NdArray.vector(1, 0, 1, 1)));
        assertThatThrownBy(this::open).hasMessageContainingAll("scan.mat", "4 elements", "8 channels");
        variables.put("Trans/ConnectorES", NdArray.vector(1, 2, 3, 4));
        assertThat(open().warnings()).singleElement().asString().contains("adapter");
        variables.put("UTA/TransConnector", NdArray.vector(8, 7, 6, 5));
        assertThat(firstSamples(open())).containsExactly(700, 500, 400);
        variables.put("Trans/Connector", NdArray.vector(3, 4, 6, 5));
        assertThat(firstSamples(open())).containsExactly(200, 500, 400);
        assertThat(open().positions()[1][0]).isCloseTo(1.2e-3, within(1e-15));
        variables.put("Trans/Connector", NdArray.vector(3, 4, 3, 5));
        assertThatThrownBy(this::open).hasMessageContaining("several elements to one channel");
    }

    @Test
    void theAperturesOfAMultiplexerAreJoinedAndTheirOverlapIsAveraged() throws IOException {
        buffer(1, 2, 3, 1);
        variables.put("Trans/HVMux/Aperture", new NdArray(new int[] {4, 2}, new double[] {1, 0, 2, 2, 3, 3, 0, 1}));
        receive(1, 1, 2, Map.of("aperture", 1, "Apod", NdArray.vector(1, 1, 1)));
        receive(2, 2, 2, Map.of("aperture", 2, "Apod", NdArray.vector(0, 1, 1)));
        assertThat(firstSamples(open())).containsExactly(0, 100, 205, 10);
    }

    @Test
    void acquisitionsThatAccumulateAreOneFrame() throws IOException {
        receive(1, 1, 2, Map.of());
        receive(2, 1, 2, Map.of("mode", 1));
        assertThat(firstSamples(open())).containsExactly(0, 100, 200, 300);
    }

    /** A pulse at 5 MHz, by the index of its samples at 20 MHz. Its spectrum lies within the narrowest mode's band. */
    private static double pulse(int sample) {
        return Math.cos(Math.PI / 2 * sample + 0.7) * Math.exp(-Math.pow((sample - 101.3) / 18, 2));
    }

    /** Of each period of the full record, the samples 0 and {@code second} are stored. */
    @ParameterizedTest
    @CsvSource({
        "custom, 2, 1, decimSampleRate, 20",
        "BS100BW, 4, 1, decimSampleRate, 20",
        "BS50BW, 8, 1, decimSampleRate, 20",
        "BS67BW, 6, 3, decimSampleRate, 6.666666666666667",
        "'', 4, 1, samplesPerWave, 2",
        "'', 2, 1, samplesPerWave, 4"
    })
    void everySampleModeGivesTheFullRecord(String mode, int period, int second, String field, double value)
            throws IOException {
        variables.put("RcvData{1}", array(at -> pulse(at[0] / 2 * period + at[0] % 2 * second), 2 * 240 / period, 4));
        variables.put("Receive/sampleMode", mode);
        variables.put("Receive/" + field, value);
        assertFullRecord(open(), VerasonicsTest::pulse);
    }

    @Test
    void anInterleavedPairIsOneRecordThatStartsOneSampleEarly() throws IOException {
        // The wave of the first acquisition starts one sample late.
        variables.put("RcvData{1}", array(at -> pulse(2 * (at[0] % 120) - (at[0] < 120 ? 1 : 0)), 240, 4));
        receive(1, 1, 2, Map.of("sampleMode", "NS200BWI", "endSample", 120));
        assertThatThrownBy(this::open).hasMessageContaining("second acquisition");
        receive(2, 2, 2, Map.of("sampleMode", "NS200BWI", "startSample", 121, "endSample", 240));
        assertFullRecord(open(), sample -> pulse(sample - 1));
        assertThat(open().startTime()).isCloseTo(-5e-8, within(1e-20));
    }

    private static void assertFullRecord(Verasonics scan, IntToDoubleFunction expected) {
        assertThat(scan.rate()).isCloseTo(2e7, within(1e-3));
        assertThat(scan.traces().shape()).containsExactly(1, 1, 4, 240);
        assertThat(Arrays.copyOf(scan.traces().read().values(), 240))
                .containsExactly(IntStream.range(0, 240).mapToDouble(expected).toArray(), within(1e-4));
    }

    @Test
    void rowsBeyondTheBufferAndUnknownModesAreRefused() {
        receive(1, 2, 2, Map.of());
        assertThatThrownBy(this::open).hasMessageContainingAll("scan.mat", "Receive(1)", "13 rows");
        receive(1, 1, 2, Map.of("sampleMode", "BS25BW"));
        assertThatThrownBy(this::open).hasMessageContainingAll("scan.mat", "BS25BW");
    }
}
