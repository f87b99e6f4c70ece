package carleman.numerics.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class LeastSquaresSolverTest {
    private static LinearOperator operator(Matrix matrix) {
        return new LinearOperator() {
            @Override
            public double[] apply(double[] x) {
                return matrix.along(x, 1);
            }

            @Override
            public double[] adjoint(double[] y) {
                return matrix.transposed().along(y, 1);
            }
        };
    }

    private static LinearOperator identity(int size) {
        return operator(Matrix.of(size, size, (i, j) -> i == j ? 1 : 0));
    }

    static Stream<LeastSquaresSolver> solvers() {
        return Stream.of(new CrossValidatedCgls(17, new int[] {6}, 1, false), new Fista(600, new int[] {6}, false, 0));
    }

    @ParameterizedTest
    @MethodSource("solvers")
    void solvesAConsistentSystemOnItsSupport(LeastSquaresSolver solver) {
        LinearOperator a = operator(
                new Matrix(15, 6, new SplittableRandom(4).doubles(90, -1, 1).toArray()));
        double[] x = {2, -1, 0, 0.5, 3, 0};
        List<Double> misfits = new ArrayList<>();
        assertThat(solver.solve(a, a.apply(x), new double[] {1, 1, 0, 1, 1, 0}, misfits::add))
                .containsExactly(x, within(1e-8));
        assertThat(misfits.get(misfits.size() - 1)).isLessThan(1e-8);
    }

    @Test
    void conjugateGradientsStopAtWhatCannotBeFitted() {
        List<Double> misfits = new ArrayList<>();
        double[] mean = new CrossValidatedCgls(17, new int[] {1}, 1, false)
                .solve(operator(Matrix.of(2, 1, (i, j) -> 1)), new double[] {1, 7}, new double[] {1}, misfits::add);
        assertThat(mean).containsExactly(new double[] {4}, within(1e-14));
        assertThat(misfits).hasSize(1);
        assertThat(misfits.get(0)).isCloseTo(0.6, within(1e-14));
    }

    @Test
    void theSignConstraintClipsAndTheTotalVariationLowersAStep() {
        double[] all = {1, 1, 1, 1};
        assertThat(new Fista(100, new int[] {4}, true, 0)
                        .solve(identity(4), new double[] {2, -1, 0.5, -3}, all, misfit -> {}))
                .containsExactly(new double[] {2, 0, 0.5, 0}, within(1e-9));
        // Each level of two points moves by half the weight.
        assertThat(new Fista(100, new int[] {4}, false, 0.2)
                        .solve(identity(4), new double[] {0, 0, 1, 1}, all, misfit -> {}))
                .containsExactly(new double[] {0.1, 0.1, 0.9, 0.9}, within(1e-6));
    }

    /** Channels of 4 values each see 200 unknowns, of which a few neighbours are not zero. */
    private static double error(boolean reweighted, double noise, int channels, List<Double> misfits) {
        SplittableRandom random = new SplittableRandom(7);
        LinearOperator a = operator(new Matrix(
                4 * channels, 200, random.doubles(800L * channels, -1, 1).toArray()));
        double[] x = IntStream.range(0, 200)
                .mapToDouble(i -> -Math.exp(-Math.pow((i - 70) / 4.0, 2)))
                .toArray();
        double[] b = Tensors.sum(
                a.apply(x), noise, random.doubles(4L * channels, -1, 1).toArray());
        double[] free = DoubleStream.generate(() -> 1).limit(200).toArray();
        double[] found =
                new CrossValidatedCgls(60, new int[] {200}, channels, reweighted).solve(a, b, free, misfits::add);
        return Tensors.norm(Tensors.sum(found, -1, x)) / Tensors.norm(x);
    }

    @Test
    void reweightingFindsACompactSolutionOfTooFewEquations() {
        assertThat(error(false, 0, 24, new ArrayList<>())).isGreaterThan(0.6);
        assertThat(error(true, 0, 24, new ArrayList<>())).isLessThan(0.2);
    }

    /** With about as many equations as unknowns, the least-squares solution is mostly amplified noise. */
    @Test
    void validationStopsBeforeTheNoiseIsFitted() {
        List<Double> misfits = new ArrayList<>();
        assertThat(error(false, 0.5, 52, misfits)).isLessThan(0.5);
        assertThat(misfits).hasSizeLessThan(25);
    }
}
