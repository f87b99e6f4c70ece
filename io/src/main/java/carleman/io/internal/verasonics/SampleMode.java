package carleman.io.internal.verasonics;

import carleman.numerics.internal.Fourier;
import java.util.Arrays;

/**
 * The values of Receive.sampleMode. Each is described by the samples that it keeps of a full record, which has four in
 * each period of the demodulation frequency.
 */
enum SampleMode {
    /** Keeps every sample. The mode custom does so too, at any rate. */
    NS200BW(2, 1, 1),
    /** Takes the even samples from one acquisition and the odd ones from the next. */
    NS200BWI(2, 1, 1),
    /** Keeps two neighbouring samples of every four. */
    BS100BW(4, 1, 1),
    /** Keeps every third sample, and states that lower rate as decimSampleRate. */
    BS67BW(6, 3, 3),
    /** Keeps two neighbouring samples of every eight. */
    BS50BW(8, 1, 1);

    /** Of this many samples of the full record, the first is kept, and the one at the index {@code second}. */
    private final int period;

    private final int second;

    /** The rate of the full record, as a multiple of decimSampleRate. */
    private final int rateFactor;

    SampleMode(int period, int second, int rateFactor) {
        this.period = period;
        this.second = second;
        this.rateFactor = rateFactor;
    }

    /** Returns the rate of the full record, given decimSampleRate. */
    double fullRate(double stated) {
        return rateFactor * stated;
    }

    /** Returns the samples of the full record for each row of one acquisition. */
    int expansion() {
        return this == NS200BWI ? 2 : period / 2;
    }

    /**
     * Returns the full record of each channel, given the rows of one acquisition. The scanner has filtered the signal to
     * a band around a quarter of the full rate, whose width is that rate divided by the period. With zeros for the
     * missing samples, the same filter therefore removes every alias.
     */
    double[][] restore(double[][] channels, int rows) {
        if (period == 2) {
            return channels;
        }
        Fourier fourier = new Fourier(Fourier.fastLength(2.0 * rows * expansion()));
        return Arrays.stream(channels).map(kept -> restore(kept, fourier)).toArray(double[][]::new);
    }

    private double[] restore(double[] kept, Fourier fourier) {
        double[] full = new double[fourier.size()];
        for (int i = 0; i < kept.length; i++) {
            full[i / 2 * period + i % 2 * second] = kept[i];
        }
        fourier.forward(full);
        for (int k = 0; k < full.length / 2; k++) {
            // The sign of 1/(2 period) − |k/n − 1/4|, so that a frequency on the edge of the band gets half the gain.
            int inside = Long.signum(2L * full.length - period * Math.abs(4L * k - full.length));
            double gain = (1 + inside) * period / 4.0;
            full[2 * k] *= gain;
            full[2 * k + 1] *= gain;
        }
        fourier.inverse(full);
        return Arrays.copyOf(full, kept.length * expansion());
    }
}
