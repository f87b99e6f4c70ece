package carleman.numerics.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NonnegativeLeastSquaresTest {
    /** At the minimum the misfit is level along each positive unknown, and rises along each that is zero. */
    @ParameterizedTest
    @CsvSource({"1, 1", "2, 2", "2, 10", "3, 4", "6, 6", "8, 20"})
    void meetsTheConditionsOfAMinimum(int unknowns, int equations) {
        SplittableRandom random = new SplittableRandom(equations);
        double[][] columns = Stream.generate(() -> random.doubles(equations).toArray())
                .limit(unknowns)
                .map(column -> Tensors.scaled(1 / Tensors.norm(column), column))
                .toArray(double[][]::new);
        NonnegativeLeastSquares fit = new NonnegativeLeastSquares(columns);
        for (int trial = 0; trial < 200; trial++) {
            double[] residual = random.doubles(equations, -0.5, 1).toArray();
            double[] x = fit.solve(residual);
            IntStream.range(0, unknowns).forEach(k -> Tensors.add(-x[k], columns[k], residual));
            for (int k = 0; k < unknowns; k++) {
                assertThat(x[k]).isNotNegative();
                assertThat(Arrays.stream(Tensors.multiply(columns[k].clone(), residual))
                                .sum())
                        .isBetween(x[k] > 0 ? -1e-10 : -100, 1e-10);
            }
        }
    }
}
