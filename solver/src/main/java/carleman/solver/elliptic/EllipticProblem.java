package carleman.solver.elliptic;

import java.util.Arrays;
import java.util.Locale;

/** A system Div(A∇u) + F = 0 with its Cauchy data. All components share A. Instances are immutable. */
public final class EllipticProblem {
    private final Mesh mesh;
    private final Term term;
    private final double[][][] dirichlet;
    private final double[][][] neumann;
    private final double[][] matrix;

    private EllipticProblem(Mesh mesh, Term term, double[][][] dirichlet, double[][][] neumann, double[][] matrix) {
        this.mesh = mesh;
        this.term = term;
        this.dirichlet = dirichlet;
        this.neumann = neumann;
        this.matrix = matrix;
    }

    /**
     * Returns a single equation with A the identity.
     *
     * @param dirichlet u, [side][point]
     * @param neumann A∇u·ν with the outward normal, likewise
     */
    public static EllipticProblem of(Mesh mesh, Term term, double[][] dirichlet, double[][] neumann) {
        return system(mesh, term, new double[][][] {dirichlet}, new double[][][] {neumann});
    }

    /** Returns a system with A the identity. The data are [component][side][point]. */
    public static EllipticProblem system(Mesh mesh, Term term, double[][][] dirichlet, double[][][] neumann) {
        if (dirichlet.length == 0 || dirichlet.length != neumann.length) {
            throw new IllegalArgumentException("every component needs both Dirichlet and Neumann data");
        }
        double[] ones = new double[mesh.size()];
        Arrays.fill(ones, 1);
        return new EllipticProblem(mesh, term, checked(mesh, dirichlet), checked(mesh, neumann), new double[][] {
            ones, new double[ones.length], ones
        });
    }

    private static double[][][] checked(Mesh mesh, double[][][] data) {
        double[][][] copy = new double[data.length][4][];
        for (int component = 0; component < data.length; component++) {
            for (int side = 0; side < 4; side++) {
                int points = mesh.points(1 - side / 2);
                if (data[component].length != 4
                        || data[component][side].length != points
                        || !Arrays.stream(data[component][side]).allMatch(Double::isFinite)) {
                    throw new IllegalArgumentException(
                            "boundary data need 4 sides, and side " + side + " needs " + points + " finite values");
                }
                copy[component][side] = data[component][side].clone();
            }
        }
        return copy;
    }

    /**
     * Returns this problem with a symmetric matrix A(x), given by its entries at the nodes.
     *
     * @throws IllegalArgumentException if A is not positive definite at some node
     */
    public EllipticProblem withMatrix(double[] xx, double[] xy, double[] yy) {
        if (xx.length != mesh.size() || xy.length != xx.length || yy.length != xx.length) {
            throw new IllegalArgumentException("each entry of A needs " + mesh.size() + " values");
        }
        for (int n = 0; n < xx.length; n++) {
            if (!(xx[n] > 0 && xx[n] * yy[n] > xy[n] * xy[n] && Double.isFinite(xx[n] * yy[n]))) {
                throw new IllegalArgumentException(String.format(
                        Locale.ROOT,
                        "A is not positive definite at (%.3g, %.3g), where it is [[%.3g, %.3g], [%.3g, %.3g]]. Its diagonal"
                                + " and its determinant must be positive everywhere.",
                        mesh.x(n),
                        mesh.y(n),
                        xx[n],
                        xy[n],
                        xy[n],
                        yy[n]));
            }
        }
        return new EllipticProblem(mesh, term, dirichlet, neumann, new double[][] {xx.clone(), xy.clone(), yy.clone()});
    }

    Mesh mesh() {
        return mesh;
    }

    Term term() {
        return term;
    }

    int components() {
        return dirichlet.length;
    }

    double[][] dirichlet(int component) {
        return dirichlet[component];
    }

    double[][] neumann(int component) {
        return neumann[component];
    }

    double[] matrix(int row, int column) {
        return matrix[row + column];
    }
}
