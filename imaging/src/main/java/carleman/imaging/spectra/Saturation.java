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

    /** Noise exceeds this many of its standard deviations in few pixels of an image. */
    private static final double DEVIATIONS = 4;

    /** The median magnitude of a standard normal variable. */
    private static final double MEDIAN_MAGNITUDE = 0.6745;

    private Saturation() {}

    /**
     * Returns the fraction of the peak below which the sum of some images is too weak for sO₂. It is 0.1, or four times
     * the noise level if that is more. The noise level is estimated from the negative pixels, since no absorber gives a
     * negative pressure.
     */
    public static double threshold(List<Image> images) {
        double[] sum = new double[images.get(0).values().length];
        images.forEach(image -> Tensors.add(1, image.values(), sum));
        double peak = Arrays.stream(sum).max().orElseThrow();
        double[] negative = Arrays.stream(sum).filter(value -> value < 0).toArray();
        double noise = negative.length == 0 ? 0 : -Tensors.median(negative) / MEDIAN_MAGNITUDE;
        return peak > 0 ? Math.min(1, Math.max(STREAKS, DEVIATIONS * noise / peak)) : 1;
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
