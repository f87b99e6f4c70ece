package carleman.reduction;

import carleman.numerics.internal.Quadrature;
import java.util.Arrays;

/**
 * The basis Ψ_1, Ψ_2, … of L²(0, T) that orthonormalises t^(n−1) e^t.
 *
 * <p>Gram-Schmidt on those functions loses every digit by n = 20. This class uses their three-term recurrence, with
 * coefficients from the Lanczos process on Gauss nodes. Because of the factor e^t, T must be a scaled time, of the
 * order of 1, never one in seconds.
 */
public final class KlibanovBasis {
    private static final double LONGEST = 100;

    private final double duration;
    private final double firstNorm;
    private final double[] alpha;
    private final double[] beta;

    private KlibanovBasis(int size, double duration) {
        this.duration = duration;
        alpha = new double[size];
        beta = new double[size];
        Quadrature rule = Quadrature.gauss(3 * size / 2 + 16 + (int) duration, 0, duration);
        double[] t = rule.nodes();
        int count = t.length;
        double[] rows = new double[size * count];
        for (int q = 0; q < count; q++) {
            rows[q] = Math.exp(t[q]) * Math.sqrt(rule.weights()[q]);
        }
        firstNorm = normalise(rows, 0, count);
        // With half as many nodes again as functions, no Ritz value converges, so the process keeps its orthogonality
        // without being reorthogonalised.
        for (int n = 0; n + 1 < size; n++) {
            int now = n * count;
            int next = now + count;
            for (int q = 0; q < count; q++) {
                rows[next + q] = t[q] * rows[now + q] - (n == 0 ? 0 : beta[n] * rows[now - count + q]);
                alpha[n] += rows[next + q] * rows[now + q];
            }
            for (int q = 0; q < count; q++) {
                rows[next + q] -= alpha[n] * rows[now + q];
            }
            beta[n + 1] = normalise(rows, next, count);
        }
    }

    /** Returns the first {@code size} functions on (0, {@code duration}). */
    public static KlibanovBasis of(int size, double duration) {
        if (size < 1 || !(duration > 0 && duration <= LONGEST)) {
            throw new IllegalArgumentException("the basis needs a positive size and a scaled duration of at most "
                    + LONGEST + ", but got " + size + " and " + duration);
        }
        return new KlibanovBasis(size, duration);
    }

    private static double normalise(double[] rows, int from, int count) {
        double square = 0;
        for (int q = from; q < from + count; q++) {
            square += rows[q] * rows[q];
        }
        double norm = Math.sqrt(square);
        for (int q = from; q < from + count; q++) {
            rows[q] /= norm;
        }
        return norm;
    }

    /** Returns N. */
    public int size() {
        return alpha.length;
    }

    /** Returns T. */
    public double duration() {
        return duration;
    }

    /** Returns a derivative of the functions, [n][time]. Order 0 gives their values. */
    public double[][] derivative(int order, double... times) {
        double[][] lower = order == 0 ? new double[0][] : derivative(order - 1, times);
        double[][] psi = new double[size()][times.length];
        Arrays.setAll(psi[0], q -> Math.exp(times[q]) / firstNorm);
        for (int n = 0; n + 1 < size(); n++) {
            // β_(n+1) Ψ_(n+1) = (t − α_n) Ψ_n − β_n Ψ_(n−1), differentiated by Leibniz's rule.
            recur(n, times, psi[Math.max(0, n - 1)], psi[n], order, order == 0 ? times : lower[n], psi[n + 1]);
        }
        return psi;
    }

    private void recur(int n, double[] t, double[] before, double[] now, int order, double[] lower, double[] next) {
        double center = alpha[n];
        double down = beta[n];
        double scale = 1 / beta[n + 1];
        for (int q = 0; q < t.length; q++) {
            next[q] = ((t[q] - center) * now[q] + order * lower[q] - down * before[q]) * scale;
        }
    }
}
