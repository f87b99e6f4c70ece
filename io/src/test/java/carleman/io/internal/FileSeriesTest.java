package carleman.io.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FileSeriesTest {
    @TempDir
    Path folder;

    private void save(int number, double start, int samples) throws IOException {
        Files.writeString(
                folder.resolve("Tek" + number + ".CSV"),
                "TIME,CH1,CH2\n"
                        + IntStream.range(0, samples)
                                .mapToObj(i -> (start + 0.5 * i) + "," + i % 2 + "," + (number - i * i))
                                .collect(Collectors.joining("\n")));
    }

    private Recording series() {
        try (ArrayFile file = FileSeries.open(FileSeries.matching(folder, "*.csv"), ArrayFile::open, "ch2")) {
            return file.recording("");
        }
    }

    @BeforeEach
    void saveEleven() throws IOException {
        for (int number = 1; number <= 11; number++) {
            save(number, 1, 4);
        }
        Files.writeString(folder.resolve("._Tek1.CSV"), "left by macOS");
    }

    @Test
    void filesComeInNaturalOrderWithTheirTimes() {
        Recording series = series();
        assertThat(series.array().read(new int[] {0, 1}, new int[] {11, 1}).values())
                .containsExactly(IntStream.range(0, 11).asDoubleStream().toArray());
        assertThat(series.timeBase()).contains(new TimeBase(1, 2, 0.5, TimeBase.Heading.TIME, 0));
        assertThat(series.warnings()).isEmpty();
    }

    @Test
    void aMissingFileIsReported() throws IOException {
        Files.delete(folder.resolve("Tek7.CSV"));
        assertThat(series().warnings()).singleElement().asString().contains("Tek6.CSV to Tek8.CSV");
    }

    @ParameterizedTest
    @CsvSource({"1, 3, shape", "1.5, 4, other times"})
    void aFileThatDiffersIsRefusedByName(double start, int samples, String problem) throws IOException {
        save(9, start, samples);
        assertThatThrownBy(() -> series().array().read())
                .hasMessageContainingAll("Tek9.CSV", problem)
                .hasMessageNotContaining("damaged");
    }

    @ParameterizedTest
    @CsvSource({"V, mV, 1, 0.001", "mV, V, 0.001, 1", "mV, uV, 0.001, 1e-6", "mV, mV, 1, 1"})
    void filesKeepAUnitThatTheyShareAndAreOtherwiseConvertedToVolts(
            String unit, String ofLast, double factor, double forLast) throws IOException {
        for (int number = 1; number <= 11; number++) {
            Files.writeString(
                    folder.resolve("Tek" + number + ".CSV"),
                    "Time,CH2\n(us),(" + (number < 11 ? unit : ofLast) + ")\n\n0,1\n0.5,4\n1,2");
        }
        double[][] traces = series().array().read().rows();
        assertThat(traces[0]).containsExactly(factor, 4 * factor, 2 * factor);
        assertThat(traces[10]).containsExactly(forLast, 4 * forLast, 2 * forLast);
    }
}
