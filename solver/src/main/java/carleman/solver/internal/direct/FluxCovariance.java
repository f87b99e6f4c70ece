package carleman.solver.internal.direct;

import carleman.numerics.internal.Cholesky;
import carleman.numerics.internal.Matrix;
import carleman.solver.internal.direct.ModeGrid.Line;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The covariance of the misfit to the Neumann data, when the residuals of the equation, of the Dirichlet data and of
 * the Neumann data are taken as random, each with the inverse of its weight as its covariance.
 */
record FluxCovariance(ModeGrid grid, ComponentSpace space, List<ModeResponse> responses, double rho) {
    /**
     * Under a very steep weight, rounding makes the matrix indefinite. Its diagonal is then raised by each of these
     * fractions in turn, which slightly limits the range of the weight.
     */
    private static final double[] SHIFTS = {0, 1e-13, 1e-11, 1e-9};

    static FluxCovariance of(List<ModalAxis> axes, ComponentSpace space, double rho) {
        ModeGrid grid = new ModeGrid(axes);
        return new FluxCovariance(
                grid,
                space,
                Arrays.stream(grid.eigenvalues())
                        .mapToObj(value -> new ModeResponse(space, value))
                        .toList(),
                rho);
    }

    /** Returns the line of modes of each boundary value. */
    List<ModeLine> lines() {
        return grid.lines().stream()
                .map(line -> new ModeLine(
                        space,
                        grid.axis(line),
                        Arrays.stream(line.modes()).mapToObj(responses::get).toList()))
                .toList();
    }

    /**
     * Factors the covariance of the {@link #lines}.
     *
     * @throws ArithmeticException if the weight is too steep for double precision
     */
    Cholesky factor(List<ModeLine> parts) {
        for (int attempt = 0; ; attempt++) {
            Matrix matrix = assemble(parts);
            for (int i = 0; i < matrix.rows(); i++) {
                matrix.values()[i * (matrix.rows() + 1)] *= 1 + SHIFTS[attempt];
            }
            try {
                return Cholesky.of(matrix);
            } catch (ArithmeticException indefinite) {
                if (attempt + 1 == SHIFTS.length) {
                    throw indefinite;
                }
            }
        }
    }

    /** Returns the variance of the Dirichlet values of an axis. */
    double dirichletVariance(ModalAxis axis) {
        return 1 / (rho * axis.stiffness() * axis.stiffness());
    }

    private Matrix assemble(List<ModeLine> parts) {
        List<Line> lines = grid.lines();
        int size = space.size();
        Matrix matrix = Matrix.zero(lines.size() * size, lines.size() * size);
        IntStream.range(0, lines.size()).parallel().forEach(e -> {
            for (int f = e; f < lines.size(); f++) {
                Line first = lines.get(e);
                Line second = lines.get(f);
                Matrix block = areModesIndependent()
                        ? parts.get(e).covarianceOfIndependentModes()
                        : parts.get(e).covariance(parts.get(f), inSpace(first, second));
                double own = e == f ? 1 / rho : 0;
                for (int i = 0; i < size; i++) {
                    for (int j = 0, at = (e * size + i) * matrix.columns() + f * size; j < size; j++) {
                        matrix.values()[at + j] = block.get(i, j) + own * space.covariance(i, j);
                    }
                }
            }
        });
        return matrix;
    }

    private boolean areModesIndependent() {
        ModalAxis axis = grid.axes().get(0);
        return grid.axes().size() == 1
                && axis.covariance().isEmpty()
                && space.covariance().isEmpty()
                && Double.isInfinite(axis.stiffness());
    }

    /** Returns whether two modes have the same boundary value along an axis. */
    private static boolean share(int[] k, int[] l, int axis) {
        for (int a = 0; a < k.length; a++) {
            if (a != axis && k[a] != l[a]) {
                return false;
            }
        }
        return true;
    }

    /** Returns the covariance of what drives the members of two {@link ModeLine}s. */
    private Matrix inSpace(Line first, Line second) {
        int rows = first.modes().length;
        int columns = second.modes().length;
        int[] k = first.position().clone();
        int[] l = second.position().clone();
        return Matrix.of(rows + 1, columns + 1, (i, j) -> {
            k[first.axis()] = i;
            l[second.axis()] = j;
            // A mode is driven by its own residual, and by the error of its Dirichlet value along each axis.
            double sum = i < rows && j < columns ? grid.covariance(k, l) : 0;
            for (int a = 0; a < k.length; a++) {
                if ((i < rows || a == first.axis()) && (j < columns || a == second.axis()) && share(k, l, a)) {
                    ModalAxis axis = grid.axes().get(a);
                    sum += dirichletVariance(axis)
                            * (i < rows ? -axis.lift()[k[a]] : 1)
                            * (j < columns ? -axis.lift()[l[a]] : 1);
                }
            }
            return sum;
        });
    }
}
