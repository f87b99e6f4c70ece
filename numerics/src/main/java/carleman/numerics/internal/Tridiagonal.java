package carleman.numerics.internal;

import java.util.Arrays;
import org.ejml.dense.row.decomposition.eig.symm.SymmetricQrAlgorithm_DDRM;

/**
 * A symmetric tridiagonal matrix.
 *
 * @param beside the entries next to the diagonal, none of which may be zero
 */
public record Tridiagonal(double[] diagonal, double[] beside) {
    /**
     * Returns the eigensystem in O(n²) operations. Each eigenvector comes from a twisted factorisation, after Dhillon and
     * Parlett, so the vectors are orthogonal only if the eigenvalues are well separated.
     */
    public Matrix.Eigensystem eigensystem() {
        int size = diagonal.length;
        SymmetricQrAlgorithm_DDRM qr = new SymmetricQrAlgorithm_DDRM();
        if (!qr.process(size, diagonal.clone(), beside.clone())) {
            throw new ArithmeticException("no eigenvalues found for a tridiagonal matrix of size " + size);
        }
        double[] values = new double[size];
        Arrays.setAll(values, qr::getEigenvalue);
        Arrays.sort(values);
        Matrix vectors = Matrix.zero(size, size);
        for (int k = 0; k < size; k++) {
            System.arraycopy(eigenvector(values[k]), 0, vectors.values(), k * size, size);
        }
        return new Matrix.Eigensystem(values, vectors);
    }

    private double[] eigenvector(double value) {
        int last = diagonal.length - 1;
        // The pivots of an elimination from the top, and of one from the bottom.
        double[] down = new double[last + 1];
        double[] up = new double[last + 1];
        for (int i = 0, j = last; i <= last; i++, j--) {
            down[i] = nonzero(diagonal[i] - value - (i == 0 ? 0 : beside[i - 1] * beside[i - 1] / down[i - 1]), i);
            up[j] = nonzero(diagonal[j] - value - (j == last ? 0 : beside[j] * beside[j] / up[j + 1]), j);
        }
        // The two meet at the largest entry of the vector, from which both recurrences are stable.
        double[] closeness = new double[last + 1];
        Arrays.setAll(closeness, i -> -Math.abs(down[i] + up[i] - diagonal[i] + value));
        int twist = Tensors.greatest(closeness);
        double[] vector = new double[last + 1];
        vector[twist] = 1;
        for (int i = twist - 1; i >= 0; i--) {
            vector[i] = -beside[i] * vector[i + 1] / down[i];
        }
        for (int i = twist + 1; i <= last; i++) {
            vector[i] = -beside[i - 1] * vector[i - 1] / up[i];
        }
        return Tensors.scaled(1 / Tensors.norm(vector), vector);
    }

    private double nonzero(double pivot, int row) {
        return pivot == 0 ? Math.ulp(diagonal[row]) : pivot;
    }
}
