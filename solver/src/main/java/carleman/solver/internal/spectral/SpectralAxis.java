package carleman.solver.internal.spectral;

import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.Quadrature;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * Polynomials on [−h, h], held at Legendre-Gauss-Lobatto nodes or in the Dirichlet eigenvectors of −d²/dx². The
 * eigenvectors are orthonormal under the nodes' quadrature, and ordered with the even ones first.
 *
 * <p>"Nodes" means the degree − 1 interior ones. The values at the two ends, low then high, are kept apart as data.
 */
public final class SpectralAxis {
    private final int degree;
    private final double halfWidth;
    private final Quadrature rule;

    /** The Legendre polynomial of this degree at all nodes, up to a factor: the reciprocal barycentric weights. */
    private final double[] legendre;

    private final double[] eigenvalues;
    private final Matrix toNodes;
    private final Matrix toModes;

    public SpectralAxis(int degree, double halfWidth) {
        this.degree = degree;
        this.halfWidth = halfWidth;
        rule = Quadrature.lobatto(degree, -halfWidth, halfWidth);
        double[] w = rule.weights();
        legendre = new double[degree + 1];
        Arrays.setAll(legendre, i -> (i % 2 == 0 ? 1 : -1) / Math.sqrt(w[i]));
        int n = modes();
        eigenvalues = new double[n];
        toNodes = Matrix.zero(n, n);
        addModes(1, 0, evenModes());
        addModes(-1, evenModes(), n / 2);
        toModes = Matrix.of(n, n, (k, i) -> toNodes.get(i, k) * w[i + 1]);
    }

    /** Finds the modes of one parity from the operator folded onto half the nodes, which is an eighth of the work. */
    private void addModes(int parity, int firstMode, int count) {
        int n = modes();
        IntToDoubleFunction share = i -> 2 * i == n - 1 ? 0.5 : Math.sqrt(0.5);
        Matrix.Eigensystem folded = Matrix.of(
                        count,
                        count,
                        (i, j) -> 2
                                * share.applyAsDouble(i)
                                * share.applyAsDouble(j)
                                * (stiffness(i + 1, j + 1) + parity * stiffness(i + 1, n - j)))
                .eigensystem();
        for (int k = 0; k < count; k++) {
            eigenvalues[firstMode + k] = folded.values()[k];
            for (int i = 0; i < count; i++) {
                double value = share.applyAsDouble(i) * folded.vectors().get(k, i) * Math.abs(legendre[i + 1]);
                toNodes.values()[i * n + firstMode + k] += value;
                toNodes.values()[(n - 1 - i) * n + firstMode + k] += parity * value;
            }
        }
    }

    /** Returns an entry of −d²/dx² between interior nodes, made symmetric by the square roots of the weights. */
    private double stiffness(int i, int j) {
        double[] x = rule.nodes();
        return i == j
                ? degree * (degree + 1.0) / (3 * (halfWidth * halfWidth - x[i] * x[i]))
                : ((i + j) % 2 == 0 ? 2 : -2) / ((x[i] - x[j]) * (x[i] - x[j]));
    }

    /** Returns an entry of d/dx between any nodes. */
    private double derivative(int i, int j) {
        if (i != j) {
            return legendre[i] / legendre[j] / (rule.nodes()[i] - rule.nodes()[j]);
        }
        return (i == 0 ? -1 : i == degree ? 1 : 0) * degree * (degree + 1.0) / (4 * halfWidth);
    }

    public int modes() {
        return degree - 1;
    }

    int evenModes() {
        return degree / 2;
    }

    /** Returns μ for each mode. */
    public double[] eigenvalues() {
        return eigenvalues;
    }

    public double[] nodes() {
        return Arrays.copyOfRange(rule.nodes(), 1, degree);
    }

    double halfWidth() {
        return halfWidth;
    }

    /** Returns the nodes with their weights. */
    Quadrature interiorRule() {
        return new Quadrature(nodes(), Arrays.copyOfRange(rule.weights(), 1, degree));
    }

    /** Returns the edges of the nodes' cells, each of which is as wide as its node's weight. */
    public double[] edges() {
        double[] edges = Arrays.copyOf(rule.weights(), degree);
        edges[0] -= halfWidth;
        for (int i = 1; i < degree; i++) {
            edges[i] += edges[i - 1];
        }
        return edges;
    }

    Matrix toNodes() {
        return toNodes;
    }

    Matrix toModes() {
        return toModes;
    }

    /** Returns what the two end values add to each mode of the second derivative, [mode, end]. */
    Matrix lift() {
        double[] x = rule.nodes();
        return toModes.times(
                Matrix.of(modes(), 2, (i, end) -> -2 * derivative(i + 1, end * degree) / (x[i + 1] - x[end * degree])));
    }

    /** Returns each mode's outward derivative at the low end. At the high end an odd mode has the opposite one. */
    double[] flux() {
        return Matrix.of(1, modes(), (end, i) -> -derivative(0, i + 1))
                .times(toNodes)
                .values();
    }

    /** Returns what the two end values add to the outward derivative at the same end, and at the other. */
    double[] fluxOfEnds() {
        return new double[] {-derivative(0, 0), -derivative(0, degree)};
    }

    /** Returns the derivative at the nodes, [node, mode]. */
    Matrix slope() {
        return slopeOfNodes().times(toNodes);
    }

    /** Returns the derivative at the nodes, [node, node]. Under the quadrature its adjoint is its negative. */
    Matrix slopeOfNodes() {
        return Matrix.of(modes(), modes(), (i, j) -> derivative(i + 1, j + 1));
    }

    /** Returns what the end values add to the derivative at the nodes, [node, end]. */
    Matrix slopeOfEnds() {
        return Matrix.of(modes(), 2, (i, end) -> derivative(i + 1, end * degree));
    }

    /** Returns the modes' values at any points, [point, mode]. They are zero beyond the ends. */
    public Matrix at(double[] points) {
        Matrix lagrange = lagrange(points);
        return Matrix.of(points.length, modes(), (p, i) -> lagrange.get(p, i + 1))
                .times(toNodes);
    }

    /**
     * Returns the polynomials through the modes' values at the nodes alone, as [point, mode]. Unlike {@link #at} they do
     * not vanish at the ends, so they suit a function that has boundary values.
     */
    public Matrix throughNodes(double[] points) {
        double[] x = nodes();
        Matrix basis = Matrix.of(
                points.length,
                x.length,
                (p, i) -> (halfWidth * halfWidth - x[i] * x[i])
                        / (legendre[i + 1] * (points[p] == x[i] ? 1e-200 : points[p] - x[i])));
        for (int p = 0; p < points.length; p++) {
            double sum = Arrays.stream(basis.values(), p * x.length, (p + 1) * x.length)
                    .sum();
            Tensors.scale(
                    basis.values(), p * x.length, x.length, Math.abs(points[p]) > halfWidth * (1 + 1e-9) ? 0 : 1 / sum);
        }
        return basis.times(toNodes);
    }

    /**
     * Returns the kernel of the L² projection onto the polynomials, [mode, point]: the modes of a function's projection
     * are the integrals of the function against these rows.
     */
    public Matrix projectionKernel(double[] points) {
        // The exact mass matrix is the quadrature's diagonal one, less a term in the top Legendre polynomial. So is its
        // inverse, plus one.
        Matrix lagrange = lagrange(points);
        double[] top = lagrange.times(new Matrix(degree + 1, 1, legendre)).values();
        double[] w = rule.weights();
        return toModes.times(Matrix.of(
                modes(),
                points.length,
                (i, p) -> lagrange.get(p, i + 1) / w[i + 1] + legendre[i + 1] * top[p] / degree));
    }

    private Matrix lagrange(double[] points) {
        Matrix basis = Matrix.zero(points.length, degree + 1);
        double[] values = basis.values();
        for (int p = 0; p < points.length; p++) {
            if (Math.abs(points[p]) >= halfWidth) {
                continue;
            }
            int row = p * (degree + 1);
            double sum = 0;
            for (int i = 0; i <= degree; i++) {
                double gap = points[p] - rule.nodes()[i];
                values[row + i] = 1 / (legendre[i] * (gap == 0 ? 1e-200 : gap));
                sum += values[row + i];
            }
            for (int i = 0; i <= degree; i++) {
                values[row + i] /= sum;
            }
        }
        return basis;
    }
}
