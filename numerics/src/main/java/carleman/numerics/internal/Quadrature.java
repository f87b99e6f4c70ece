package carleman.numerics.internal;

import java.util.Arrays;

/**
 * Nodes, ascending, and weights of a Gauss rule. Found by Newton's method, in milliseconds for the thousands of nodes
 * that are needed here.
 */
public record Quadrature(double[] nodes, double[] weights) {
    /** Returns the Gauss-Legendre rule on an interval. */
    public static Quadrature gauss(int count, double low, double high) {
        double[] x = new double[(count + 1) / 2];
        Arrays.setAll(x, i -> -Math.cos(Math.PI * (i + 0.75) / (count + 0.5)) * (1 - 1 / (8.0 * count * count)));
        double[] w = new double[x.length];
        for (int step = 0; step < (count < 50 ? 6 : 3); step++) {
            double[][] p = legendre(count, x);
            for (int i = 0; i < x.length; i++) {
                double slope = count * (p[0][i] - x[i] * p[1][i]) / (1 - x[i] * x[i]);
                w[i] = 2 / ((1 - x[i] * x[i]) * slope * slope);
                x[i] -= p[1][i] / slope;
            }
        }
        return mirrored(count, x, w, low, high);
    }

    /** Returns the Legendre-Gauss-Lobatto rule, whose degree + 1 nodes include the ends. */
    public static Quadrature lobatto(int degree, double low, double high) {
        double[] x = new double[degree / 2 + 1];
        Arrays.setAll(x, i -> -Math.cos(Math.PI * i / degree));
        double[] w = new double[x.length];
        for (int step = 0; step < 7; step++) {
            double[][] p = legendre(degree, x);
            for (int i = 0; i < x.length; i++) {
                w[i] = 2 / (degree * (degree + 1.0) * p[1][i] * p[1][i]);
                x[i] -= (x[i] * p[1][i] - p[0][i]) / ((degree + 1) * p[1][i]);
            }
        }
        return mirrored(degree + 1, x, w, low, high);
    }

    /**
     * Returns the Gauss-Jacobi rule on (0, 1) for the weight x^exponent, with an exponent above −1. Its nodes are the
     * eigenvalues of the matrix of the recurrence, after Golub and Welsch.
     */
    public static Quadrature jacobi(int count, double exponent) {
        double b = exponent;
        Matrix recurrence = Matrix.zero(count, count);
        recurrence.values()[0] = (b + 1) / (b + 2);
        for (int n = 1; n < count; n++) {
            double m = 2 * n + b;
            double beside = n * (n + b) / m / Math.sqrt((m + 1) * (2 * n - 1 + b));
            recurrence.values()[n * count + n] = (1 + b * b / (m * (m + 2))) / 2;
            recurrence.values()[n * count + n - 1] = beside;
            recurrence.values()[(n - 1) * count + n] = beside;
        }
        Matrix.Eigensystem system = recurrence.eigensystem();
        double[] weights = new double[count];
        Arrays.setAll(weights, i -> Math.pow(system.vectors().get(i, 0), 2) / (b + 1));
        return new Quadrature(system.values(), weights);
    }

    /** Returns the Legendre polynomials of degrees n − 1 and n at the points. */
    private static double[][] legendre(int n, double[] x) {
        double[] before = new double[x.length];
        double[] now = new double[x.length];
        Arrays.fill(now, 1);
        for (int k = 0; k < n; k++) {
            recur((2 * k + 1.0) / (k + 1), k / (k + 1.0), x, now, before);
            double[] next = before;
            before = now;
            now = next;
        }
        return new double[][] {before, now};
    }

    private static void recur(double up, double down, double[] x, double[] now, double[] before) {
        for (int i = 0; i < x.length; i++) {
            before[i] = up * x[i] * now[i] - down * before[i];
        }
    }

    private static Quadrature mirrored(int count, double[] x, double[] w, double low, double high) {
        double[] nodes = new double[count];
        double[] weights = new double[count];
        double half = (high - low) / 2;
        for (int i = 0; i < x.length; i++) {
            nodes[i] = low + half * (1 + x[i]);
            nodes[count - 1 - i] = high - half * (1 + x[i]);
            weights[i] = half * w[i];
            weights[count - 1 - i] = half * w[i];
        }
        return new Quadrature(nodes, weights);
    }

    public int size() {
        return nodes.length;
    }
}
