package carleman.solver.internal.spectral;

import carleman.numerics.internal.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/**
 * The linear terms of a system beyond ΔW + C W, where C is its coupling:
 *
 * <pre>(σ − 1) C W + loss M W + drift·∇W.</pre>
 *
 * Each coefficient holds its values at the nodes, or is empty where its term is absent.
 *
 * @param memory M, which acts on the components
 * @param drift one coefficient for each axis, or none
 * @param lossShift how far the term of M moves the resonance of a spatial mode, for a loss of 1, given the mode's μ
 */
public record LowerOrderTerms(
        double[] sigma, double[] loss, Matrix memory, DoubleUnaryOperator lossShift, List<double[]> drift) {
    /**
     * The weight of the squared shift of the loss term. It is small because a loss mostly broadens a resonance instead
     * of moving it.
     */
    private static final double LOSS_SHARE = 0.15;

    /** Returns the term of σ alone. */
    public static LowerOrderTerms of(double[] sigma) {
        return new LowerOrderTerms(sigma, new double[0], Matrix.zero(0, 0), mu -> 0, List.of());
    }

    boolean isEmpty() {
        return sigma.length == 0 && loss.length == 0 && drift.isEmpty();
    }

    /** Returns how far these terms move the resonance of a spatial mode, in the root mean square, given its μ. */
    DoubleUnaryOperator shift() {
        double ofSigma = meanSquare(sigma, 1);
        double ofLoss = meanSquare(loss, 0);

        return mu -> Math.sqrt(ofSigma * mu * mu + LOSS_SHARE * ofLoss * Math.pow(lossShift.applyAsDouble(mu), 2));
    }

    private static double meanSquare(double[] values, double about) {
        return Arrays.stream(values)
                .map(v -> (v - about) * (v - about))
                .average()
                .orElse(0);
    }
}
