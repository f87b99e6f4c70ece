package carleman.reduction.internal;

import java.util.Arrays;
import carleman.numerics.internal.Cholesky;
import carleman.solver.internal.direct.ComponentSpace;
import carleman.solver.internal.ContractionMap;
import carleman.solver.internal.direct.DirectFunctional;
import carleman.numerics.internal.Matrix;
import java.util.Optional;
import carleman.numerics.internal.Quadrature;
/**
 * The Carleman weight of the wave operator, exp(2λ(|x|² − ηt²)), in scaled coordinates. In the reduced system its factor
 * in time is a Gram matrix between the components of each residual.
 */
public record SpaceTimeWeight(double lambda, double eta) {
    public static final SpaceTimeWeight FLAT = new SpaceTimeWeight(0, 0);

    /**
     * The amplitude of a spatial mode is an unknown if √μ is at most this multiple of N/T. The basis resolves waves up to 2
     * N/T, but a steep weight amplifies the noise in the last of them.
     */
    private static final double RESOLVED = Double.parseDouble(System.getProperty("res", "1.5"));

    private static final double RESOLVED_IF_FLAT = Double.parseDouble(System.getProperty("resflat", "2"));

    public boolean isFlat() {
        return lambda == 0;
    }

    /** Returns the logarithm of the ratio of the weight at a distance from the centre to that at the centre at a time. */
    public double logRatio(double distance, double time) {
        return 2 * lambda * (distance * distance + eta * time * time);
    }

    /** Returns the functional of Φ under this weight. */
    public DirectFunctional functional(TimeModes modes, double rho, double epsilon) {
        return new DirectFunctional(space(modes), lambda, rho, epsilon);
    }

    /** Returns what acts on the components of W under this weight. */
    public ComponentSpace space(TimeModes modes) {
        double frequency = (isFlat() ? RESOLVED_IF_FLAT : RESOLVED) * modes.basis().size() / modes.basis().duration();
        return new ComponentSpace(
                modes.coupling(),
                modes.at(0, 0).values(),
                frequency * frequency,
                isFlat() ? Optional.empty() : Optional.of(gram(modes).inverse()));
    }

    /** Returns a map in the norm of this weight's factor in time. Late times, where iterates are erratic, count little. */
    public ContractionMap inNorm(ContractionMap phi, TimeModes modes) {
        return isFlat() ? phi : phi.inNorm(gram(modes).root());
    }

    private Cholesky gram(TimeModes modes) {
        Quadrature rule = modes.rule();
        Matrix psi = modes.at(0, rule.nodes());
        double[] roots = new double[rule.size()];
        Arrays.setAll(roots, q -> Math.sqrt(rule.weights()[q]) * Math.exp(-lambda * eta * Math.pow(rule.nodes()[q], 2)));
        Matrix half = Matrix.of(psi.rows(), psi.columns(), (n, q) -> roots[q] * psi.get(n, q));
        Matrix gram = half.timesTransposed(half);
        for (int padding = modes.basis().size(); padding < gram.rows(); padding++) {
            gram.values()[padding * (gram.rows() + 1)] = 1;
        }
        return Cholesky.of(gram);
    }
}
