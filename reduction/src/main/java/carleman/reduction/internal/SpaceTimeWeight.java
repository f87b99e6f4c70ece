package carleman.reduction.internal;

import carleman.numerics.internal.Cholesky;
import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.Quadrature;
import carleman.solver.internal.ContractionMap;
import carleman.solver.internal.direct.ComponentSpace;
import java.util.Arrays;
import java.util.Optional;

/**
 * The Carleman weight of the wave operator, exp(2λ(|x|² − ηt²)), in scaled coordinates. In the reduced system its factor
 * in time is a Gram matrix between the components of each residual.
 */
public record SpaceTimeWeight(double lambda, double eta) {
    public static final SpaceTimeWeight FLAT = new SpaceTimeWeight(0, 0);

    /**
     * The amplitude of a spatial mode is an unknown if the basis resolves its frequency √μ, which it does up to this multiple
     * of N/T.
     */
    private static final double RESOLVED_IN_TIME = 2;

    /**
     * Under a steep weight √μ must also be below this fraction of the degree, or this far below it. Nearer to the degree the eigenfunctions are no
     * waves, and their amplitudes amplify noise: with all of them, a G of ∇w gave errors up to eighty times larger.
     */
    private static final double RESOLVED_IN_SPACE = 0.85;

    private static final int SPARE_DEGREES = 5;

    public boolean isFlat() {
        return lambda == 0;
    }

    /** Returns the logarithm of the ratio of the weight at a distance from the centre to that at the centre at a time. */
    public double logRatio(double distance, double time) {
        return 2 * lambda * (distance * distance + eta * time * time);
    }

    /**
     * Returns what acts on the components of W under this weight.
     *
     * @param shift see {@link NonlinearTerms#shift}
     */
    public ComponentSpace space(TimeModes modes, int degree, double shift) {
        double inTime = RESOLVED_IN_TIME * modes.basis().size() / modes.basis().duration();
        double frequency =
                isFlat() ? inTime : Math.min(inTime, Math.max(RESOLVED_IN_SPACE * degree, degree - SPARE_DEGREES));
        return new ComponentSpace(
                modes.coupling(),
                shift,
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
        Arrays.setAll(
                roots, q -> Math.sqrt(rule.weights()[q]) * Math.exp(-lambda * eta * Math.pow(rule.nodes()[q], 2)));
        Matrix half = Matrix.of(psi.rows(), psi.columns(), (n, q) -> roots[q] * psi.get(n, q));
        Matrix gram = half.timesTransposed(half);
        for (int padding = modes.basis().size(); padding < gram.rows(); padding++) {
            gram.values()[padding * (gram.rows() + 1)] = 1;
        }
        return Cholesky.of(gram);
    }
}
