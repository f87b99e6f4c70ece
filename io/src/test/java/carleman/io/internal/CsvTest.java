package carleman.io.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CsvTest {
    @TempDir
    Path folder;

    private NdArray read(String text) throws IOException {
        return ArrayFileTest.array(Files.writeString(folder.resolve("table.csv"), text));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1.5,-2\n0.001,1234.5\n7,8\n",
                "\uFEFF1.5, -2\r\n\r\n1e-3, 1234.5\r\n7,8,\r\n,,\r\n",
                "Scan 3, left\nfirst;second\n1,5;−2\n0,001;1.234,5\n7;8",
                "sep=;\n1,5;-2\n1E-03;1234,5\n7;8",
                "# made by hand\n  1.5   -2\n  .001 1234.5\n 7 8",
                "1,5\t-2\n0,001\t1234,5\n7\t8",
                "\"1.5\",\"-2\"\n0.001,\"1,234.5\"\n+7,8",
                ",a,b\n0,1.5,-2\n1,0.001,1234.5\n2,7,8",
                "time (s),a,b\n0,1.5,-2\n0.1,0.001,1234.5\n0.2,7,8",
                "a,b,note\n1.5,-2,loose cable\n0.001,1234.5\n7,8,3",
                "Sample Interval,4e-8\n1.5,-2\n0.001,1234.5\n7,8",
                "Operator,3\nDepth,2.5\n1.5,-2\n0.001,1234.5\n7,8",
                "1.5,-2,first\n0.001,1234.5\n7,8",
                "name,a,b,time\nleft,1.5,-2,0\nmid,0.001,1234.5,0.1\nright,7,8,0.2",
                "id,y,x,note\n3,-2,1.5,ok\n1,1234.5,0.001,ok\n2,8,7,loose"
            })
    void readsATableHoweverItWasSaved(String text) throws IOException {
        NdArray table = read(text);
        assertThat(table.shape()).containsExactly(3, 2);
        assertThat(table.values()).containsExactly(1.5, -2, 0.001, 1234.5, 7, 8);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "1.5,2,3/4,5/6,7,8| line 2",
                "1.5,2,3/4,x,6| line 2 in column 2",
                "1.5,2o,3/4,5,6| line 1",
                "1,5/2,25| decimal",
                "1,5;2/3.25;4| mixes",
                "a,b| no rows",
                "ch1,ch2,ch3/1.5,2/3,4| no values in column 3, which is headed \"ch3\"",
                "1.5,,3/4,,6| no values in column 2",
                "left,0.5/0.1,0.4/0.2,0.3| \"left\" on line 1",
                "x,y/abc,0/0.1,0.4/0.2,0.3| \"abc\" on line 2",
                "x,y/none,none/0.1,0.4/0.2,0.3| \"none\" on line 2",
                "see,notes,0.5/0.1,0.4,0/0.2,0.3,0| \"see\" on line 1",
                "0.5,abc/0.1,0.4,0/0.2,0.3,0| line 1",
                "1.5,2,#N.A/3,4,#N.A| line 1 in column 3",
                "1.5,2/#NUM!,3/4,5| line 2 in column 1",
                "1.5,,3/4,5,6| line 1 in column 2"
            })
    void refusesWhatIsInDoubt(String text, String message) {
        assertThatThrownBy(() -> read(text.replace('/', '\n'))).hasMessageContainingAll("table.csv", message);
    }

    /** Each row is a template, in which T is the time in units of 10^−E s, I the index, and A and B the samples. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "time (us),ch0,ch1| T,A,B| 6",
                "t_ns;ch0;ch1;note| T;A;B;| 9",
                "ch0,ch1,Time [µs]| A,B,T| 6",
                "index,time/ms,ch0,ch1| I,T,A,B| 3",
                "''| T A B| 0",
                "# time_us ch0 ch1| T A B| 6",
                "Model,Scope~Record Length,20~Vertical Scale,0.1,0.2~~TIME,CH1,CH2| T,A,B| 0",
                "Time,Channel A,Channel B~(us),(mV),(mV)~| T,A,B| 6",
                "time (us),a,b~-,counts,a.u.| T,A,B| 6",
                "x-axis,1,2~second,Volt,Volt| T,A,B| 0",
                "X,CH1,CH2,Start,Increment,~Sequence,Volt,Volt,4.8e-7,4e-8| I,A,B,| 0"
            })
    void aColumnOfTimesGivesTheStepAndTheStart(String headings, String row, int exponent) throws IOException {
        String rows = IntStream.range(0, 20)
                .mapToObj(i -> row.replace("T", "" + (12 + i) * 4e-8 * Math.pow(10, exponent))
                        .replace("I", "" + i)
                        .replace("A", "" + i % 3)
                        .replace("B", "" + -i * i))
                .collect(Collectors.joining("\n"));
        Recording recording = recording(headings.replace('~', '\n') + "\n" + rows);
        assertThat(recording.array().shape()).containsExactly(20, 2);
        assertThat(recording.array().read().rows()[5]).containsExactly(2, -25);
        TimeBase timeBase = recording.timeBase().orElseThrow();
        assertThat(timeBase.step()).isCloseTo(4e-8, within(1e-20));
        assertThat(List.of(timeBase.first(), timeBase.axis(), timeBase.irregular()))
                .isEqualTo(List.of(12.0, 0, 0));
    }

    @Test
    void anUnknownSettingAboveTracesIsNoDamagedRow() throws IOException {
        assertThat(recording("Temperature,21.5\n0.5,3\n0.1,1\n0.4,4")
                        .array()
                        .read()
                        .values())
                .containsExactly(0.5, 3, 0.1, 1, 0.4, 4);
    }

    @Test
    void timesMayBeARowOrStandBesideSettings() throws IOException {
        Recording rows = recording("time (us),-0.5,0,0.5,1\nleft,3,1,4,1\nright,5,9,2,6");
        assertThat(rows.array().read().values()).containsExactly(3, 1, 4, 1, 5, 9, 2, 6);
        assertThat(rows.timeBase()).contains(new TimeBase(1, -1, 5e-7, TimeBase.Heading.UNIT, 0));
        Recording tektronix = recording("Record Length,4,,-0.5,3,\nSource,CH1,,0,1,\n,,,0.5,4,\n,,,1,1,");
        assertThat(tektronix.array().read().values()).containsExactly(3, 1, 4, 1);
        assertThat(tektronix.timeBase()).contains(new TimeBase(0, -1, 0.5, TimeBase.Heading.UNIT, 0));
    }

    @Test
    void aCountOfSamplesIsNoTimeColumnAndAMissingRowShows() throws IOException {
        assertThat(recording("time,a,b\n1,3,1\n2,4,1\n3,5,9").timeBase()).isEmpty();
        String rows = IntStream.range(0, 40)
                .filter(i -> i != 25)
                .mapToObj(i -> 0.1 * i + ",1,2")
                .collect(Collectors.joining("\n"));
        assertThat(recording("t,a,b\n" + rows).timeBase().orElseThrow().irregular())
                .isEqualTo(26);
    }

    private Recording recording(String text) throws IOException {
        try (ArrayFile file = ArrayFile.open(Files.writeString(folder.resolve("table.csv"), text))) {
            return file.recording("");
        }
    }

    @Test
    void headingsThatOnlyResembleTimesKeepTheirColumns() throws IOException {
        assertThat(recording("s5,t5,t6,T,sample 7\n1,0,1,3,1\n0,0,2,1,2\n1,1,3,4,3")
                        .array()
                        .shape())
                .containsExactly(3, 5);
        assertThat(recording("a;time\n1;0\n0;2\n1;1").array().shape()).containsExactly(3, 1);
    }
}
