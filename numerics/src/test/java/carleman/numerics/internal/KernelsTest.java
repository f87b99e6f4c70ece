package carleman.numerics.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class KernelsTest {
    private final SplittableRandom random = new SplittableRandom(7);

    static Stream<Kernels> kernels() {
        return Stream.of(new Kernels(), Kernels.FASTEST);
    }

    private double[] values(int count) {
        return random.doubles(count, -1, 1).toArray();
    }

    @ParameterizedTest
    @MethodSource("kernels")
    void multipliesBlocksOfAnyShape(Kernels kernels) {
        MatrixProduct product = new MatrixProduct(kernels);
        for (int trial = 0; trial < 40; trial++) {
            int rows = random.nextInt(1, 14);
            int columns = random.nextInt(1, 60);
            int depth = random.nextInt(1, trial % 8 == 0 ? 450 : 20);
            boolean transposed = random.nextBoolean();
            double[] a = values(3 + rows * (depth + 2));
            double[] b = values(1 + depth * columns);
            double[] c = values(2 + rows * (columns + 1));
            double[] expected = c.clone();
            for (int i = 0; i < rows * columns; i++) {
                for (int k = 0; k < depth; k++) {
                    int j = i % columns;
                    expected[2 + i / columns * (columns + 1) + j] += a[3 + i / columns * (depth + 2) + k]
                            * b[1 + (transposed ? j * depth + k : k * columns + j)];
                }
            }
            product.add(
                    rows,
                    columns,
                    depth,
                    a,
                    3,
                    depth + 2,
                    b,
                    1,
                    transposed ? 1 : columns,
                    transposed ? depth : 1,
                    c,
                    2,
                    columns + 1);
            assertThat(c).containsExactly(expected, within(1e-12));
        }
    }

    /** The direction after a first turn is M⁻¹r, so a descent of length 1 along it must cancel r. */
    @ParameterizedTest
    @MethodSource("kernels")
    void invertsTheBlockOfAMode(Kernels kernels) {
        Coupling coupling = Coupling.of(random.doubles(21, 0, 400).toArray(), values(21), values(21));
        ModeRow row = new ModeRow(coupling, 8, 57, 0.5, 3);
        double[] r = values(8 + coupling.size());
        double[] p = new double[r.length];
        double[] x = new double[r.length];
        // The fluxes add 2 × (1² + 0.5²) to the block, and the ridge the rest of γ.
        row.touch(1, 0, 0.5, 0);
        double[][] sides = new double[2][coupling.size()];
        double product = kernels.descend(coupling, row, 0, 2, r, p, sides);
        double energy = kernels.turn(coupling, row, 0, 0, x, r, p, sides);
        for (double[] side : sides) {
            energy += 2 * kernels.dot(side.length, side, 0, side, 0);
        }
        assertThat(energy).isCloseTo(product, withinPercentage(1e-8));
        assertThat(kernels.dot(coupling.size(), r, 8, p, 8)).isCloseTo(product, withinPercentage(1e-8));
        kernels.descend(coupling, row, 1, 2, r, p, sides);
        assertThat(Arrays.copyOfRange(r, 8, r.length)).containsExactly(new double[coupling.size()], within(1e-11));
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 7, 49, 50, 333, 1500})
    void gaussRulesIntegrateTheirHighestDegree(int count) {
        for (Quadrature rule : List.of(Quadrature.gauss(count, 0, 1), Quadrature.lobatto(count, 0, 1))) {
            double sum = IntStream.range(0, rule.size())
                    .mapToDouble(i -> rule.weights()[i] * Math.pow(rule.nodes()[i], 2 * count - 1))
                    .sum();
            assertThat(sum).isCloseTo(0.5 / count, withinPercentage(1e-7));
        }
    }

    /** These terms cancel differently in every order, so an order that changed with compilation would show. */
    @Test
    void lanesAreSummedFromFirstToLastHoweverHotTheCode() {
        double[] terms = {1e16, 1, -1e16, 1, 3, 1e-3, 1e16, -1e16};
        double[] ones = DoubleStream.generate(() -> 1).limit(terms.length).toArray();
        double first = Kernels.FASTEST.dot(terms.length, terms, 0, ones, 0);
        assertThat(IntStream.range(0, 300_000)
                        .mapToDouble(call -> Kernels.FASTEST.dot(terms.length, terms, 0, ones, 0))
                        .distinct())
                .containsExactly(first);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-200, 1e-20, 1, 1e160, 1e300})
    void theNormNeitherOverflowsNorUnderflows(double size) {
        assertThat(Tensors.norm(new double[] {3 * size, -4 * size}) / size).isCloseTo(5, within(1e-14));
    }
}
