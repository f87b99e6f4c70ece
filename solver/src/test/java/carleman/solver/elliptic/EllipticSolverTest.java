package carleman.solver.elliptic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import carleman.solver.CarlemanWeight;
import carleman.solver.Convergence;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EllipticSolverTest {
    private static double exact(double x, double y) {
        return Math.sin(2 * x + y) + x * y;
    }

    private static double exactX(double x, double y) {
        return 2 * Math.cos(2 * x + y) + y;
    }

    private static double exactY(double x, double y) {
        return Math.cos(2 * x + y) + x;
    }

    private static Mesh square(int points) {
        return new Mesh(-1, 1, points, -1, 1, points);
    }

    private static double[][] sides(Mesh mesh, IntFunction<DoubleBinaryOperator> datum) {
        return IntStream.range(0, 4)
                .mapToObj(s -> Arrays.stream(mesh.side(s))
                        .mapToDouble(n -> datum.apply(s).applyAsDouble(mesh.x(n), mesh.y(n)))
                        .toArray())
                .toArray(double[][]::new);
    }

    private static double[][] neumann(Mesh mesh, DoubleBinaryOperator xFlux, DoubleBinaryOperator yFlux) {
        return sides(mesh, s -> (x, y) -> (s % 2 * 2 - 1) * (s < 2 ? xFlux : yFlux).applyAsDouble(x, y));
    }

    /** Δu + F = 0, with the forcing that makes {@link #exact} its solution. */
    private static EllipticProblem laplace(Mesh mesh, Term.Scalar f) {
        Term term = Term.of(
                mesh,
                (x, y, u, ux, uy) -> f.at(x, y, u, ux, uy)
                        - f.at(x, y, exact(x, y), exactX(x, y), exactY(x, y))
                        + 5 * Math.sin(2 * x + y));
        return EllipticProblem.of(
                mesh,
                term,
                sides(mesh, s -> EllipticSolverTest::exact),
                neumann(mesh, EllipticSolverTest::exactX, EllipticSolverTest::exactY));
    }

    private static double error(Mesh mesh, double[] values, DoubleBinaryOperator exact) {
        double[] truth = mesh.sample(exact);
        return IntStream.range(0, truth.length)
                .mapToDouble(n -> Math.abs(values[n] - truth[n]))
                .max()
                .orElseThrow();
    }

    private static double anisotropicError(int cells) {
        Mesh mesh = new Mesh(0, 2, 3 * cells / 2 + 1, -1, 0.5, cells + 1);
        // A = [[2 + sin x, xy/3], [xy/3, 1 + y²]].
        DoubleBinaryOperator xFlux = (x, y) -> (2 + Math.sin(x)) * exactX(x, y) + x * y / 3 * exactY(x, y);
        DoubleBinaryOperator yFlux = (x, y) -> x * y / 3 * exactX(x, y) + (1 + y * y) * exactY(x, y);
        Term term = Term.of(mesh, (x, y, u, ux, uy) -> {
            double sin = Math.sin(2 * x + y);
            double divergence = -4 * sin * (2 + Math.sin(x))
                    + 2 * x * y / 3 * (1 - 2 * sin)
                    - sin * (1 + y * y)
                    + (Math.cos(x) + x / 3) * exactX(x, y)
                    + (y / 3 + 2 * y) * exactY(x, y);
            return u * ux - exact(x, y) * exactX(x, y) - divergence;
        });
        EllipticProblem problem = EllipticProblem.of(
                        mesh, term, sides(mesh, s -> EllipticSolverTest::exact), neumann(mesh, xFlux, yFlux))
                .withMatrix(
                        mesh.sample((x, y) -> 2 + Math.sin(x)),
                        mesh.sample((x, y) -> x * y / 3),
                        mesh.sample((x, y) -> 1 + y * y));
        return error(mesh, EllipticSolver.DEFAULT.solve(problem).values(0), EllipticSolverTest::exact);
    }

    @Test
    void convergesAtFourthOrderWithAVariableFullMatrix() {
        double[] errors = IntStream.of(24, 48, 96)
                .mapToDouble(EllipticSolverTest::anisotropicError)
                .toArray();
        assertThat(errors[0] / errors[1]).isGreaterThan(14);
        assertThat(errors[1] / errors[2]).isGreaterThan(14);
        assertThat(errors[2]).isLessThan(1e-6);
    }

    @ParameterizedTest
    @CsvSource({"8, 8", "9, 40", "15, 14", "31, 17", "53, 54"})
    void isExactForACubicOnEveryMesh(int nx, int ny) {
        Mesh mesh = new Mesh(-1, 2, nx, 0, 1, ny);
        DoubleBinaryOperator cubic = (x, y) -> x * x * x - 3 * x * y * y + Math.abs(y);
        EllipticProblem problem = EllipticProblem.of(
                mesh,
                Term.of(mesh, (x, y, u, ux, uy) -> 0),
                sides(mesh, s -> cubic),
                neumann(mesh, (x, y) -> 3 * x * x - 3 * y * y, (x, y) -> 1 - 6 * x * y));
        assertThat(error(mesh, EllipticSolver.DEFAULT.solve(problem).values(0), cubic))
                .isLessThan(1e-9);
    }

    @Test
    void reachesOneLimitFromWildGuesses() {
        Mesh mesh = square(41);
        EllipticProblem problem = laplace(mesh, (x, y, u, ux, uy) -> u + Math.sqrt(ux * ux + uy * uy + 1));
        double[] limit = EllipticSolver.DEFAULT.solve(problem).values(0);
        for (double[] guess : List.of(
                mesh.sample((x, y) -> 1e6),
                mesh.sample((x, y) -> -300 * Math.sin(17 * x) * y),
                new SplittableRandom(1).doubles(mesh.size(), -50, 50).toArray())) {
            assertThat(EllipticSolver.DEFAULT
                            .withInitialGuess(guess)
                            .solve(problem)
                            .values(0))
                    .containsExactly(limit, within(1e-7));
        }
    }

    @Test
    void theCutOffTamesATermThatIsNotLipschitz() {
        Mesh mesh = square(41);
        EllipticProblem problem = laplace(mesh, (x, y, u, ux, uy) -> u * u * u);
        EllipticSolver wild =
                EllipticSolver.DEFAULT.withAcceleration(false).withInitialGuess(mesh.sample((x, y) -> 40));
        assertThat(wild.solve(problem).convergence().settled()).isFalse();
        assertThat(error(mesh, wild.withCutoff(5).solve(problem).values(0), EllipticSolverTest::exact))
                .isLessThan(1e-5);
    }

    @Test
    void solvesACoupledSystem() {
        Mesh mesh = square(41);
        DoubleBinaryOperator second = (x, y) -> Math.exp(x) * Math.cos(y);
        Term term = (u, ux, uy, f) -> {
            for (int n = 0; n < mesh.size(); n++) {
                double x = mesh.x(n);
                double y = mesh.y(n);
                f[0][n] = u[0][n] * u[1][n] - exact(x, y) * second.applyAsDouble(x, y) + 5 * Math.sin(2 * x + y);
                f[1][n] = ux[0][n] - exactX(x, y) + ux[1][n] - u[1][n];
            }
        };
        EllipticSolution solution = EllipticSolver.DEFAULT.solve(EllipticProblem.system(
                mesh,
                term,
                new double[][][] {sides(mesh, s -> EllipticSolverTest::exact), sides(mesh, s -> second)},
                new double[][][] {
                    neumann(mesh, EllipticSolverTest::exactX, EllipticSolverTest::exactY),
                    neumann(mesh, second, (x, y) -> -Math.exp(x) * Math.sin(y))
                }));
        assertThat(error(mesh, solution.values(0), EllipticSolverTest::exact)).isLessThan(1e-5);
        assertThat(error(mesh, solution.values(1), second)).isLessThan(1e-5);
    }

    @Test
    void theWeightIsWhatMakesPhiContract() {
        EllipticProblem problem = laplace(square(80), (x, y, u, ux, uy) -> 30 * u);
        List<Convergence> runs = DoubleStream.of(0, 20, 30, 40)
                .mapToObj(lambda -> EllipticSolver.DEFAULT
                        .withAcceleration(false)
                        .withWeight(CarlemanWeight.of(lambda, 1, 0, -2.5))
                        .solve(problem)
                        .convergence())
                .toList();
        assertThat(runs.get(0).status()).isEqualTo(Convergence.Status.DIVERGED);
        assertThat(runs.subList(1, 4)).allMatch(Convergence::settled);
        assertThat(runs.stream().map(Convergence::contractionFactor).toList())
                .isSortedAccordingTo(Comparator.reverseOrder());
    }

    @Test
    void theThresholdStopsEarly() {
        EllipticProblem problem = laplace(square(41), (x, y, u, ux, uy) -> 3 * u);
        EllipticSolver plain = EllipticSolver.DEFAULT.withAcceleration(false);
        assertThat(plain.withThreshold(1e-3).solve(problem).convergence().iterations())
                .isLessThan(plain.solve(problem).convergence().iterations() / 2);
    }

    @Test
    void smoothsNoiseAndLeavesAKinkAlone() {
        SplittableRandom random = new SplittableRandom(3);
        double[] clean =
                IntStream.range(0, 150).mapToDouble(i -> Math.cos(i / 20.0)).toArray();
        double[] noisy = Arrays.stream(clean)
                .map(v -> v * (1 + random.nextDouble(-0.1, 0.1)))
                .toArray();
        assertThat(SmoothedSide.of(noisy).values()).containsExactly(clean, within(0.04));
        for (IntToDoubleFunction rough :
                List.<IntToDoubleFunction>of(i -> Math.abs(i - 60.3), i -> i < 80 ? 1 : 2, i -> Math.sin(i / 1.5))) {
            double[] data = IntStream.range(0, 150).mapToDouble(rough).toArray();
            assertThat(SmoothedSide.of(data).values()).isEqualTo(data);
        }
    }

    @Test
    void refusesAnIndefiniteMatrixAndANearCentre() {
        Mesh mesh = square(12);
        EllipticProblem problem = laplace(mesh, (x, y, u, ux, uy) -> 0);
        double[] ones = mesh.sample((x, y) -> 1);
        assertThatThrownBy(() -> problem.withMatrix(ones, mesh.sample((x, y) -> 2 * x), ones))
                .hasMessageContaining("not positive definite");
        assertThatThrownBy(() -> EllipticSolver.DEFAULT
                        .withWeight(CarlemanWeight.of(1, 1, 0, 1.9))
                        .solve(problem))
                .hasMessageContaining("farther than 1");
    }

    /** u = scale e^x sin y solves Div(2∇u) + u_x − u = 0. Its Neumann data are off by {@code fluxError}. */
    private static EllipticProblem harmonic(Mesh mesh, double scale, double fluxError) {
        DoubleBinaryOperator u = (x, y) -> scale * Math.exp(x) * Math.sin(y);
        double[][] flux = neumann(mesh, u, (x, y) -> scale * Math.exp(x) * Math.cos(y));
        Arrays.stream(flux).forEach(side -> Arrays.setAll(side, i -> 2 * side[i] + fluxError));
        return EllipticProblem.of(mesh, Term.of(mesh, (x, y, w, wx, wy) -> wx - w), sides(mesh, side -> u), flux)
                .withMatrix(mesh.sample((x, y) -> 2), mesh.sample((x, y) -> 0), mesh.sample((x, y) -> 2));
    }

    /** The last weight is so steep that it is clamped almost everywhere, which makes it flat again. */
    @ParameterizedTest
    @CsvSource({"10, 1, 1e-5", "30, 1, 3e-3", "1000000, 1, 3e-6", "0, 1e160, 3e-6", "0, 1e-170, 3e-6"})
    void aModerateWeightAndAnyAmplitudeGiveTheSolution(double lambda, double scale, double tolerance) {
        Mesh mesh = new Mesh(0, 1, 30, -1, 1, 30);
        EllipticSolution solution = EllipticSolver.DEFAULT
                .withWeight(CarlemanWeight.of(lambda, 1, 0, 2.1))
                .solve(harmonic(mesh, scale, 0));
        assertThat(error(mesh, solution.values(0), (x, y) -> scale * Math.exp(x) * Math.sin(y)) / scale)
                .isLessThan(tolerance);
        assertThat(solution.misfit()).isBetween(1e-10, 0.05);
    }

    @Test
    void theMisfitIsProportionalToAContradictionInTheData() {
        Mesh mesh = new Mesh(0, 1, 30, -1, 1, 30);
        double slight = EllipticSolver.DEFAULT.solve(harmonic(mesh, 1, 0.001)).misfit();
        assertThat(EllipticSolver.DEFAULT.solve(harmonic(mesh, 1, 0.1)).misfit())
                .isCloseTo(100 * slight, withinPercentage(5))
                .isBetween(0.05, 0.3);
    }
}
