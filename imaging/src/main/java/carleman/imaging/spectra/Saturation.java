package carleman.imaging.spectra;

import carleman.forward.Image;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.List;

/**
 * The oxygen saturation sO₂ = HbO₂ / (HbO₂ + Hb). It is masked where the total is small, because the ratio is then
 * dominated by noise.
 */
public final class Saturation {
    /** The fraction of the peak below which the streaks of a usual image lie. */
    private static final double STREAKS = 0.1;

    private Saturation() {}

    /**
     * Returns the fraction of the peak below which the sum of some images is too weak for sO₂. It is 0.1, or four times
     * the noise level if that is more. The noise level is estimated from the negative pixels, since no absorber gives a
     * negative pressure.
     */
    public static double threshold(List<Image> images) {
        double[] mean = ImageStatistics.mean(images).values();
        double peak = Arrays.stream(mean).max().orElseThrow();
        return peak > 0 ? Math.min(1, Math.max(STREAKS, ImageStatistics.noiseCeiling(mean) / peak)) : 1;
    }

    /**
     * Returns sO₂ from 0 to 1, in the order of {@link Image#values}. It is NaN unless the total exceeds a fraction of its
     * peak.
     */
    public static double[] of(Image oxygenated, Image deoxygenated, double threshold) {
        if (!oxygenated.grid().equals(deoxygenated.grid())) {
            throw new IllegalArgumentException("the two images must be on one grid");
        }
        double[] values = Tensors.sum(oxygenated.values(), 1, deoxygenated.values());
        double least = threshold * Tensors.maxAbs(values);
        Arrays.setAll(values, i -> values[i] > least ? oxygenated.values()[i] / values[i] : Double.NaN);
        return values;
    }
}
