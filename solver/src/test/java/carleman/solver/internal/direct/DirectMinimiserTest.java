package carleman.solver.internal.direct;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import carleman.numerics.internal.Cholesky;
import carleman.numerics.internal.Coupling;
import carleman.numerics.internal.Kernels;
import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Compares the structured solver with dense least squares, on small random systems. */
class DirectMinimiserTest {
    private static final int SIZE = 8;
    private static final double RHO = 2;

    private static Matrix covariance(int size, Random random) {
        Matrix half = Matrix.of(size, 2 * size, (i, j) -> random.nextGaussian() / Math.sqrt(size));
        return half.timesTransposed(half);
    }

    private static double[] gaussians(int count, Random random) {
        return IntStream.range(0, count).mapToDouble(i -> random.nextGaussian()).toArray();
    }

    private static ComponentSpace space(Random random, boolean weighted) {
        double[] squares = IntStream.range(0, SIZE)
                .mapToDouble(j -> j * j + random.nextDouble())
                .toArray();
        return new ComponentSpace(
                Coupling.of(squares, gaussians(SIZE, random), gaussians(SIZE, random)),
                weighted ? -2.5 : 0,
                gaussians(SIZE, random),
                12,
                weighted ? Optional.of(covariance(SIZE, random)) : Optional.empty());
    }

    private static RealMatrix dense(Matrix matrix) {
        RealMatrix result = new Array2DRowRealMatrix(matrix.rows(), matrix.columns());
        for (int i = 0; i < matrix.values().length; i++) {
            result.setEntry(i / matrix.columns(), i % matrix.columns(), matrix.values()[i]);
        }
        return result;
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 1e-9, 0.3, 5000})
    void aModeSolvesItsEquationsEvenAtResonance(double detuning) {
        Random random = new Random(3);
        ComponentSpace space = space(random, false);
        Coupling c = space.coupling();
        double mu = c.diagonal()[3] + detuning;
        Matrix equations = Matrix.of(
                SIZE + 1,
                SIZE,
                (i, j) -> i == SIZE
                        ? Math.sqrt(mu) * space.probe()[j]
                        : (i == j ? c.diagonal()[i] - mu : 0) - c.left()[i] * c.right()[j]);
        double[] r = gaussians(SIZE, random);
        double[] sides = Arrays.copyOf(r, SIZE + 1);
        sides[SIZE] = 0.7 * Math.sqrt(mu);
        ModeResponse response = new ModeResponse(space, mu);

        assertThat(response.apply(r, 0.7))
                .containsExactly(
                        new QRDecomposition(dense(equations))
                                .getSolver()
                                .solve(new ArrayRealVector(sides))
                                .toArray(),
                        within(1e-11));
        double[] y = gaussians(SIZE, random);
        assertThat(new ArrayRealVector(response.transposed(y)).dotProduct(new ArrayRealVector(r)))
                .isCloseTo(new ArrayRealVector(response.apply(r, 0)).dotProduct(new ArrayRealVector(y)), within(1e-11));
    }

    /** The unknowns of the dense problem are the whitened residuals, the whitened changes of f, and the amplitudes. */
    @ParameterizedTest
    @CsvSource({"1, false, Infinity", "1, true, 3", "2, true, 3", "2, false, Infinity", "3, true, 0.5"})
    void itFindsTheWeightedLeastSquaresSolution(int dimension, boolean weighted, double stiffness) {
        Random random = new Random(dimension);
        ComponentSpace space = space(random, weighted);
        List<ModalAxis> axes = IntStream.range(0, dimension)
                .map(a -> dimension == 1 ? 6 : 3 - a % 2)
                .mapToObj(count -> new ModalAxis(
                        IntStream.range(0, count)
                                .mapToDouble(k -> 1 + 3 * k * k + random.nextDouble())
                                .toArray(),
                        gaussians(count, random),
                        gaussians(count, random),
                        2,
                        weighted ? Optional.of(covariance(count, random)) : Optional.empty(),
                        stiffness))
                .toList();
        ModeGrid grid = new ModeGrid(axes);
        int inside = grid.modes() * SIZE;
        int boundary = grid.lines().size() * SIZE;
        double[] forcing = gaussians(inside, random);
        double[] f = gaussians(boundary, random);
        double[] g = gaussians(boundary, random);
        int[] shape = axes.stream().mapToInt(ModalAxis::modes).toArray();
        Matrix ofResiduals = Cholesky.of(Matrix.of(
                        inside,
                        inside,
                        (i, j) -> grid.covariance(Tensors.indices(i / SIZE, shape), Tensors.indices(j / SIZE, shape))
                                * space.covariance(i % SIZE, j % SIZE)))
                .root()
                .transposed();
        Cholesky inTime = Cholesky.of(Matrix.of(SIZE, SIZE, space::covariance));
        double[] mu = grid.eigenvalues();
        int[] free = IntStream.range(0, mu.length)
                .filter(k -> mu[k] <= space.resolved())
                .toArray();
        int count = inside + boundary + free.length;

        // This returns W, followed by the whitened misfit of its normal derivative.
        UnaryOperator<double[]> model = x -> {
            double[] dirichlet = Tensors.sum(
                    f,
                    1 / (Math.sqrt(RHO) * stiffness),
                    inTime.root().transposed().along(Arrays.copyOfRange(x, inside, inside + boundary), 1));
            double[] sides = Tensors.sum(ofResiduals.along(Arrays.copyOf(x, inside), 1), -1, forcing);
            forEachMember(
                    grid,
                    (e, k, i, axis) ->
                            Kernels.FASTEST.add(SIZE, -axis.lift()[i], dirichlet, e * SIZE, sides, k * SIZE));
            double[] w = new double[inside + boundary];
            for (int k = 0; k < mu.length; k++) {
                int column = Arrays.binarySearch(free, k);
                double[] own = Arrays.copyOfRange(sides, k * SIZE, (k + 1) * SIZE);
                System.arraycopy(
                        new ModeResponse(space, mu[k]).apply(own, column < 0 ? 0 : x[inside + boundary + column]),
                        0,
                        w,
                        k * SIZE,
                        SIZE);
            }
            double[] misfit = Tensors.sum(Tensors.scaled(2, dirichlet), -1, g);
            forEachMember(
                    grid, (e, k, i, axis) -> Kernels.FASTEST.add(SIZE, axis.flux()[i], w, k * SIZE, misfit, e * SIZE));
            Kernels.FASTEST.add(
                    boundary, Math.sqrt(RHO), inTime.inverseRootTransposed().along(misfit, 1), 0, w, inside);
            return w;
        };
        double[] atZero = model.apply(new double[count]);
        Matrix columns = Matrix.ofRows(IntStream.range(0, count)
                .mapToObj(j -> Tensors.sum(
                        model.apply(IntStream.range(0, count)
                                .mapToDouble(i -> i == j ? 1 : 0)
                                .toArray()),
                        -1,
                        atZero))
                .toArray(double[][]::new));
        Matrix equations = Matrix.of(
                2 * boundary + inside,
                count,
                (i, j) -> i < boundary ? columns.get(j, inside + i) : i - boundary == j ? 1 : 0);
        double[] sides =
                Arrays.copyOf(Tensors.scaled(-1, Arrays.copyOfRange(atZero, inside, atZero.length)), equations.rows());
        double[] best = new QRDecomposition(dense(equations))
                .getSolver()
                .solve(new ArrayRealVector(sides))
                .toArray();

        assertThat(new DirectMinimiser(axes, space, RHO, 0).solve(forcing, f, g).modes())
                .containsExactly(Arrays.copyOf(model.apply(best), inside), within(1e-7));
    }

    private interface Member {
        void accept(int line, int mode, int position, ModalAxis axis);
    }

    private static void forEachMember(ModeGrid grid, Member action) {
        for (int e = 0; e < grid.lines().size(); e++) {
            ModeGrid.Line line = grid.lines().get(e);
            for (int i = 0; i < line.modes().length; i++) {
                action.accept(e, line.modes()[i], i, grid.axis(line));
            }
        }
    }
}
