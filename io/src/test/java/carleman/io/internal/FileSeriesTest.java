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
}
