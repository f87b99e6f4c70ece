package carleman.io.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import carleman.io.DataFiles;
import carleman.io.Scan;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A small scan in iThera's layout: two sweeps of two wavelengths, and a pulse left over. */
class MsotTest {
    private static final int SENSORS = 8;
    private static final int SAMPLES = 16;

    @TempDir
    Path folder;

    private static String description(String more) {
        String sensors = IntStream.range(0, SENSORS)
                .mapToObj(s -> "<PROJECTION><VALUE>" + 0.04 * Math.cos(s / 2.0) + "</VALUE><VALUE>"
                        + 0.04 * Math.sin(s / 2.0) + "</VALUE><VALUE>0</VALUE></PROJECTION>")
                .collect(Collectors.joining());
        String pulses = IntStream.rangeClosed(1, 5)
                .mapToObj(p -> "<DataModelScanFrame><Frame timestamp='" + (637371523560823431L + p * 1_000_001L)
                        + "'><WAVELENGTH>1</WAVELENGTH><POWER>" + p
                        + "</POWER></Frame></DataModelScanFrame>")
                .collect(Collectors.joining());
        return "<Scan><HARDWARE-DESC xmlns='Header_Schema'><SAMPLING-FREQUENCY>40</SAMPLING-FREQUENCY><FRAME-DESC>"
                + sensors
                + "</FRAME-DESC></HARDWARE-DESC><NUMBER-OF-FRAMES>6</NUMBER-OF-FRAMES><RECORDED-LENGTH>" + SAMPLES
                + "</RECORDED-LENGTH>"
                + "<WAVELENGTHS><WAVELENGTH>700</WAVELENGTH><WAVELENGTH>850</WAVELENGTH></WAVELENGTHS>" + pulses
                + "<ImpulseResponse>true</ImpulseResponse>" + more + "</Scan>";
    }

    private static byte[] response() {
        return ByteBuffer.allocate(24)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putDouble(1000.25)
                .putDouble(1)
                .putDouble(0.5)
                .array();
    }

    @BeforeEach
    void save() throws IOException {
        ByteBuffer traces = ByteBuffer.allocate(2 * 5 * SENSORS * SAMPLES).order(ByteOrder.LITTLE_ENDIAN);
        IntStream.range(0, 5 * SENSORS * SAMPLES).forEach(i -> traces.putShort((short) (40_000 + i)));
        Files.write(folder.resolve("Scan_1.bin"), traces.array());
        Files.write(folder.resolve("Scan_1.irf"), response());
        Files.writeString(folder.resolve("Scan_1.msot"), description(""));
    }

    @Test
    void aFolderGivesItsFramesWithTheirLight() {
        try (Scan scan = Scan.open(folder)) {
            assertThat(scan.frames()).isEqualTo(4);
            assertThat(scan.wavelength(3)).hasValue(850e-9);
            assertThat(scan.energy(2)).hasValue(3);
            assertThat(scan.frame(3).pressure().trace(1)[2]).isEqualTo(40_000 + (3 * SENSORS + 1) * SAMPLES + 2);
            assertThat(scan.frame(0).time().step()).isCloseTo(2.5e-8, within(1e-20));
            assertThat(scan.frame(0).pressure().sensors().position(0)).containsExactly(0.04, 0);
            assertThat(scan.conditioning().removesOffsets(3)).isTrue();
            assertThat(scan.warnings()).isEmpty();
        }
        assertThat(DataFiles.readTable(folder, "timestamps")[1]).containsExactly(0.2000002, 0.3000003);
    }

    @Test
    void theResponseMayBeInTheDescriptionOrMissing() throws IOException {
        Files.delete(folder.resolve("Scan_1.irf"));
        try (Scan scan = Scan.open(folder.resolve("Scan_1.msot"))) {
            assertThat(scan.warnings()).singleElement().asString().contains("no impulse response");
        }
        Files.writeString(
                folder.resolve("Scan_1.msot"),
                description(
                        "<ImpulseResponse>" + Base64.getEncoder().encodeToString(response()) + "</ImpulseResponse>"));
        assertThat(DataFiles.readTable(folder, "impulse_response")[0]).containsExactly(0.25, 1, 0.5);
    }

    @ParameterizedTest
    @CsvSource({"'', 3", "<POWER>NaN</POWER>, 3", "<POWER>0</POWER>, 3", "<POWER>7</POWER>, 7"})
    void theCorrectionFactorIsTheEnergyUnlessThereIsAPower(String power, double energy) throws IOException {
        Files.writeString(
                folder.resolve("Scan_1.msot"),
                description("").replace("POWER", "OverallCorrectionFactor").replace("</Frame>", power + "</Frame>"));
        try (Scan scan = Scan.open(folder)) {
            assertThat(scan.energy(2)).hasValue(energy);
            assertThat(scan.warnings()).isEmpty();
        }
    }

    @Test
    void noEntityIsResolved() throws IOException {
        Path other = Files.writeString(folder.resolve("other.txt"), "40");
        Files.writeString(
                folder.resolve("Scan_1.msot"),
                "<!DOCTYPE Scan [<!ENTITY rate SYSTEM '" + other.toUri() + "'>]>"
                        + description("").replace(">40<", ">&rate;<"));
        assertThatThrownBy(() -> Scan.open(folder)).hasMessageContainingAll("Scan_1.msot", "DOCTYPE");
    }

    @ParameterizedTest
    @CsvSource({"msot, 100", "bin, 20", "irf, 20"})
    void damagedFilesGiveArraysOrARefusal(String ending, int least) throws IOException {
        Path file = folder.resolve("Scan_1." + ending);
        assertThat(Damage.refusals(Files.readAllBytes(file), file, folder, 200)).isBetween(least, 199);
    }
}
