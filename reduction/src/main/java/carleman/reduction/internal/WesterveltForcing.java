package carleman.reduction.internal;

import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.Quadrature;
import carleman.numerics.internal.Tensors;
import carleman.solver.internal.spectral.Forcing;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Westervelt's term (β/ρc⁴) (w²)_tt: w² is projected on the basis, and then S̃ is applied, both with the unresolved
 * modes damped.
 */
final class WesterveltForcing implements Forcing {
    private static final int NODES_AT_ONCE = 96;

    private final double[] strength;

    /** [time, mode] and [mode, time], at the nodes of the quadrature. */
    private final Matrix toTimes;

    private final Matrix toModes;

    /** @param strength the scaled β/ρc⁴ at the nodes */
    WesterveltForcing(double[] strength, TimeModes modes) {
        this.strength = strength;
        Quadrature rule = modes.rule();
        Matrix psi = modes.at(0, rule.nodes());
        double[] damping = modes.damping();
        toTimes = Matrix.of(rule.size(), psi.rows(), (q, n) -> damping[n] * psi.get(n, q));
        Matrix second = modes.minusSecondDerivative().times(psi);
        toModes = Matrix.of(psi.rows(), rule.size(), (m, q) -> -damping[m] * second.get(m, q) * rule.weights()[q]);
    }

    @Override
    public void evaluate(double[] values, double[][] slopes, double[] result) {
        int length = toModes.rows();
        IntStream.range(0, (strength.length + NODES_AT_ONCE - 1) / NODES_AT_ONCE)
                .parallel()
                .forEach(task -> {
                    int first = task * NODES_AT_ONCE;
                    int end = Math.min(strength.length, first + NODES_AT_ONCE);
                    double[] wave = toTimes.along(Arrays.copyOfRange(values, first * length, end * length), 1);
                    double[] term = toModes.along(Tensors.multiply(wave, wave), 1);
                    for (int node = first; node < end; node++) {
                        Tensors.scale(term, (node - first) * length, length, strength[node]);
                    }
                    System.arraycopy(term, 0, result, first * length, term.length);
                });
    }
}
