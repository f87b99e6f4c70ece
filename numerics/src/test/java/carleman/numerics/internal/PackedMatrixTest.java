package carleman.numerics.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PackedMatrixTest {
    @ParameterizedTest
    @CsvSource({"1, 1, 1", "24, 7, 4", "25, 60, 3", "70, 70, 131"})
    void equalsThePlainProductWithAndWithoutZeros(int rows, int columns, int count) {
        SplittableRandom random = new SplittableRandom(rows);
        double[] vectors = random.doubles((long) count * columns).toArray();
        for (int band : new int[] {0, 5, 100}) {
            Matrix matrix = Matrix.of(rows, columns, (i, j) -> Math.abs(i - j) < band ? random.nextDouble() : 0);
            assertThat(new PackedMatrix(matrix).apply(vectors))
                    .containsExactly(matrix.along(vectors, 1), within(1e-12));
        }
    }

    @Test
    void addsTheProductOfItsFirstRowsAndColumns() {
        Matrix.Entry entry = (i, j) -> Math.sin(i + 3 * j);
        double[] vectors = new SplittableRandom(1).doubles(7 * 9).toArray();
        double[] results = new double[1 + 6 * 27];
        Arrays.fill(results, 1);
        new PackedMatrix(Matrix.of(50, 20, entry)).add(6, 27, 9, vectors, 9, results, 1);
        double[] expected = Matrix.of(27, 9, entry).along(Arrays.copyOfRange(vectors, 9, vectors.length), 1);
        assertThat(Arrays.stream(results).skip(1).map(value -> value - 1).toArray())
                .containsExactly(expected, within(1e-12));
    }
}
