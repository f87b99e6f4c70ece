package carleman.solver.elliptic;

import carleman.solver.Convergence;

/** The fixed point of an elliptic problem or, if the iteration failed, the iterate that changed least. */
public final class EllipticSolution {
    private final double[][] components;
    private final Convergence convergence;
    private final double misfit;
    private final double noiseLevel;

    EllipticSolution(double[][] components, Convergence convergence, double misfit, double noiseLevel) {
        this.components = components;
        this.convergence = convergence;
        this.misfit = misfit;
        this.noiseLevel = noiseLevel;
    }

    /** Returns one component at the nodes. */
    public double[] values(int component) {
        return components[component].clone();
    }

    /** Returns the history of the iteration. Look at {@link Convergence#settled} before using the values. */
    public Convergence convergence() {
        return convergence;
    }

    /**
     * Returns how far the solution is from solving the over-determined problem: the norm of the residuals of the
     * equation and the Neumann data, over that of F and those data. It is large when no solution has these Cauchy data.
     */
    public double misfit() {
        return misfit;
    }

    /** Returns the largest share of the Dirichlet or the Neumann data's norm that smoothing removed. */
    public double noiseLevel() {
        return noiseLevel;
    }
}
