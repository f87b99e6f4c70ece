package carleman.io.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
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
                "1.5,2/#NUM!,3/4,5| line 2 in column 1",
                "1.5,,3/4,5,6| line 1 in column 2"
            })
    void refusesWhatIsInDoubt(String text, String message) {
        assertThatThrownBy(() -> read(text.replace('/', '\n'))).hasMessageContainingAll("table.csv", message);
    }
}
