package carleman.solver.internal.spectral;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import carleman.numerics.internal.Quadrature;
import carleman.numerics.internal.Tensors;
import carleman.solver.Convergence;
import carleman.solver.internal.Contraction;
import carleman.solver.internal.MinimiserOutput;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class SpectralTest {
    private static final double[] NONE = new double[0];

    @ParameterizedTest
    @CsvSource({"24, 1", "25, 0.4", "80, 1"})
    void anAxisHasTheSpectrumOfAString(int degree, double halfWidth) {
        double[] eigenvalues = new SpectralAxis(degree, halfWidth).eigenvalues().clone();
        Arrays.sort(eigenvalues);
        for (int k = 1; k <= degree / 5; k++) {
            assertThat(eigenvalues[k - 1])
                    .isCloseTo(Math.pow(k * Math.PI / (2 * halfWidth), 2), withinPercentage(1e-7));
        }
    }

    @Test
    void anAxisProjectsAndEvaluatesAPolynomialExactly() {
        SpectralAxis axis = new SpectralAxis(9, 0.5);
        DoubleUnaryOperator polynomial = x -> (0.25 - x * x) * (1 + 3 * x + 50 * Math.pow(x, 7));
        Quadrature rule = Quadrature.gauss(12, -0.5, 0.5);
        double[] weighted =
                Tensors.multiply(Arrays.stream(rule.nodes()).map(polynomial).toArray(), rule.weights());
        double[] modes = axis.projectionKernel(rule.nodes()).along(weighted, 1);
        assertThat(axis.at(new double[] {-0.7, -0.31, 0.2}).along(modes, 1))
                .containsExactly(
                        new double[] {0, polynomial.applyAsDouble(-0.31), polynomial.applyAsDouble(0.2)},
                        within(1e-12));
    }

    static Stream<Arguments> systems() {
        return Stream.of(
                Arguments.of("square", new Manufactured(16, 1, 1), false, false),
                Arguments.of("odd and tall, in several slabs", new Manufactured(85, 0.4, 1), false, false),
                Arguments.of("a cuboid", new Manufactured(14, 1, 0.8, 0.5), false, false),
                Arguments.of("σ varies", new Manufactured(17, 1, 0.7), true, false),
                Arguments.of("weighted", new Manufactured(16, 1, 0.7), false, true),
                Arguments.of("both, in 3-D", new Manufactured(13, 0.6, 0.7, 1), true, true));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("systems")
    void theMinimiserIsTheSolutionOfConsistentData(String name, Manufactured system, boolean varies, boolean weighted) {
        double[] sigma =
                varies ? Tensors.sample(system.box.nodes(), p -> 1 + 0.2 * Math.cos(2 * p[0] + p[1]), false) : NONE;
        double[] weight = weighted ? Tensors.sample(system.box.nodes(), p -> Math.exp(p[1]), false) : NONE;
        SpectralMinimiser minimiser = new SpectralMinimiser(
                new Functional(system.box, system.coupling, LowerOrderTerms.of(sigma), weight, 3, 0));
        minimiser.load(system.data());
        double[] w = new double[system.box.size()];
        system.box.toModes(system.forcing(sigma), minimiser.forcing(), w.clone());
        minimiser.minimise(w, 1e-10, 0);
        assertThat(minimiser.converged()).isTrue();
        assertThat(system.error(w)).as(name).isLessThan(1e-7);
        assertThat(minimiser.neumannMisfit(w)).isLessThan(1e-7);
    }

    @Test
    void aSpeedThatVariesInOnePlaceIsSolvedThere() {
        Manufactured system = new Manufactured(21, 1, 0.7);
        double[] sigma = Tensors.sample(
                system.box.nodes(), p -> 1 + Math.max(0, 0.2 - Math.pow(p[0] - 0.3, 2) - 3 * p[1] * p[1]), false);
        LowerOrderTerms terms = LowerOrderTerms.of(sigma);
        assertThat(NodeSubgrid.of(system.box, terms).size()).isLessThan(system.box.size() / 4);
        SpectralMinimiser minimiser =
                new SpectralMinimiser(new Functional(system.box, system.coupling, terms, NONE, 3, 0));
        minimiser.load(system.data());
        double[] w = new double[system.box.size()];
        system.box.toModes(system.forcing(sigma), minimiser.forcing(), w.clone());
        minimiser.minimise(w, 1e-10, 0);
        assertThat(system.error(w)).isLessThan(1e-7);
    }

    static Stream<Arguments> lowMemorySystems() {
        return Stream.of(
                Arguments.of(new Manufactured(16, 1, 1), 1, 1),
                Arguments.of(new Manufactured(131, 1, 0.2), 0.01, 1e60),
                Arguments.of(new Manufactured(23, 0.5, 1), 100, 1e-60),
                Arguments.of(new Manufactured(13, 1, 0.8, 0.5), 3, 1));
    }

    /** Without their forcing the data fit no W, so this compares the two functionals and not just their zeros. */
    @ParameterizedTest
    @MethodSource("lowMemorySystems")
    void theLowMemoryMinimiserFindsTheSameMinimum(Manufactured system, double rho, double size) {
        SystemData data = system.data();
        Stream.of(data.dirichlet(), data.neumann())
                .flatMap(Arrays::stream)
                .forEach(side -> Tensors.scale(side, 0, side.length, size));
        Functional functional = new Functional(system.box, system.coupling, LowerOrderTerms.of(NONE), NONE, rho, 1e-6);
        double[] probe = new SplittableRandom(1).doubles(system.coupling.size()).toArray();
        SpectralMinimiser whole = new SpectralMinimiser(functional);
        whole.load(data);
        MinimiserOutput expected = whole.minimum(whole.solveLinear(1e-9), probe);
        LowMemoryMinimiser minimiser = new LowMemoryMinimiser(functional, probe);
        MinimiserOutput lowMemory = minimiser.solve(data, 1e-6);
        assertThat(lowMemory.converged())
                .as("after %d steps, and %d in double precision", lowMemory.steps(), expected.steps())
                .isTrue();
        assertThat(Tensors.norm(Tensors.sum(lowMemory.combination(), -1, expected.combination())))
                .isLessThan(1e-4 * Tensors.norm(expected.combination()));
        assertThat(lowMemory.neumannMisfit()).isCloseTo(expected.neumannMisfit(), within(1e-4));
        assertThat(minimiser.solve(data, 1e-6).combination()).isEqualTo(lowMemory.combination());
    }

    @Test
    void theFixedPointOfPhiSolvesANonlinearSystem() {
        Manufactured system = new Manufactured(18, 1, 0.6);
        double[] linear = system.forcing(NONE);
        double[] w = system.exact(-1);
        double[] wy = system.exact(1);
        Forcing forcing = new Forcing() {
            @Override
            public boolean usesValues() {
                return true;
            }

            @Override
            public boolean usesSlope(int axis) {
                return axis == 1;
            }

            @Override
            public void evaluate(double[] values, double[][] slopes, double[] result) {
                Arrays.setAll(result, i -> linear[i] + values[i] * slopes[1][i] - w[i] * wy[i]);
            }
        };
        SpectralMinimiser minimiser = new SpectralMinimiser(
                new Functional(system.box, system.coupling, LowerOrderTerms.of(NONE), NONE, 1, 0));
        minimiser.load(system.data());
        Contraction.FixedPoint point = new Contraction(1e-9, 0, 60, true, 60)
                .solve(new SpectralPhi(minimiser, system.data(), forcing, 1e-11), change -> {});
        assertThat(point.convergence().status()).isEqualTo(Convergence.Status.CONVERGED);
        assertThat(system.error(point.values())).isLessThan(1e-7);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e152, 1e160, Double.NaN})
    void anOverflowIsNotConvergence(double size) {
        Manufactured system = new Manufactured(12, 1, 1);
        SystemData data = system.data();
        Tensors.scale(data.dirichlet()[0], 0, data.dirichlet()[0].length, size);
        Functional functional = new Functional(system.box, system.coupling, LowerOrderTerms.of(NONE), NONE, 1, 0);
        SpectralMinimiser minimiser = new SpectralMinimiser(functional);
        minimiser.load(data);
        assertThat(minimiser.solveLinear(1e-6)[0]).isNaN();
        assertThat(minimiser.converged()).isFalse();
        MinimiserOutput lowMemory = new LowMemoryMinimiser(functional, system.coupling.left()).solve(data, 1e-6);
        // It counts in the norm of the data, and so overflows only with that.
        assertThat(lowMemory.converged())
                .isEqualTo(Double.isFinite(data.squaredNorm()))
                .isEqualTo(Double.isFinite(lowMemory.combination()[0]));
    }
}
