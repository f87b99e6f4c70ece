package carleman.numerics.internal;

import java.util.Arrays;

/** The sum of delayed spectra, in plain Java. It works on a block of {@link #BLOCK} receivers at once. */
public class ChordKernels {
    /** The receivers of a block, which make whole vectors on every processor. */
    public static final int BLOCK = 16;

    /** The frequencies of a trial. */
    private static final int TRIED = 64;

    public static final KernelSwitch<ChordKernels> FASTEST = new KernelSwitch<>(
            new ChordKernels(),
            ChordKernels.class,
            kernels -> kernels.addDelayed(new float[2 * TRIED], new float[4 * BLOCK], new float[2 * TRIED * BLOCK]));

    ChordKernels() {}

    /**
     * Adds the spectrum of one source, times g zᵏ at its frequency k, to the spectrum of each receiver.
     *
     * @param spectrum (real, imaginary) pairs
     * @param factors the real and the imaginary parts of g and then of z, as [part, receiver]
     * @param sums [frequency, real or imaginary part, receiver]
     */
    public void addDelayed(float[] spectrum, float[] factors, float[] sums) {
        float[] real = Arrays.copyOf(factors, BLOCK);
        float[] imaginary = Arrays.copyOfRange(factors, BLOCK, 2 * BLOCK);
        for (int k = 0; k < spectrum.length; k += 2) {
            for (int i = 0; i < BLOCK; i++) {
                float x = real[i];
                float y = imaginary[i];
                sums[k * BLOCK + i] += spectrum[k] * x - spectrum[k + 1] * y;
                sums[(k + 1) * BLOCK + i] += spectrum[k] * y + spectrum[k + 1] * x;
                real[i] = x * factors[2 * BLOCK + i] - y * factors[3 * BLOCK + i];
                imaginary[i] = x * factors[3 * BLOCK + i] + y * factors[2 * BLOCK + i];
            }
        }
    }
}
