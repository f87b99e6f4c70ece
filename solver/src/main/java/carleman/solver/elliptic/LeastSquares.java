package carleman.solver.elliptic;

import carleman.solver.CarlemanWeight;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The functional of Φ as a weighted sum of squares, and its factored normal equations:
 *
 * <pre>∫ weight |Div(A∇u) + F|² + ρ ∫ weight |A∇u·ν − g|² + ε ‖u‖²_H².</pre>
 *
 * The Dirichlet data are imposed exactly. The weight is scaled to a maximum of 1, so it cannot overflow, and ε by its
 * minimum, so the regularisation does not take over where the weight is small. ρ and ε carry the powers of the
 * half-width and of A that make them pure numbers.
 */
final class LeastSquares {
    /** The weight is held above e to this power, which leaves room for its products. */
    private static final double LEAST_LOG = -500;

    private final Mesh mesh;
    private final SparseRows rows = new SparseRows();
    private final int[] interior;
    private final double[] rowWeights;
    private final double[] plainWeights;
    private final int dataRows;
    private final MultifrontalCholesky factor;

    LeastSquares(EllipticProblem problem, CarlemanWeight carleman, double rho, double epsilon) {
        mesh = problem.mesh();
        double logRatio =
                carleman.logRatio(new double[] {mesh.xLow(), mesh.yLow()}, new double[] {mesh.xHigh(), mesh.yHigh()});
        double[] logs = mesh.sample(carleman::log);
        double largest = Arrays.stream(logs).max().orElseThrow();
        double[] weight = Arrays.stream(logs)
                .map(log -> Math.exp(Math.max(LEAST_LOG, log - largest)))
                .toArray();
        interior = IntStream.range(0, mesh.size()).filter(mesh::isInterior).toArray();
        DoubleStream.Builder weights = DoubleStream.builder();
        DoubleStream.Builder areas = DoubleStream.builder();
        double cell = mesh.spacing(0) * mesh.spacing(1);
        for (int node : interior) {
            addEquation(problem, node);
            weights.add(cell * weight[node]);
            areas.add(cell);
        }
        double halfWidth = Math.max(mesh.xHigh() - mesh.xLow(), mesh.yHigh() - mesh.yLow()) / 2;
        for (int side = 0; side < 4; side++) {
            int[] nodes = mesh.side(side);
            for (int i = 1; i < nodes.length - 1; i++) {
                for (int axis = 0; axis < 2; axis++) {
                    rows.add(
                            FiniteDifference.of(mesh, 1, axis, nodes[i]),
                            (side % 2 * 2 - 1) * problem.matrix(side / 2, axis)[nodes[i]]);
                }
                rows.endRow();
                double area = mesh.spacing(1 - side / 2) / halfWidth;
                weights.add(rho * area * weight[nodes[i]]);
                areas.add(area);
            }
        }
        dataRows = rows.rows();
        plainWeights = areas.build().toArray();
        double strength = Arrays.stream(problem.matrix(0, 0)).average().orElseThrow();
        for (int i = 0; i < interior.length && epsilon > 0; i++) {
            addSobolevNorm(interior[i], halfWidth);
        }
        for (int row = dataRows; row < rows.rows(); row++) {
            weights.add(epsilon * strength * strength * cell * Math.exp(Math.max(LEAST_LOG, -logRatio)));
        }
        rowWeights = weights.build().toArray();
        StencilMatrix normal = new StencilMatrix(mesh);
        for (int row = 0; row < rows.rows(); row++) {
            rows.addSquareTo(row, rowWeights[row], normal);
        }
        factor = new MultifrontalCholesky(mesh, normal);
    }

    /** Div(A∇u) = A:∇²u + (Div A)·∇u. */
    private void addEquation(EllipticProblem problem, int node) {
        FiniteDifference[] slopes = {FiniteDifference.of(mesh, 1, 0, node), FiniteDifference.of(mesh, 1, 1, node)};
        for (int axis = 0; axis < 2; axis++) {
            rows.add(FiniteDifference.of(mesh, 2, axis, node), problem.matrix(axis, axis)[node]);
            rows.add(
                    slopes[axis],
                    slopes[0].apply(problem.matrix(0, axis), 0) + slopes[1].apply(problem.matrix(1, axis), 0));
        }
        double mixed = 2 * problem.matrix(0, 1)[node];
        for (int i = 0; i < slopes[0].weights().length && mixed != 0; i++) {
            int neighbour = slopes[0].first() + i * slopes[0].stride();
            rows.add(
                    FiniteDifference.of(mesh, 1, 1, neighbour),
                    mixed * slopes[0].scale() * slopes[0].weights()[i]);
        }
        rows.endRow();
    }

    /** Adds the penalty on u and its first and second differences. The shortest stencils suffice for that. */
    private void addSobolevNorm(int node, double length) {
        rows.add(node, 1 / (length * length));
        rows.endRow();
        for (int axis = 0; axis < 2; axis++) {
            double h = mesh.spacing(axis);
            int stride = mesh.stride(axis);
            rows.add(node + stride, 1 / (2 * h * length));
            rows.add(node - stride, -1 / (2 * h * length));
            rows.endRow();
            rows.add(node + stride, 1 / (h * h));
            rows.add(node, -2 / (h * h));
            rows.add(node - stride, 1 / (h * h));
            rows.endRow();
        }
        for (int corner = 0; corner < 4; corner++) {
            double sign = corner % 3 == 0 ? 1 : -1;
            rows.add(node + corner / 2 * mesh.stride(0) + corner % 2, sign / (mesh.spacing(0) * mesh.spacing(1)));
        }
        rows.endRow();
    }

    /**
     * Moves one component, which starts at {@code offset} and holds the Dirichlet data, to the minimiser. Solving for
     * the correction makes each iteration refine away the rounding of the one before.
     */
    void minimise(double[] u, int offset, double[] forcing, double[][] neumann, double[] scratch) {
        double[] targets = targets(forcing, neumann);
        Arrays.fill(scratch, 0);
        for (int row = 0; row < rowWeights.length; row++) {
            rows.addTo(
                    row, rowWeights[row] * ((row < dataRows ? targets[row] : 0) - rows.times(row, u, offset)), scratch);
        }
        factor.solve(scratch);
        for (int node : interior) {
            u[offset + node] += scratch[node];
        }
    }

    /**
     * Returns the integrals of the squared residuals of the equation and the Neumann data, and of their targets. They
     * carry no Carleman weight, which would hide a misfit where it is small.
     *
     * @param factor multiplies both before they are squared
     */
    double[] squares(double[] u, int offset, double[] forcing, double[][] neumann, double factor) {
        double[] targets = targets(forcing, neumann);
        double[] sums = new double[2];
        for (int row = 0; row < dataRows; row++) {
            sums[0] += plainWeights[row] * Math.pow(factor * (targets[row] - rows.times(row, u, offset)), 2);
            sums[1] += plainWeights[row] * Math.pow(factor * targets[row], 2);
        }
        return sums;
    }

    private double[] targets(double[] forcing, double[][] neumann) {
        double[] targets = new double[dataRows];
        int row = 0;
        for (int node : interior) {
            targets[row++] = -forcing[node];
        }
        for (double[] side : neumann) {
            System.arraycopy(side, 1, targets, row, side.length - 2);
            row += side.length - 2;
        }
        return targets;
    }
}
