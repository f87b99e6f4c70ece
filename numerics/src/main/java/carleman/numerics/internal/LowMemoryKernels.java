package carleman.numerics.internal;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;

/**
 * A conjugate-gradient step on one row, in single precision. It holds r and s = M p, where M is the block of the
 * {@link ModeRow}, so that it never applies L, whose entries span twenty orders of magnitude.
 */
public class LowMemoryKernels {
    /** The fastest kernels that this virtual machine can run. */
    public static final LowMemoryKernels FASTEST = KernelLoader.or(new LowMemoryKernels(), LowMemoryKernels.class);

    /** A {@link Coupling} and the factors of the requested combination, padded to whole vectors. */
    public record Constants(float[] diagonal, float[] left, float[] right, float[] probe) {
        public int size() {
            return diagonal.length;
        }
    }

    /**
     * The arrays of one thread's share of a step.
     *
     * @param pull for each axis, the boundary values whose multiple by a row's flux is taken from its residual
     * @param sums for each axis, the flux of M⁻¹r
     * @param scratch takes one row of M⁻¹r, unless it is empty
     */
    public record Work(float[] r, float[] s, float[][] pull, float[][] sums, float[] scratch) {}

    LowMemoryKernels() {}

    /** Returns the floats in a vector. */
    int lanes() {
        return 1;
    }

    public Constants constants(Coupling m, double[] probe) {
        int size = (m.size() + lanes() - 1) / lanes() * lanes();
        UnaryOperator<double[]> padded = row -> Arrays.copyOf(row, size);
        return new Constants(
                Tensors.floats(padded.apply(m.diagonal())),
                Tensors.floats(padded.apply(m.left())),
                Tensors.floats(padded.apply(m.right())),
                Tensors.floats(padded.apply(probe)));
    }

    void warmUp() {
        double[] ones = DoubleStream.generate(() -> 1).limit(2L * lanes()).toArray();
        Coupling coupling = Coupling.of(ones, ones, ones);
        Constants m = constants(coupling, ones);
        float[] zeros = new float[m.size()];
        LowMemoryRow row = new LowMemoryRow(new ModeRow(coupling, 0, 0, 1, 1), 0, 0, 0, 0);
        float[][] sides = {zeros, zeros};
        Work work = new Work(zeros, zeros, sides, sides, new float[0]);
        KernelWarmUp.repeat(() -> {
            descend(m, row, 0, 0, work, zeros, 0);
            precondition(m, row, work);
            add(m.size(), 0, zeros, 0, zeros, 0, zeros, 0);
        });
    }

    /**
     * Updates the direction, updates the residual and prepares its preconditioning. With γ′ all that M adds to the
     * operator's own block,
     *
     * <pre>s = r + β s,   p = M⁻¹s,   r −= α (s − γ′p) + flux × pull.</pre>
     *
     * <p>The boundary term along y is passed separately, so that it can include the one along z.
     */
    public void descend(Constants m, LowMemoryRow row, float alpha, float beta, Work work, float[] ySide, int yFace) {
        ModeRow block = row.block;
        int at = row.offset;
        double ar = 0;
        double br = 0;
        for (int j = 0; j < m.size(); j++) {
            float d = m.diagonal[j] - (float) block.mu;
            double inverse = 1 / (d * d + block.gamma);
            float s = work.r[at + j] + beta * work.s[at + j];
            double p = (s + row.sA * d * m.left[j] + row.sB * m.right[j]) * inverse;
            double pull = block.xFlux * work.pull[0][row.xFace + j] + block.yFlux * ySide[yFace + j];
            float residual = (float) (work.r[at + j] - alpha * (s - block.added() * p) - pull);
            work.s[at + j] = s;
            work.r[at + j] = residual;

            ar += d * m.left[j] * (residual * inverse);
            br += m.right[j] * (residual * inverse);
        }
        block.precondition(0, ar, br);
    }

    /**
     * Follows {@link #descend}: puts the products of z = M⁻¹r in the row, and adds its flux to the
     * sums of the sides normal to x and y.
     */
    public void precondition(Constants m, LowMemoryRow row, Work work) {
        ModeRow block = row.block;
        double squares = 0;
        double product = 0;
        double probed = 0;
        for (int j = 0; j < m.size(); j++) {
            float residual = work.r[row.offset + j];
            float d = m.diagonal[j] - (float) block.mu;
            double z = (residual + block.zA * d * m.left[j] + block.zB * m.right[j]) / (d * d + block.gamma);
            work.sums[0][row.xFace + j] += (float) (block.xFlux * z);
            work.sums[1][row.yFace + j] += (float) (block.yFlux * z);
            if (work.scratch.length > 0) {
                work.scratch[j] = (float) z;
            }
            squares += z * z;
            product += z * residual;
            probed += z * m.probe[j];
        }
        row.excess = block.added() * squares;
        row.product = product;
        row.probed = probed;
    }

    /** result = factor x + y, for whole vectors. */
    public void add(int length, float factor, float[] x, int xAt, float[] y, int yAt, float[] result, int at) {
        for (int i = 0; i < length; i++) {
            result[at + i] = factor * x[xAt + i] + y[yAt + i];
        }
    }
}
