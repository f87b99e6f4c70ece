package carleman.solver.elliptic;

import java.util.Arrays;

/** The nonlinear term F(x, u, ∇u) of a system, evaluated on a whole mesh at once. */
@FunctionalInterface
public interface Term {
    /** Writes F. Every array is [component][node]. Values of F on the boundary are not used. */
    void evaluate(double[][] u, double[][] ux, double[][] uy, double[][] result);

    /** F of a single equation at one point. */
    @FunctionalInterface
    interface Scalar {
        /** Returns F. */
        double at(double x, double y, double u, double ux, double uy);
    }

    /** Returns the term of a single equation. */
    static Term of(Mesh mesh, Scalar term) {
        return (u, ux, uy, result) ->
                Arrays.setAll(result[0], n -> term.at(mesh.x(n), mesh.y(n), u[0][n], ux[0][n], uy[0][n]));
    }
}
