package carleman.numerics.internal;

import java.util.Arrays;

/**
 * Band-limited interpolation by a whole factor, with the weights of a {@link SincStencil}, and its adjoint. The coarse run
 * has {@link #OVERHANG} samples before the first fine one, and as many after the last. Threads may share an instance.
 */
public final class Upsampler {
    public static final int OVERHANG = 8;

    /** The coarse steps that one row of the product covers. This number gives whole tiles for every factor. */
    private static final int STEPS = 6;

    private static final int DEPTH = STEPS + 2 * OVERHANG;

    private final int factor;
    private final SincStencil[] phases;

    /** [coarse sample, fine sample], which is the same for every few steps. */
    private final Matrix band;

    private final Matrix transposed;

    public Upsampler(int factor) {
        this.factor = factor;
        phases = new SincStencil[factor];
        Arrays.setAll(phases, phase -> SincStencil.at((double) phase / factor));
        band = Matrix.of(DEPTH, STEPS * factor, (coarse, fine) -> {
            SincStencil stencil = stencil(fine);
            int tap = coarse - OVERHANG - stencil.first();
            return tap >= 0 && tap < stencil.weights().length ? stencil.weights()[tap] : 0;
        });
        transposed = band.transposed();
    }

    /** Returns the stencil of a fine sample, on coarse samples that count from the first fine one. */
    public SincStencil stencil(int fine) {
        return phases[fine % factor].movedBy(fine / factor);
    }

    /** Writes this many fine samples. */
    public void apply(double[] coarse, int from, double[] fine, int to, int count) {
        int rows = (count - 1) / band.columns() + 1;
        double[] padded = new double[rows * STEPS + DEPTH];
        System.arraycopy(coarse, from, padded, 0, coarseCount(count));
        double[] result = new double[rows * band.columns()];
        // The rows of the first factor overlap.
        MatrixProduct.ofThread()
                .add(
                        rows,
                        band.columns(),
                        DEPTH,
                        padded,
                        0,
                        STEPS,
                        band.values(),
                        0,
                        band.columns(),
                        1,
                        result,
                        0,
                        band.columns());
        System.arraycopy(result, 0, fine, to, count);
    }

    /** The adjoint: adds to the coarse samples. */
    public void adjoint(double[] fine, int from, int count, double[] coarse, int to) {
        int rows = (count - 1) / band.columns() + 1;
        double[] padded = new double[rows * band.columns()];
        System.arraycopy(fine, from, padded, 0, count);
        double[] windows = new double[rows * DEPTH];
        MatrixProduct.ofThread()
                .add(
                        rows,
                        DEPTH,
                        band.columns(),
                        padded,
                        0,
                        band.columns(),
                        transposed.values(),
                        0,
                        DEPTH,
                        1,
                        windows,
                        0,
                        DEPTH);
        for (int row = 0; row < rows; row++) {
            for (int i = 0; i < Math.min(DEPTH, coarseCount(count) - row * STEPS); i++) {
                coarse[to + row * STEPS + i] += windows[row * DEPTH + i];
            }
        }
    }

    /** Returns how many coarse samples go with this many fine ones. */
    public int coarseCount(int fine) {
        return (fine - 1) / factor + 1 + 2 * OVERHANG;
    }
}
