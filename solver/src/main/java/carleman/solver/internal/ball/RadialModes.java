package carleman.solver.internal.ball;

import carleman.numerics.internal.Kernels;
import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.PolarKernels;
import carleman.numerics.internal.Tensors;
import carleman.numerics.internal.Tridiagonal;
import java.util.Arrays;

/**
 * The radial polynomials r^l q(r²) of one angular order l on the unit disc or ball, in an orthonormal basis. All but
 * the last basis function are Dirichlet eigenfunctions of −Δ. The last one carries the boundary value.
 *
 * <p>They are held as combinations of the orthonormal Zernike polynomials Z_j. In the differences Z_j/Z_j(1) −
 * Z_(j+1)/Z_(j+1)(1), which vanish on the boundary, −Δ is diagonal and the mass matrix is tridiagonal.
 */
final class RadialModes {
    private final int order;

    /** The Z_j are r^l times the Jacobi polynomials in r² for the weight with this exponent. */
    private final double beta;

    private final double[] recurrence;
    private final double[] eigenvalues;
    private final double[] flux;
    private final double[] lift;
    private final double ownFlux;
    private final double boundaryValue;

    /** [basis function, Zernike polynomial] */
    private final Matrix coefficients;

    RadialModes(int dimension, int order, int degree) {
        this.order = order;
        beta = order + dimension / 2.0 - 1;
        int count = (degree - order) / 2;
        recurrence = recurrence(count + 1);
        double[] ends = new double[count + 1];
        Arrays.setAll(ends, j -> Math.sqrt(2 * (beta + 2 * j + 1)));
        double[] roots = new double[count];
        Arrays.setAll(roots, j -> Math.sqrt(2 * (beta + 2 * j + 2)));
        double[] diagonal = new double[count];
        double[] beside = new double[count - 1];
        Arrays.setAll(diagonal, j -> (Math.pow(ends[j], -2) + Math.pow(ends[j + 1], -2)) / (roots[j] * roots[j]));
        Arrays.setAll(beside, j -> -Math.pow(ends[j + 1], -2) / (roots[j] * roots[j + 1]));
        Matrix.Eigensystem inverse = new Tridiagonal(diagonal, beside).eigensystem();
        eigenvalues = new double[count];
        flux = new double[count];
        coefficients = Matrix.zero(count + 1, count + 1);
        for (int k = 0; k < count; k++) {
            eigenvalues[k] = 1 / inverse.values()[count - 1 - k];
            for (int j = 0; j < count; j++) {
                double share = Math.sqrt(eigenvalues[k]) * inverse.vectors().get(count - 1 - k, j) / roots[j];
                coefficients.values()[k * (count + 1) + j] += share / ends[j];
                coefficients.values()[k * (count + 1) + j + 1] -= share / ends[j + 1];
                flux[k] -= share * roots[j] * roots[j];
            }
        }
        // Z_0 = r^l is harmonic, so its boundary value must cancel the Laplacian of its modes.
        lift = new double[count];
        Arrays.setAll(lift, k -> eigenvalues[k] * coefficients.get(k, 0) / ends[0]);
        boundaryValue = Tensors.norm(ends);
        double slope = 0;
        for (int j = 0; j <= count; j++) {
            coefficients.values()[count * (count + 1) + j] = ends[j] / boundaryValue;
            slope += ends[j] * ends[j] * (order + 2 * j * (j + beta + 1));
        }
        ownFlux = slope / (boundaryValue * boundaryValue);
    }

    /** Returns the number of eigenfunctions. */
    int modes() {
        return eigenvalues.length;
    }

    /** Returns μ for each eigenfunction, in ascending order. */
    double[] eigenvalues() {
        return eigenvalues;
    }

    /** Returns the derivative of each eigenfunction at r = 1. */
    double[] flux() {
        return flux;
    }

    /** Returns what a boundary value of 1 adds to each mode of the Laplacian. */
    double[] lift() {
        return lift;
    }

    /** Returns the derivative of the last basis function at r = 1, divided by its value there. */
    double ownFlux() {
        return ownFlux;
    }

    /** Returns the value of the last basis function at r = 1. */
    double boundaryValue() {
        return boundaryValue;
    }

    /** Returns the basis functions or their derivatives, as [radius, function]. */
    Matrix at(double[] radii, boolean differentiated) {
        return coefficients.times(zernike(radii, differentiated)).transposed();
    }

    /**
     * Sums some series [series, function] at some radii, whose number is a multiple of {@link PolarKernels#WIDTH}.
     * Writes [series, radius] from an index on.
     */
    void sum(double[] series, double[] radii, double[] sums, int at) {
        int count = coefficients.rows();
        double[] squares = Tensors.multiply(radii.clone(), radii);
        double[] first = first(radii);
        double[] terms = recurrence.clone();
        double[] pair = new double[2 * radii.length];
        for (int s = 0; s < series.length / count; s++) {
            double[] ofZernike = new double[count];
            for (int k = 0; k < count; k++) {
                if (series[s * count + k] != 0) {
                    Kernels.FASTEST.add(count, series[s * count + k], coefficients.values(), k * count, ofZernike, 0);
                }
            }
            for (int j = 0; j < count; j++) {
                terms[j * PolarKernels.TERM + 3 + s % 2] = ofZernike[j];
            }
            if (s % 2 == 1 || (s + 1) * count == series.length) {
                PolarKernels.FASTEST.forWork(2L * terms.length * radii.length).sumSeries(terms, squares, first, pair);
                System.arraycopy(pair, 0, sums, at + (s - s % 2) * radii.length, (1 + s % 2) * radii.length);
            }
        }
    }

    /** Returns Z_0. */
    private double[] first(double[] radii) {
        double[] values = new double[radii.length];
        Arrays.fill(values, Math.sqrt(2 * beta + 2));
        double[] power = radii.clone();
        for (int left = order; left > 0; left /= 2) {
            if (left % 2 == 1) {
                Tensors.multiply(values, power);
            }
            Tensors.multiply(power, power);
        }
        return values;
    }

    /**
     * Returns the terms of r² Z_j = b_(j+1) Z_(j+1) + a_j Z_j + b_j Z_(j−1), as {@link PolarKernels#sumSeries} takes
     * them.
     */
    private double[] recurrence(int count) {
        double[] terms = new double[count * PolarKernels.TERM];
        for (int j = 0; j < count; j++) {
            double m = 2 * j + beta;
            double middle = j == 0 ? (beta + 1) / (beta + 2) : (1 + beta * beta / (m * (m + 2))) / 2;
            terms[j * PolarKernels.TERM] = 1 / link(j + 1);
            terms[j * PolarKernels.TERM + 1] = -middle / link(j + 1);
            terms[j * PolarKernels.TERM + 2] = j == 0 ? 0 : -link(j) / link(j + 1);
        }
        return terms;
    }

    /** Returns Z_(j+1), given Z_j and Z_(j−1). */
    private double[] recur(int j, double[] radii, double[] now, double[] before) {
        int at = j * PolarKernels.TERM;
        double[] next = new double[radii.length];
        for (int i = 0; i < radii.length; i++) {
            next[i] = (recurrence[at] * radii[i] * radii[i] + recurrence[at + 1]) * now[i]
                    + recurrence[at + 2] * before[i];
        }
        return next;
    }

    /** Returns [polynomial, radius]. */
    private Matrix zernike(double[] radii, boolean differentiated) {
        double[][] values = new double[coefficients.rows()][];
        double[][] slopes = new double[values.length][radii.length];
        values[0] = first(radii);
        Arrays.setAll(slopes[0], i -> order * values[0][i] / radii[i]);
        for (int j = 0; j < modes(); j++) {
            values[j + 1] = recur(j, radii, values[j], values[Math.max(0, j - 1)]);
            if (differentiated) {
                slopes[j + 1] = recur(j, radii, slopes[j], slopes[Math.max(0, j - 1)]);
                Tensors.add(2 / link(j + 1), Tensors.multiply(radii.clone(), values[j]), slopes[j + 1]);
            }
        }
        return Matrix.ofRows(differentiated ? slopes : values);
    }

    private double link(int j) {
        double m = 2 * j + beta;
        return j * (j + beta) / (m * Math.sqrt(m * m - 1));
    }
}
