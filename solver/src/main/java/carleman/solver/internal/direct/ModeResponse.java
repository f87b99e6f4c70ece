package carleman.solver.internal.direct;

import carleman.numerics.internal.Kernels;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;

/**
 * The components c = P r + a v of one spatial mode, given the right-hand side r of its equation and its amplitude a.
 * They solve, by least squares, the N + 1 equations
 *
 * <pre>(D − l bᵀ) c = r,   √μ ψᵀc = √μ a,</pre>
 *
 * where D = diag(ω²) − μ − m, with the {@linkplain ComponentSpace#shift shift} m. For a wave that is the initial value
 * problem of the mode, in the time basis.
 *
 * <p>P is diagonal plus rank three, so it is never stored. Let n be the left null vector of the equations, and τ n what
 * they cannot match. Each c_j follows from s = bᵀc and τ, by a division by D_j. The j nearest to resonance is not
 * divided by: its c_j, s and τ solve a 3 × 3 system. With Δ the other 1/D_j, that is P = Δ + Uᵀ V.
 */
final class ModeResponse {
    /** The rank of P − Δ. */
    static final int RANK = 3;

    private final Kernels kernels = Kernels.FASTEST;
    private final double[] squares;
    private final double[] left;
    private final double[] right;
    private final double[] probe;
    /** μ + m, and √μ. */
    private final double mu;

    private final double root;
    private final int nearest;

    /** The entries of the null vector are Δ_j (α b_j − γ ψ_j). */
    private final double alpha;

    private final double gamma;

    /** The inverse of the 3 × 3 system. */
    private final double[][] core;

    ModeResponse(ComponentSpace space, double eigenvalue) {
        this.mu = eigenvalue + space.shift();
        squares = space.coupling().diagonal();
        left = space.coupling().left();
        right = space.coupling().right();
        probe = space.probe();
        root = Math.sqrt(eigenvalue);
        int best = 0;
        for (int j = 1; j < squares.length; j++) {
            best = probe[j] != 0 && Math.abs(squares[j] - mu) < Math.abs(squares[best] - mu) ? j : best;
        }
        nearest = best;
        double[] delta = diagonal();
        double[] ofLeft = Tensors.multiply(left.clone(), delta);
        double[] first = {squares[nearest] - mu, right[nearest], root * probe[nearest]};
        double[] second = {-left[nearest], dot(right, 0, ofLeft) - 1, root * dot(probe, 0, ofLeft)};
        double[] normal = cross(first, second);
        double[] inner = new double[delta.length];
        Arrays.setAll(inner, j -> -delta[j] * (normal[1] * right[j] + normal[2] * root * probe[j]));
        double scale = 1 / Math.sqrt(Tensors.sumOfSquares(inner) + normal[0] * normal[0] + normal[2] * normal[2]);
        alpha = -scale * normal[1];
        gamma = scale * normal[2] * root;
        Tensors.multiply(inner, delta);
        double[] third = {
            scale * normal[0], -scale * dot(right, 0, inner), scale * (normal[2] - root * dot(probe, 0, inner))
        };
        double determinant = normal[0] * third[0] + normal[1] * third[1] + normal[2] * third[2];
        core = new double[][] {
            Tensors.scaled(1 / determinant, cross(second, third)),
            Tensors.scaled(1 / determinant, cross(third, first)),
            Tensors.scaled(1 / determinant, normal)
        };
    }

    private static double[] cross(double[] x, double[] y) {
        return new double[] {x[1] * y[2] - x[2] * y[1], x[2] * y[0] - x[0] * y[2], x[0] * y[1] - x[1] * y[0]};
    }

    private double dot(double[] x, int at, double[] y) {
        return kernels.dot(y.length, x, at, y, 0);
    }

    /** Returns the component nearest to resonance. */
    int nearest() {
        return nearest;
    }

    /** Returns Δ. */
    double[] diagonal() {
        double[] delta = new double[squares.length];
        for (int j = 0; j < delta.length; j++) {
            delta[j] = 1 / (squares[j] - mu);
        }
        delta[nearest] = 0;
        return delta;
    }

    /** Returns P r + a v. */
    double[] apply(double[] r, double amplitude) {
        double[] delta = diagonal();
        double[] c = Tensors.multiply(r.clone(), delta);
        double[] sides = {r[nearest], -dot(right, 0, c), root * (amplitude - dot(probe, 0, c))};
        addRange(dot(core[0], 0, sides), dot(core[1], 0, sides), dot(core[2], 0, sides), delta, c, 0);
        return c;
    }

    /** Returns Pᵀy. */
    double[] transposed(double[] y) {
        double[] delta = diagonal();
        double[] result = Tensors.multiply(y.clone(), delta);
        double[] twice = Tensors.multiply(result.clone(), delta);
        double[] sides = Tensors.scaled(y[nearest], core[0]);
        Tensors.add(dot(left, 0, result), core[1], sides);
        Tensors.add(gamma * dot(probe, 0, twice) - alpha * dot(right, 0, twice), core[2], sides);
        addDomain(sides, delta, result, 0);
        return result;
    }

    /** Adds a multiple of a row of U to an array, from an index on. */
    void addRange(int row, double factor, double[] delta, double[] result, int at) {
        if (row == 0) {
            result[at + nearest] += factor;
        } else {
            addRange(0, row == 1 ? factor : 0, row == 2 ? factor : 0, delta, result, at);
        }
    }

    /** Adds a row of V likewise. */
    void addDomain(int row, double[] delta, double[] result, int at) {
        addDomain(core[row], delta, result, at);
    }

    private void addRange(double atNearest, double s, double tau, double[] delta, double[] c, int at) {
        double ofRight = tau * alpha;
        double ofProbe = tau * gamma;
        for (int j = 0; j < delta.length; j++) {
            c[at + j] += delta[j] * (s * left[j] - delta[j] * (ofRight * right[j] - ofProbe * probe[j]));
        }
        c[at + nearest] += atNearest;
    }

    private void addDomain(double[] sides, double[] delta, double[] result, int at) {
        double ofRight = sides[1];
        double ofProbe = root * sides[2];
        for (int j = 0; j < delta.length; j++) {
            result[at + j] -= delta[j] * (ofRight * right[j] + ofProbe * probe[j]);
        }
        result[at + nearest] += sides[0];
    }
}
