package carleman.numerics.internal;

import java.util.Arrays;

/**
 * A piecewise linear function, which is constant beyond its first and last points.
 *
 * @param x rising
 */
public record PiecewiseLinear(double[] x, double[] y) {
    public double at(double where) {
        int found = Arrays.binarySearch(x, where);
        int next = -found - 1;
        if (found >= 0 || next == 0 || next == x.length) {
            return y[found >= 0 ? found : Math.max(0, next - 1)];
        }
        return y[next - 1] + (y[next] - y[next - 1]) * (where - x[next - 1]) / (x[next] - x[next - 1]);
    }
}
