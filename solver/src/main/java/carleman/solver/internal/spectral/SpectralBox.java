package carleman.solver.internal.spectral;

import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.Tensors;
import java.util.List;
import java.util.function.Function;

/**
 * Vector-valued polynomials on a box, in arrays [mode or node along x, y, (z), component]. The values on the two sides
 * normal to one axis form an array of the same kind, with extent 2 along that axis.
 */
public record SpectralBox(List<SpectralAxis> axes, int components) {
    public int dimension() {
        return axes.size();
    }

    public SpectralAxis axis(int axis) {
        return axes.get(axis);
    }

    /** Returns the number of spatial modes, which is also that of nodes. */
    public int modes() {
        return axes.stream().mapToInt(SpectralAxis::modes).reduce(1, Math::multiplyExact);
    }

    public int size() {
        return Math.multiplyExact(modes(), components);
    }

    /** Returns the distance between neighbours along an axis. */
    public int stride(int axis) {
        int stride = components;
        for (int later = axis + 1; later < dimension(); later++) {
            stride *= axis(later).modes();
        }
        return stride;
    }

    /** Returns μ for each spatial mode. */
    public double[] eigenvalues() {
        return Tensors.outer(axes.stream().map(SpectralAxis::eigenvalues).toArray(double[][]::new), Double::sum);
    }

    /** Returns the nodes along each axis. */
    public double[][] nodes() {
        return axes.stream().map(SpectralAxis::nodes).toArray(double[][]::new);
    }

    /** Writes the nodal values of {@code modes}. All three arrays must differ. */
    public void toNodes(double[] modes, double[] nodes, double[] scratch) {
        transform(SpectralAxis::toNodes, -1, modes, nodes, scratch);
    }

    /** Writes the modes of {@code nodes}. All three arrays must differ. */
    public void toModes(double[] nodes, double[] modes, double[] scratch) {
        transform(SpectralAxis::toModes, -1, nodes, modes, scratch);
    }

    /** Applies a matrix along every axis but {@code skipped}, passing between the two arrays to end in the output. */
    void transform(
            Function<SpectralAxis, Matrix> matrix, int skipped, double[] input, double[] output, double[] scratch) {
        int left = skipped < 0 ? dimension() : dimension() - 1;
        double[] from = input;
        for (int axis = 0; axis < dimension(); axis++) {
            if (axis != skipped) {
                double[] to = left-- % 2 == 1 ? output : scratch;
                matrix.apply(axis(axis)).along(from, stride(axis), to, false);
                from = to;
            }
        }
    }
}
