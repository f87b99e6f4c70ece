package carleman.io.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Two traces of 60 samples at 25 MHz from −0.2 µs, as oscilloscopes export them. */
class ScopeTablesTest {
    private static final int SAMPLES = 60;
    private static final double[] FIRST =
            IntStream.range(0, SAMPLES).mapToDouble(i -> i % 7 - 3.5).toArray();
    private static final double[] SECOND =
            IntStream.range(0, SAMPLES).mapToDouble(i -> i % 5 * 0.25).toArray();

    @TempDir
    Path folder;

    /** Fills a template for each row: $t is the time in seconds, $i the index, $a and $b the samples, and $m is $b in mV. */
    private static String rows(IntFunction<String> template) {
        return IntStream.range(0, SAMPLES)
                .mapToObj(i -> template.apply(i)
                        .replace("$t", BigDecimal.valueOf(4L * i - 20, 8).toPlainString())
                        .replace("$i", "" + i)
                        .replace("$a", "" + FIRST[i])
                        .replace("$b", "" + SECOND[i])
                        .replace("$m", "" + 1000 * SECOND[i]))
                .collect(Collectors.joining("\n", "", "\n"));
    }

    private Recording read(String text, String name) throws IOException {
        try (ArrayFile file = ArrayFile.open(Files.writeString(folder.resolve("scope.csv"), text))) {
            return file.recording(name);
        }
    }

    private static double[][] traces(Recording recording) {
        TimeBase times = recording.timeBase().orElseThrow();
        assertThat(times.step()).isCloseTo(4e-8, within(1e-18));
        assertThat(times.first()).isEqualTo(-5);
        assertThat(times.hasUnit() || times.heading() == TimeBase.Heading.TIME).isTrue();
        return recording.array().read().transposed().rows();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "Record Length,Analog:60~Source,CH1,CH2~Second,Volt,Volt| $t,$a,$b",
                "X,CH1,CH2,~Second,Volt,Volt,| $t,$a,$b,",
                "X(CH1),CH1,X(CH2),CH2~Second,Volt,Second,Volt| $t,$a,$t,$b",
                "in s,C1 in V,CH2 in V| $t,$a,$b",
                "X,CH1,CH2,START,INCREMENT~Counter,VOLT,VOLT,-2.00E-7,4.00E-8| $i,$a,$b",
                "Scan 3~X;CH1;CH2;Start;Increment~Sequence;Volt;Volt;-2,0E-7;4,0E-8| $i;$a;$b",
                "CH1(V),CH2(V),t0 = -2e-07s, tInc = 4e-08s,| $a,$b,,",
                "CH1V,CH2 (V),t0 =-0.2us,tInc = 40ns| $a,$b",
                "Time,CH1,CH2~(s),(V),(mV)~| $t,$a,$m"
            })
    void aHeaderGivesTheTimesAndTheUnits(String header, String row) throws IOException {
        assertThat(traces(read(header.replace('~', '\n') + "\n" + rows(i -> row), "")))
                .isDeepEqualTo(new double[][] {FIRST, SECOND});
    }

    @Test
    void eachBlockOfTektronixIsAChannel() throws IOException {
        String[] settings = {"Record Length,60,Points", "Sample Interval,4e-8,s", "Source,CH$n,"};
        IntFunction<String> setting = i -> i < settings.length ? settings[i] : ",,";
        String text = rows(i -> setting.apply(i).replace("$n", "1") + ",$t,$a,,"
                + setting.apply(i).replace("$n", "4") + ",$t,$b");
        assertThat(traces(read(text, ""))).isDeepEqualTo(new double[][] {FIRST, SECOND});
        assertThat(traces(read(text, "CH4"))).isDeepEqualTo(new double[][] {SECOND});
    }

    @Test
    void channelsWithTheirOwnTimesAreReadOnlyOneByOne() throws IOException {
        String text = "X(CH1),CH1,X(CH2),CH2\nSecond,Volt,Second,Volt\n" + rows(i -> "$i,$a,$t,$b");
        assertThat(traces(read(text, "CH2"))).isDeepEqualTo(new double[][] {SECOND});
        assertThatThrownBy(() -> read(text, "")).hasMessageContainingAll("scope.csv", "different times", "name");
    }

    @Test
    void eachSegmentOfLeCroyIsATrace() throws IOException {
        String header = """
                LECROYWR,1,Waveform
                Segments,2,SegmentSize,60
                Segment,TrigTime,TimeSinceSegment1
                #1,01-Jan-2024 10:00:00,0
                #2,01-Jan-2024 10:00:00,0.1
                Time,Ampl
                """;
        assertThat(traces(read(header + rows(i -> "$t,$a") + rows(i -> "$t,$b"), "")))
                .isDeepEqualTo(new double[][] {FIRST, SECOND});
        assertThatThrownBy(() -> read(header + rows(i -> "$t,$a"), ""))
                .hasMessageContainingAll("scope.csv", "2 segments of 60 samples");
    }

    @Test
    void aFewBlankRowsAtTheEndsRepeatTheNearestSamples() throws IOException {
        String header = "x-axis,1,2\nsecond,Volt,Volt\n";
        double[] expected = FIRST.clone();
        expected[0] = FIRST[2];
        expected[1] = FIRST[2];
        expected[59] = FIRST[58];
        assertThat(traces(read(header + rows(i -> i < 2 || i == 59 ? "$t,," : "$t,$a,$b"), ""))[0])
                .isEqualTo(expected);
        assertThatThrownBy(() -> read(header + rows(i -> i == 30 ? "$t,," : "$t,$a,$b"), ""))
                .hasMessageContaining("line 33");
        assertThatThrownBy(() -> read(header + rows(i -> i >= 30 ? "$t,," : "$t,$a,$b"), ""))
                .hasMessageContaining("line 33");
    }

    @ParameterizedTest
    @CsvSource({"(mV), ∞, 2.5", "(mV), -∞, -3.5", "(V), -Infinity, -3.5", "(V), inf, 2.5", "(Pa), inf, NaN"})
    void aSampleBeyondTheRangeIsClipped(String unit, String mark, double value) throws IOException {
        double[] expected = FIRST.clone();
        expected[0] = value;
        expected[9] = value;
        String text = "Time,Channel A\n(s)," + unit + "\n\n" + rows(i -> i == 0 || i == 9 ? "$t," + mark : "$t,$a");
        assertThat(traces(read(text, ""))[0]).isEqualTo(expected);
    }
}
