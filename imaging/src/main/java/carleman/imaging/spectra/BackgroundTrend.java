package carleman.imaging.spectra;

import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * How the corrected background of a body changes with depth: the exponent t in p / Φ ∝ Φᵗ at each wavelength. It is 0
 * if the fluence Φ is right and the background is uniform, and negative if the correction is too strong.
 *
 * <p>The body is divided into blocks, and t is the Theil–Sen slope through their medians. Vessels, and organs that fill
 * less than about a quarter of the body, therefore have little effect.
 *
 * @param commonError the standard error of the mean exponent
 * @param spectralError that of the difference between an exponent and the mean
 */
record BackgroundTrend(double[] exponents, double commonError, double spectralError) {
    /** The blocks differ mostly by anatomy, which correlates them. They count as this many independent samples. */
    private static final double INDEPENDENT = 4;

    /** A slope and a spread need about this many blocks. */
    private static final int FEWEST_BLOCKS = 8;

    /** A block shows the background if its median exceeds this many standard deviations of the noise. */
    private static final double VISIBLE = 2;

    /**
     * Returns the blocks in which all images show the background. There are none unless most blocks do so. A band-pass
     * removes the background, and leaves as many negative pixels as positive ones.
     *
     * @param blocks the nodes of each block
     * @param pressure [wavelength][node]
     * @param noise its standard deviation at each wavelength
     */
    static List<int[]> visible(List<int[]> blocks, double[][] pressure, double[] noise) {
        List<int[]> visible = blocks.stream()
                .filter(block ->
                        IntStream.range(0, noise.length).allMatch(w -> median(block, pressure[w]) > VISIBLE * noise[w]))
                .toList();
        return 2 * visible.size() > blocks.size() ? visible : List.of();
    }

    /** Fits the trend to the {@link #visible} blocks, if there are enough. */
    static Optional<BackgroundTrend> of(List<int[]> blocks, double[][] pressure, double[][] fluence) {
        if (blocks.size() < FEWEST_BLOCKS) {
            return Optional.empty();
        }
        int count = pressure.length;
        double[] exponents = new double[count];
        double[][] residuals = new double[count][];
        double[] common = new double[blocks.size()];
        double lever = 0;
        for (int w = 0; w < count; w++) {
            double[] p = pressure[w];
            double[] light = fluence[w];
            double[] corrected = new double[p.length];
            Arrays.setAll(corrected, node -> p[node] / light[node]);
            double[] x = logMedians(blocks, light);
            double[] y = logMedians(blocks, corrected);
            exponents[w] = slope(x, y);
            residuals[w] = centred(Tensors.sum(y, -exponents[w], x));
            Tensors.add(1.0 / count, residuals[w], common);
            lever += Math.sqrt(INDEPENDENT * StatUtils.variance(x)) / count;
        }
        double[] spectral = Arrays.stream(residuals)
                .flatMapToDouble(own -> Arrays.stream(Tensors.sum(own, -1, common)))
                .toArray();
        return Optional.of(new BackgroundTrend(exponents, deviation(common) / lever, deviation(spectral) / lever))
                .filter(trend -> Double.isFinite(trend.commonError));
    }

    /** Returns the median of some values at the given indices. */
    static double median(int[] indices, double[] values) {
        return Tensors.median(Arrays.stream(indices).mapToDouble(i -> values[i]).toArray());
    }

    private static double[] logMedians(List<int[]> blocks, double[] values) {
        return blocks.stream()
                .mapToDouble(block -> Math.log(median(block, values)))
                .toArray();
    }

    /** Returns the median of the slopes between all pairs of points. */
    private static double slope(double[] x, double[] y) {
        double[] slopes = IntStream.range(0, x.length * x.length)
                .filter(pair -> x[pair / x.length] > x[pair % x.length])
                .mapToDouble(
                        pair -> (y[pair / x.length] - y[pair % x.length]) / (x[pair / x.length] - x[pair % x.length]))
                .toArray();
        return slopes.length == 0 ? 0 : Tensors.median(slopes);
    }

    private static double[] centred(double[] values) {
        double median = Tensors.median(values);
        return Arrays.stream(values).map(value -> value - median).toArray();
    }

    /** Estimates a standard deviation about zero from the median magnitude. */
    private static double deviation(double[] residuals) {
        return Tensors.median(Arrays.stream(residuals).map(Math::abs).toArray()) / ImageStatistics.MEDIAN_MAGNITUDE;
    }
}
