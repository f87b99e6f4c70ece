package carleman.imaging.internal.channels;

import carleman.forward.Traces;
import carleman.numerics.internal.Fourier;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Tests estimated gains against the unsmoothed traces. A probe records no long waves, so a delay of half a period between
 * neighbours looks like an inversion, and smoothing leaves only aliases. Once each pair is aligned in time, such traces
 * agree better without the gains than with them.
 */
final class GainCheck {
    /**
     * The gains are refuted if they raise the mismatch by this factor. Right gains can raise it a little, because they
     * amplify the noise of a weak channel.
     */
    private static final double WORSE = 1.5;

    /** Correlations are interpolated by this factor. At four samples in a period, a peak is then missed by under 0.5 %. */
    private static final int OVERSAMPLING = 8;

    private GainCheck() {}

    /** @param near the neighbours of each channel */
    static boolean refutes(Traces traces, int[][] near, double[] gains, double soundSpeed) {
        List<int[]> pairs = IntStream.range(0, gains.length)
                .boxed()
                .flatMap(s -> Arrays.stream(near[s])
                        .filter(other -> gains[s] != 1 && gains[other] != gains[s])
                        .limit(1)
                        .mapToObj(other -> new int[] {s, other}))
                .toList();
        if (pairs.isEmpty()) {
            return false;
        }
        ChannelCorrelation whole = ChannelCorrelation.of(traces);
        Fourier fourier = new Fourier(Fourier.fastLength(2.0 * traces.time().samples()));
        Fourier finer = new Fourier(Fourier.fastLength((double) OVERSAMPLING * fourier.size()));
        double without = 0;
        double with = 0;
        for (int index : ChannelCorrelation.some(pairs.size(), ChannelCorrelation.TRIED)) {
            int a = pairs.get(index)[0];
            int b = pairs.get(index)[1];
            double[] all = products(whole.trace(a), whole.trace(b), fourier, finer);
            // No wave is delayed by more than the time that it takes from one sensor to the other.
            double longest = traces.sensors().distance(a, traces.sensors().position(b))
                    / (soundSpeed * traces.time().step())
                    * finer.size()
                    / fourier.size();
            DoubleSummaryStatistics products = IntStream.range(0, all.length)
                    .filter(delay -> Math.min(delay, all.length - delay) <= longest)
                    .mapToDouble(delay -> all[delay])
                    .summaryStatistics();
            without += mismatch(whole.norm(a), whole.norm(b), products.getMax());
            double both = gains[a] * gains[b];
            with += both == 0
                    ? 1
                    : mismatch(
                            whole.norm(a) / gains[a],
                            whole.norm(b) / gains[b],
                            (both > 0 ? products.getMax() : products.getMin()) / both);
        }
        return with > WORSE * without;
    }

    /** Returns |a − b|² / (|a|² + |b|²), given both norms and the scalar product. */
    private static double mismatch(double a, double b, double product) {
        return 1 - 2 * product / (a * a + b * b + Double.MIN_NORMAL);
    }

    /** Returns the scalar products of one trace with another, for delays in steps of the finer transform. */
    private static double[] products(double[] first, double[] second, Fourier fourier, Fourier finer) {
        double[] a = Arrays.copyOf(first, fourier.size());
        double[] b = Arrays.copyOf(second, fourier.size());
        fourier.forward(a);
        fourier.forward(b);
        double scale = (double) finer.size() / fourier.size();
        double[] products = new double[finer.size()];
        for (int k = 0; k < a.length; k += 2) {
            products[k] = scale * (a[k] * b[k] + a[k + 1] * b[k + 1]);
            products[k + 1] = scale * (a[k + 1] * b[k] - a[k] * b[k + 1]);
        }
        finer.inverse(products);
        return products;
    }
}
