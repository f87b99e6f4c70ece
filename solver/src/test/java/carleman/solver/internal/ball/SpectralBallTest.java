package carleman.solver.internal.ball;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SpectralBallTest {
    /** These are zeros of the Bessel functions J_0 and J_5, and of the spherical j_0 and j_1. */
    @ParameterizedTest
    @CsvSource({
        "2, 0, 0, 2.404825557695773",
        "2, 5, 1, 12.338604197466944",
        "3, 0, 2, 9.42477796076938",
        "3, 1, 0, 4.493409457909064"
    })
    void theEigenvaluesAreThoseOfTheLaplacian(int dimension, int order, int mode, double root) {
        for (int degree : new int[] {41, 500}) {
            assertThat(Math.sqrt(new RadialModes(dimension, order, degree).eigenvalues()[mode]))
                    .isCloseTo(root, within(1e-9));
        }
    }

    /** The harmonic function r^l has the modes lift/μ, and the derivative l. */
    @ParameterizedTest
    @CsvSource({"2, 0, 20", "2, 7, 11", "3, 4, 60", "2, 150, 300"})
    void aBoundaryValueAloneGivesTheHarmonicFunction(int dimension, int order, int degree) {
        RadialModes radial = new RadialModes(dimension, order, degree);
        double flux = radial.ownFlux();
        for (int k = 0; k < radial.modes(); k++) {
            flux += radial.flux()[k] * radial.lift()[k] / radial.eigenvalues()[k];
        }
        assertThat(flux).isCloseTo(order, within(1e-8 * radial.ownFlux()));
    }

    @ParameterizedTest
    @CsvSource({"2, 24", "2, 31", "3, 22"})
    void aSmoothFunctionKeepsItsValuesAndItsGradient(int dimension, int degree) {
        double[] k = Arrays.copyOf(new double[] {2, -3, 1.5}, dimension);
        ToDoubleFunction<double[]> phase = x -> 0.4
                + IntStream.range(0, dimension).mapToDouble(a -> k[a] * x[a]).sum();
        SpectralBall ball = new SpectralBall(dimension, degree, degree);
        BallNodes nodes = new BallNodes(ball);
        double[][] points = points(nodes);
        double[] values = Arrays.stream(points)
                .mapToDouble(x -> Math.sin(phase.applyAsDouble(x)))
                .toArray();
        double[] modes = nodes.toModes(values);

        assertThat(Tensors.maxAbs(Tensors.sum(nodes.toNodes(modes), -1, values)))
                .isLessThan(1e-9);
        double[][] gradient = nodes.gradient(modes);
        double[] cosines = Arrays.stream(points)
                .mapToDouble(x -> Math.cos(phase.applyAsDouble(x)))
                .toArray();
        for (int axis = 0; axis < dimension; axis++) {
            assertThat(Tensors.maxAbs(Tensors.sum(gradient[axis], -k[axis], cosines)))
                    .isLessThan(1e-7);
        }

        Random random = new Random(degree);
        for (int i = 0; i < 200; i++) {
            double[] x = i == 0
                    ? new double[dimension]
                    : random.doubles(dimension, -0.8, 0.8).toArray();
            assertThat(ball.sample(
                                    modes,
                                    Arrays.stream(x)
                                            .mapToObj(c -> new double[] {c})
                                            .toArray(double[][]::new))[0])
                    .isCloseTo(Tensors.norm(x) < 1 ? Math.sin(phase.applyAsDouble(x)) : 0, within(1e-6));
        }
    }

    @ParameterizedTest
    @CsvSource({"150, 149, 1e-3", "150, 75, 1e-5", "50, 49, 1e-3"})
    void theHighestOrdersAreInterpolatedOnOneGridAfterAnother(int orders, int order, double tolerance) {
        SpectralBall ball = new SpectralBall(2, orders + 10, orders);
        BallNodes nodes = new BallNodes(ball);
        DoubleBinaryOperator harmonic =
                (x, y) -> Math.pow(Math.hypot(x, y), order) * Math.cos(order * Math.atan2(y, x) + 1);
        double[] modes = nodes.toModes(Arrays.stream(points(nodes))
                .mapToDouble(x -> harmonic.applyAsDouble(x[0], x[1]))
                .toArray());
        for (int seed : new int[] {1, 1, 2, 1}) {
            double[] x = new Random(seed).doubles(40, -1, 1).toArray();
            double[] y = new Random(-seed).doubles(70, -1, 1).toArray();
            double[] expected = Matrix.of(
                            x.length,
                            y.length,
                            (i, j) -> Math.hypot(x[i], y[j]) < 1 ? harmonic.applyAsDouble(x[i], y[j]) : 0)
                    .values();
            assertThat(ball.sample(modes, new double[][] {x, y})).containsExactly(expected, within(tolerance));
        }
    }

    private static double[][] points(BallNodes nodes) {
        double[][] byAxis = nodes.positions();
        return IntStream.range(0, nodes.count())
                .mapToObj(
                        i -> Arrays.stream(byAxis).mapToDouble(axis -> axis[i]).toArray())
                .toArray(double[][]::new);
    }
}
