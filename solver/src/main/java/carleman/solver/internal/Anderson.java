package carleman.solver.internal;

import carleman.numerics.internal.Kernels;
import carleman.numerics.internal.Tensors;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;

/**
 * Anderson acceleration: the next iterate is the combination of recent values of Φ whose residuals u − Φ(u) combine to
 * the least norm. With depth 0 it is Φ(u) itself.
 */
public final class Anderson {
    private final int depth;
    private final double[][] residualSteps;
    private final double[][] imageSteps;
    private final double[][] gram;
    private int seen;

    public Anderson(int depth) {
        this.depth = depth;
        // One slot more than the depth: it holds the newest residual and image until they become a difference.
        residualSteps = new double[depth + 1][];
        imageSteps = new double[depth + 1][];
        gram = new double[depth + 1][depth + 1];
    }

    /** Takes u − Φ(u) and Φ(u), and overwrites the first with the next iterate. */
    public void advance(double[] residual, double[] image) {
        int size = image.length;
        if (depth == 0) {
            System.arraycopy(image, 0, residual, 0, size);
            return;
        }
        Kernels kernels = Kernels.FASTEST;
        int[] slots = IntStream.range(Math.max(0, seen - depth), seen)
                .map(i -> i % (depth + 1))
                .toArray();
        double[] products = new double[slots.length];
        if (seen > 0) {
            int newest = slots[slots.length - 1];
            kernels.add(size, -1, residual, 0, residualSteps[newest], 0);
            kernels.add(size, -1, image, 0, imageSteps[newest], 0);
            IntStream.range(0, slots.length).parallel().forEach(i -> {
                double product = kernels.dot(size, residualSteps[slots[i]], 0, residualSteps[newest], 0);
                gram[slots[i]][newest] = product;
                gram[newest][slots[i]] = product;
                products[i] = kernels.dot(size, residualSteps[slots[i]], 0, residual, 0);
            });
        }
        int free = seen++ % (depth + 1);
        if (seen <= depth + 1) {
            residualSteps[free] = new double[size];
            imageSteps[free] = new double[size];
        }
        System.arraycopy(residual, 0, residualSteps[free], 0, size);
        System.arraycopy(image, 0, imageSteps[free], 0, size);
        System.arraycopy(image, 0, residual, 0, size);
        double[] weights = leastSquares(slots, products);
        for (int i = 0; i < slots.length; i++) {
            kernels.add(size, -weights[i], imageSteps[slots[i]], 0, residual, 0);
        }
    }

    private double[] leastSquares(int[] slots, double[] products) {
        int count = slots.length;
        DMatrixRMaj system = new DMatrixRMaj(count, count);
        for (int i = 0; i < count; i++) {
            for (int j = 0; j < count; j++) {
                // A slightly larger diagonal prevents huge weights when the steps are nearly dependent.
                system.set(i, j, gram[slots[i]][slots[j]] * (i == j ? 1 + 1e-10 : 1));
            }
        }
        DMatrixRMaj weights = new DMatrixRMaj(count, 1);
        var cholesky = LinearSolverFactory_DDRM.chol(count);
        if (count > 0 && cholesky.setA(system)) {
            cholesky.solve(new DMatrixRMaj(products), weights);
        }
        // If the products overflow, a plain fixed-point step is taken.
        return Double.isFinite(Tensors.maxAbs(weights.data)) ? weights.data : new double[count];
    }
}
