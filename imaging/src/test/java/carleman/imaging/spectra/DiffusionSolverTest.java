package carleman.imaging.spectra;

import static org.assertj.core.api.Assertions.assertThat;

import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.OptionalInt;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Compares the solver with exact solutions. */
class DiffusionSolverTest {
    private static final double ABSORPTION = 26;
    private static final double SCATTERING = 1000;
    private static final double ATTENUATION = Math.sqrt(3 * ABSORPTION * (ABSORPTION + SCATTERING));
    private static final double RADIUS = 0.0093;

    /** Returns the largest relative error over the nodes. */
    private static double error(
            Grid grid,
            ToDoubleFunction<double[]> depth,
            OptionalInt side,
            ToDoubleFunction<double[]> absorption,
            ToDoubleFunction<double[]> exact) {
        DiffusionSolver solver = new DiffusionSolver(sampled(grid, x -> 0.5 + depth.applyAsDouble(x)), side);
        double[] expected = solver.atNodes(sampled(grid, exact));
        double[] found =
                solver.solve(solver.atNodes(sampled(grid, absorption)), SCATTERING, new double[expected.length]);
        return IntStream.range(0, found.length)
                .mapToDouble(i -> Math.abs(found[i] / expected[i] - 1))
                .max()
                .orElseThrow();
    }

    private static Image sampled(Grid grid, ToDoubleFunction<double[]> field) {
        return Image.of(grid, Tensors.sample(grid.coordinates(), field, false));
    }

    /** The mean of exp(x cos θ) over the circle, for which the trapezoidal rule converges exponentially. */
    private static double besselI0(double x) {
        return IntStream.range(0, 32)
                .mapToDouble(k -> Math.exp(x * Math.cos(Math.PI * k / 16)))
                .average()
                .orElseThrow();
    }

    private static double ofDisc(int nx, int ny) {
        return error(
                Grid.of(Box.of(-0.012, 0.011, -0.01, 0.013), nx, ny),
                x -> RADIUS - Tensors.norm(x),
                OptionalInt.empty(),
                x -> ABSORPTION,
                x -> besselI0(ATTENUATION * Tensors.norm(x)) / besselI0(ATTENUATION * RADIUS));
    }

    @Test
    void aDiscGivesABesselFunctionToSecondOrder() {
        assertThat(ofDisc(129, 101)).isLessThan(0.001).isLessThan(ofDisc(33, 26) / 6);
    }

    @Test
    void aBallGivesAHyperbolicSine() {
        ToDoubleFunction<double[]> shape = x -> Math.sinh(ATTENUATION * Tensors.norm(x)) / Tensors.norm(x);
        assertThat(error(
                        Grid.of(Box.of(-0.01, 0.01, -0.01, 0.011, -0.012, 0.01), 32, 36, 30),
                        x -> RADIUS - Tensors.norm(x),
                        OptionalInt.empty(),
                        x -> ABSORPTION,
                        x -> shape.applyAsDouble(x) / shape.applyAsDouble(new double[] {RADIUS})))
                .isLessThan(0.006);
    }

    /** The body fills the grid, and the light enters through one of its sides. */
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4, 5})
    void aSlabThatIsLitFromOneSideDarkensExponentially(int side) {
        int[] counts = {3, 3, 3};
        counts[side / 2] = 201;
        // No light crosses the far side, which lies half a spacing beyond the last point.
        double far = 0.02005;
        assertThat(error(
                        Grid.of(Box.of(0, 0.02, 0, 0.02, 0, 0.02), counts),
                        x -> 1,
                        OptionalInt.of(side),
                        x -> ABSORPTION,
                        x -> Math.cosh(ATTENUATION * (far - Math.abs(x[side / 2] - side % 2 * 0.02)))
                                / Math.cosh(ATTENUATION * far)))
                .isLessThan(0.002);
    }

    @Test
    void twoLayersKeepTheFluxAcrossTheirBoundary() {
        double thickness = 0.002025;
        double deep = 200;
        double decay = Math.sqrt(3 * deep * (deep + SCATTERING));
        double ratio = decay / (deep + SCATTERING) / (ATTENUATION / (ABSORPTION + SCATTERING));
        ToDoubleFunction<double[]> shape = x -> x[0] < thickness
                ? Math.cosh(ATTENUATION * (thickness - x[0])) + ratio * Math.sinh(ATTENUATION * (thickness - x[0]))
                : Math.cosh(decay * (0.010025 - x[0])) / Math.cosh(decay * (0.010025 - thickness));
        assertThat(error(
                        Grid.of(Box.of(-0.001, 0.01, 0, 0.001), 221, 3),
                        x -> x[0] - 1e-9,
                        OptionalInt.empty(),
                        x -> x[0] < thickness ? ABSORPTION : deep,
                        x -> shape.applyAsDouble(x) / shape.applyAsDouble(new double[] {0})))
                .isLessThan(0.003);
    }

    /** Only the mean of the cosine over the circle, 1 / π, reaches the centre. */
    @Test
    void lightFromOneSideFollowsTheCosineOfItsIncidence() {
        Grid grid = Grid.of(Box.of(-0.01, 0.01, -0.01, 0.01), 101);
        DiffusionSolver solver =
                new DiffusionSolver(sampled(grid, x -> 0.5 + RADIUS - Tensors.norm(x)), OptionalInt.of(3));
        double[] absorption = new double[solver.points().length];
        Arrays.fill(absorption, ABSORPTION);
        Image fluence = solver.image(solver.solve(absorption, SCATTERING, new double[absorption.length]));
        assertThat(fluence.at(50, 50) * Math.PI * besselI0(ATTENUATION * RADIUS))
                .isBetween(0.995, 1.005);
        assertThat(fluence.at(50, 90)).isGreaterThan(50 * fluence.at(50, 10));
    }
}
