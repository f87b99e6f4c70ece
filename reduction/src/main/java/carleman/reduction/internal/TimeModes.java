package carleman.reduction.internal;

import carleman.numerics.internal.Coupling;
import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.Quadrature;
import carleman.numerics.internal.Spline;
import carleman.reduction.KlibanovBasis;
import java.util.Arrays;

/**
 * The Klibanov basis, rotated so that K = (∫ Ψ_m' Ψ_n') is diag(ω²).
 *
 * <p>Integration by parts gives S = (∫ Ψ_n'' Ψ_m) = Ψ(T) Ψ'(T)ᵀ − Ψ(0) Ψ'(0)ᵀ − K. Since w_t(0) = 0 the middle term is
 * dropped, which leaves −S̃ = diag(ω²) − Ψ(T) Ψ'(T)ᵀ: diagonal plus rank one.
 *
 * <p>Matrices have a zero row for each component by which {@link Coupling} pads.
 */
public final class TimeModes {
    private final KlibanovBasis basis;
    private final Quadrature rule;
    private final Matrix rotation;
    private final Coupling coupling;

    TimeModes(KlibanovBasis basis) {
        this.basis = basis;
        int size = basis.size();
        rule = Quadrature.gauss(Coupling.padded(3 * size / 2 + 16), 0, basis.duration());
        double[][] slopes = basis.derivative(1, rule.nodes());
        Matrix weighted = Matrix.of(size, rule.size(), (n, q) -> slopes[n][q] * Math.sqrt(rule.weights()[q]));
        Matrix.Eigensystem stiffness = weighted.times(weighted.transposed()).eigensystem();
        int padded = Coupling.padded(size);
        rotation = new Matrix(padded, size, Arrays.copyOf(stiffness.vectors().values(), padded * size));
        coupling = Coupling.of(
                stiffness.values(),
                at(0, basis.duration()).values(),
                at(1, basis.duration()).values());
    }

    /** Returns −S̃. */
    Coupling coupling() {
        return coupling;
    }

    /** Returns a Gauss rule that integrates a product of three modes. */
    Quadrature rule() {
        return rule;
    }

    /** Returns a derivative of the modes, [mode, time]. */
    public Matrix at(int order, double... times) {
        return rotation.times(unrotated(order, times));
    }

    /**
     * Returns the matrix that takes samples {@code step} apart to the modes of their spline. The trapezoid rule would
     * not do: near the ends the modes oscillate faster than any sampling.
     */
    Matrix projector(int samples, double step) {
        // The spline depends on a sample 24 places away by less than 1e-6.
        int used = (int) Math.min(samples, Math.ceil(basis.duration() / step) + 24);
        Quadrature fine = Quadrature.gauss(Math.max(2 * used, rule.size()), 0, basis.duration());
        double[] positions = Arrays.stream(fine.nodes()).map(t -> t / step).toArray();
        return rotation.times(new Spline(used).integrals(unrotated(0, fine.nodes()), positions, fine.weights()));
    }

    private Matrix unrotated(int order, double[] times) {
        double[][] values = basis.derivative(order, times);
        Matrix matrix = Matrix.zero(values.length, times.length);
        for (int n = 0; n < values.length; n++) {
            System.arraycopy(values[n], 0, matrix.values(), n * times.length, times.length);
        }
        return matrix;
    }
}
