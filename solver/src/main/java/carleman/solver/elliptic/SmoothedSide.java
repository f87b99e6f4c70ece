package carleman.solver.elliptic;

import carleman.numerics.internal.Tensors;
import java.util.Arrays;

/**
 * The data on one side, with their noise removed by a polynomial whose degree minimises the Bayesian information
 * criterion.
 *
 * <p>Noise of constant size and noise proportional to the signal are both tried, and the likelier is taken. If the
 * residual is not white, the data are taken to be noise-free but not smooth, and are left unchanged.
 *
 * @param ends for each end, the covariance of its fitted value with every other, which is zero for data left as they
 *     are
 * @param criterion the information criterion of the fit
 */
record SmoothedSide(double[] values, double[][] ends, double criterion) {
    private static final int HIGHEST_DEGREE = 60;

    static SmoothedSide raw(double[] data) {
        return new SmoothedSide(data.clone(), new double[2][data.length], 0);
    }

    static SmoothedSide of(double[] data) {
        int n = data.length;
        double size = Arrays.stream(data).map(v -> v * v).average().orElseThrow();
        if (n < 16 || size == 0) {
            return raw(data);
        }
        double[] weights = new double[n];
        Arrays.fill(weights, 1);
        SmoothedSide even = fit(data, weights, size);
        SmoothedSide proportional = even;
        for (int pass = 0; pass < 3; pass++) {
            double[] signal = proportional.values;
            // The floor keeps a zero of the signal, whose place is uncertain, from taking all the weight.
            Arrays.setAll(weights, i -> 1 / (signal[i] * signal[i] / size + 0.01));
            proportional = fit(data, weights, size);
        }
        SmoothedSide best = proportional.criterion < even.criterion ? proportional : even;
        return isNoise(data, best.values, size) ? best : raw(data);
    }

    /** Fits by polynomials that Stieltjes' recurrence makes orthonormal under the weights. */
    private static SmoothedSide fit(double[] data, double[] weights, double size) {
        int n = data.length;
        double[] residual = data.clone();
        double[][] ends = new double[2][n];
        double[] before = new double[n];
        double[] now = new double[n];
        Arrays.fill(now, 1);
        double logWeights = Arrays.stream(weights).map(Math::log).sum();
        SmoothedSide best = new SmoothedSide(data, ends, Double.POSITIVE_INFINITY);
        // Beyond a degree of a few times √n, polynomials oscillate between uniform points.
        for (int degree = 0; degree <= Math.min(HIGHEST_DEGREE, Math.min(n / 3.0, 4 * Math.sqrt(n))); degree++) {
            double norm = Math.sqrt(inner(now, now, weights));
            double coefficient = inner(residual, now, weights) / norm;
            double[] next = new double[n];
            for (int i = 0; i < n; i++) {
                now[i] /= norm;
                residual[i] -= coefficient * now[i];
                next[i] = (2.0 * i / (n - 1) - 1) * now[i];
            }
            for (int i = 0; i < n; i++) {
                ends[0][i] += now[0] * now[i];
                ends[1][i] += now[n - 1] * now[i];
            }
            double variance = Math.max(1e-28 * size, inner(residual, residual, weights) / n);
            double criterion = n * Math.log(variance) - logWeights + (degree + 1) * Math.log(n);
            if (criterion < best.criterion) {
                double[] values = new double[n];
                Arrays.setAll(values, i -> data[i] - residual[i]);
                double[][] covariances = Arrays.stream(ends)
                        .map(e -> Arrays.stream(e).map(c -> c * variance).toArray())
                        .toArray(double[][]::new);
                best = new SmoothedSide(values, covariances, criterion);
            }
            double center = inner(next, now, weights);
            for (int i = 0; i < n; i++) {
                next[i] -= center * now[i] + norm * before[i];
            }
            before = now;
            now = next;
        }
        return best;
    }

    /** White noise is uncorrelated between neighbours and spread along the side. A kink's residual is neither. */
    private static boolean isNoise(double[] data, double[] fitted, double size) {
        int n = data.length;
        double energy = 0;
        double lagged = 0;
        double fourth = 0;
        for (int i = 0; i < n; i++) {
            double residual = data[i] - fitted[i];
            energy += residual * residual;
            fourth += Math.pow(residual, 4);
            lagged += i == 0 ? 0 : residual * (data[i - 1] - fitted[i - 1]);
        }
        return energy > 1e-20 * n * size && lagged < 0.35 * energy && n * fourth < 12 * energy * energy;
    }

    /** Makes two sides agree at the corner where the given ends meet, moving each by as much as it is uncertain. */
    static void join(SmoothedSide first, int firstEnd, SmoothedSide second, int secondEnd) {
        int a = firstEnd * (first.values.length - 1);
        int b = secondEnd * (second.values.length - 1);
        double gap = second.values[b] - first.values[a];
        double variance = first.ends[firstEnd][a] + second.ends[secondEnd][b];
        if (variance == 0) {
            first.values[a] += gap / 2;
            second.values[b] -= gap / 2;
            return;
        }
        Tensors.add(gap / variance, first.ends[firstEnd], first.values);
        Tensors.add(-gap / variance, second.ends[secondEnd], second.values);
    }

    private static double inner(double[] a, double[] b, double[] weights) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += weights[i] * a[i] * b[i];
        }
        return sum;
    }
}
