package carleman.numerics.internal;

import org.jtransforms.fft.DoubleFFT_1D;

/**
 * Fourier transforms of several complex lines at once. A batch is an array [point, real or imaginary part, line] with
 * room for {@link #LINES} lines, so that each vector lane can hold one line. No line affects another.
 *
 * <p>This plain version passes each line to JTransforms.
 */
class FourierKernels {
    static final int LINES = Kernels.ROW_MULTIPLE;

    /** The values of a batch for each point. */
    static final int POINT = 2 * LINES;

    static final FourierKernels FASTEST = KernelLoader.or(new FourierKernels(), FourierKernels.class);

    /** The transform of one length, without any scaling. Threads may share it. */
    interface Plan {
        /** Transforms the first lines of a batch, and returns the one of the two arrays that holds the result. */
        double[] apply(double[] batch, double[] spare, int lines, boolean forward);
    }

    Plan plan(int length) {
        DoubleFFT_1D library = new DoubleFFT_1D(length);
        return (batch, spare, lines, forward) -> {
            for (int line = 0; line < lines; line++) {
                for (int i = 0; i < 2 * length; i++) {
                    spare[i] = batch[i * LINES + line];
                }
                if (forward) {
                    library.complexForward(spare);
                } else {
                    library.complexInverse(spare, false);
                }
                for (int i = 0; i < 2 * length; i++) {
                    batch[i * LINES + line] = spare[i];
                }
            }
            return batch;
        };
    }

    /** Transforms tiny lines a few hundred times; see {@link Kernels#warmUp()}. */
    void warmUp() {
        int length = 24;
        Plan plan = plan(length);
        double[] batch = new double[length * POINT];
        double[] spare = new double[batch.length];
        Kernels.warmUp(() -> combineHalves(4, spare, 1, plan.apply(batch, spare, 1, true)));
    }

    /**
     * Converts between the spectra of real lines and those of their even and odd samples, packed as complex lines of half
     * the length. For 0 &lt; k ≤ length / 2, with a = z_k and b the conjugate of z_(length − k), it sets
     *
     * <pre>a, b = scale ((a + b) ± t_k (a − b)).</pre>
     *
     * @param turns the t_k, as (real, imaginary) pairs
     */
    void combineHalves(int length, double[] turns, double scale, double[] batch) {
        for (int k = 1; k <= length / 2; k++) {
            for (int line = 0; line < LINES; line++) {
                int a = k * POINT + line;
                int b = (length - k) * POINT + line;
                double sumReal = batch[a] + batch[b];
                double sumImaginary = batch[a + LINES] - batch[b + LINES];
                double real = batch[a] - batch[b];
                double imaginary = batch[a + LINES] + batch[b + LINES];
                double turnedReal = turns[2 * k] * real - turns[2 * k + 1] * imaginary;
                double turnedImaginary = turns[2 * k] * imaginary + turns[2 * k + 1] * real;
                batch[a] = scale * (sumReal + turnedReal);
                batch[a + LINES] = scale * (sumImaginary + turnedImaginary);
                batch[b] = scale * (sumReal - turnedReal);
                batch[b + LINES] = scale * (turnedImaginary - sumImaginary);
            }
        }
    }
}
