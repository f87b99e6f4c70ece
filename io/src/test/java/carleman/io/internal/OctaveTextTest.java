package carleman.io.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OctaveTextTest {
    /** With ; for the end of a line. */
    private static final String WORKSPACE = String.join(
                    ";",
                    "# name: p;# type: matrix;# rows: 2;# columns: 3; 1 2 3; 4 5 -Inf;",
                    "# name: q;# type: int16 matrix;# ndims: 3; 1 2 2;1;2;3;4;",
                    "# name: z;# type: complex scalar;(1,2);",
                    "# name: c;# type: cell;# rows: 1;# columns: 2",
                    "# name: <cell-element>;# type: string;# elements: 1;# length: 2;hi;",
                    "# name: <cell-element>;# type: double_range;# base, limit, increment;0 1 0.5;",
                    "# name: s;# type: struct;# ndims: 2; 1 2;# length: 1;# name: dt;# type: cell;# rows: 1;# columns: 2",
                    "# name: <cell-element>;# type: scalar;7;# name: <cell-element>;# type: scalar;8;",
                    "# name: t;# type: scalar struct;# ndims: 2; 1 1;# length: 1;# name: dx;# type: global scalar;9;")
            .replace(';', '\n');

    @TempDir
    Path folder;

    @Test
    void readsMatricesCellsAndStructures() throws IOException {
        try (ArrayFile file = ArrayFile.open(Files.writeString(folder.resolve("a.mat"), WORKSPACE))) {
            assertThat(file.get("p").read().rows()[1]).containsExactly(4, 5, Double.NEGATIVE_INFINITY);
            assertThat(file.get("q").read().values()).containsExactly(1, 3, 2, 4);
            assertThat(file.get("c{1, 2}").read().values()).containsExactly(0, 0.5, 1);
            assertThat(file.get("s(2).dt").read().values()).containsExactly(8);
            assertThat(file.get("t.dx").read().values()).containsExactly(9);
            assertThat(file.notes()).containsEntry("c{1}", "hi");
            assertThatThrownBy(() -> file.get("z")).hasMessageContaining("is complex");
        }
    }

    @Test
    void aMatrixThatIsCutShortIsRefused() throws IOException {
        Path file = Files.writeString(folder.resolve("a.mat"), WORKSPACE.substring(0, WORKSPACE.indexOf("-Inf")));
        assertThatThrownBy(() -> ArrayFileTest.array(file))
                .hasMessageContainingAll("truncated or damaged", "(2, 3)", "5 values");
    }

    @Test
    void damagedFilesGiveArraysOrARefusal() throws IOException {
        Path file = folder.resolve("a.mat");
        assertThat(Damage.refusals(WORKSPACE.getBytes(StandardCharsets.UTF_8), file, file, 300))
                .isBetween(20, 299);
    }
}
