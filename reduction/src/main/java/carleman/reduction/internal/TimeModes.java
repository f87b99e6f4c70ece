package carleman.reduction.internal;

import carleman.numerics.internal.Coupling;
import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.Quadrature;
import carleman.numerics.internal.Spline;
import carleman.numerics.internal.Tensors;
import carleman.reduction.KlibanovBasis;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.special.Gamma;

/**
 * The Klibanov basis, rotated so that K = (∫ Ψ_m' Ψ_n') is diag(ω²).
 *
 * <p>Integration by parts gives S = (∫ Ψ_n'' Ψ_m) = Ψ(T) Ψ'(T)ᵀ − Ψ(0) Ψ'(0)ᵀ − K. Since w_t(0) = 0 the middle term is
 * dropped, which leaves −S̃ = diag(ω²) − Ψ(T) Ψ'(T)ᵀ: diagonal plus rank one.
 *
 * <p>Matrices have a zero row for each component by which {@link Coupling} pads.
 */
public final class TimeModes {
    /** The square root of the {@link #limit}, in units of N/T. Waves are resolved up to 2 N/T. */
    private static final double LIMIT = 4;

    /** Nodes beyond those that the polynomials need, for the factor e^t. */
    private static final int SPARE_NODES = 16;

    private final KlibanovBasis basis;
    private final Quadrature rule;
    private final Matrix rotation;
    private final Coupling coupling;

    public TimeModes(KlibanovBasis basis) {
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

    public KlibanovBasis basis() {
        return basis;
    }

    /** Returns the modes as combinations of the functions of the basis, [mode, function]. */
    public Matrix rotation() {
        return rotation;
    }

    /** Returns the orthogonal projection onto the modes of fewer functions in the same window, [its mode, mode]. */
    public Matrix projectionOnto(TimeModes fewer) {
        return fewer.rotation.times(Matrix.of(fewer.basis.size(), rotation.rows(), (n, m) -> rotation.get(m, n)));
    }

    /** Returns −S̃. */
    public Coupling coupling() {
        return coupling;
    }

    /** Returns the matrix of −S̃. */
    public Matrix minusSecondDerivative() {
        return Matrix.of(
                coupling.size(),
                coupling.size(),
                (m, n) -> (m == n ? coupling.diagonal()[m] : 0) - coupling.left()[m] * coupling.right()[n]);
    }

    /**
     * Returns the squared frequency above which the modes are concentrated at the ends of the window and represent no
     * resolved wave.
     */
    public double limit() {
        return Math.pow(LIMIT * basis.size() / basis.duration(), 2);
    }

    /**
     * Returns a matrix with the modes beyond the {@link #limit} damped on both sides, since they would stall an
     * iteration.
     */
    public Matrix damped(Matrix matrix) {
        double[] gains = damping();
        return Matrix.of(gains.length, gains.length, (m, n) -> gains[m] * matrix.get(m, n) * gains[n]);
    }

    /** Returns the factor by which each mode is damped. */
    public double[] damping() {
        return Arrays.stream(coupling.diagonal())
                .map(square -> 1 / (1 + Math.pow(square / limit(), 2)))
                .toArray();
    }

    /**
     * Returns the Galerkin matrix of the causal derivative of Riemann and Liouville, of an order between −1 and 1, but
     * not 0. A negative order is the integral I^ν, with ν = −order. A positive one is the derivative of I^ν, with ν = 1
     * − order, which is moved onto the test function by parts. In both,
     *
     * <pre>I^ν Ψ(t) = t^ν / Γ(ν) ∫₀¹ u^(ν−1) Ψ(t − tu) du,</pre>
     *
     * and Gauss-Jacobi rules take both powers exactly.
     */
    public Matrix fractionalDerivative(double order) {
        double nu = order < 0 ? -order : 1 - order;
        double end = basis.duration();
        Quadrature inner = Quadrature.jacobi(basis.size() / 2 + SPARE_NODES, nu - 1);
        Quadrature outer = Quadrature.jacobi(basis.size() + SPARE_NODES, nu);
        int count = outer.size();
        double[] times = DoubleStream.concat(Arrays.stream(outer.nodes()), DoubleStream.of(1))
                .map(x -> x * end)
                .toArray();
        Matrix integrals = Matrix.zero(basis.size(), times.length);
        for (int q = 0; q < inner.size(); q++) {
            Tensors.add(
                    inner.weights()[q] * Math.pow(end, nu) / Gamma.gamma(nu),
                    unrotated(0, Tensors.scaled(1 - inner.nodes()[q], times)).values(),
                    integrals.values());
        }
        Matrix values = at(0, times);
        Matrix slopes = at(1, times);
        Matrix tests = Matrix.of(
                values.rows(),
                times.length,
                (m, q) -> q == count
                        ? (order < 0 ? 0 : values.get(m, q))
                        : end * outer.weights()[q] * (order < 0 ? values.get(m, q) : -slopes.get(m, q)));
        return tests.times(rotation.times(integrals).transposed());
    }

    /** Returns the Galerkin matrix of w ↦ ∫₀ᵗ K(t − s) w(s) ds. */
    public Matrix convolution(DoubleUnaryOperator kernel) {
        Quadrature inner = Quadrature.gauss(basis.size() + SPARE_NODES, 0, 1);
        double[][] integrals = new double[rule.size()][];
        Arrays.parallelSetAll(integrals, q -> {
            double t = rule.nodes()[q];
            double[] weights = new double[inner.size()];
            Arrays.setAll(
                    weights,
                    i -> rule.weights()[q] * t * inner.weights()[i] * kernel.applyAsDouble(t * (1 - inner.nodes()[i])));
            return unrotated(0, Tensors.scaled(t, inner.nodes())).along(weights, 1);
        });
        return at(0, rule.nodes()).times(Matrix.ofRows(integrals).timesTransposed(rotation));
    }

    /** Returns a Gauss rule that integrates a product of three modes. */
    public Quadrature rule() {
        return rule;
    }

    /** Returns a derivative of the modes, [mode, time]. */
    public Matrix at(int order, double... times) {
        return rotation.times(unrotated(order, times));
    }

    /**
     * Returns the matrix that projects the spline through samples {@code step} apart onto the modes. The trapezoid rule
     * would be inaccurate, because near the ends of the window the modes oscillate faster than the sampling.
     */
    public Matrix projector(int samples, double step) {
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
