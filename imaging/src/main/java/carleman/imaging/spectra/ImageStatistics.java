package carleman.imaging.spectra;

import carleman.forward.Image;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.List;

/** The mean and the noise level of images of an initial pressure. */
final class ImageStatistics {
    /** The median magnitude of a standard normal variable. */
    static final double MEDIAN_MAGNITUDE = 0.6745;

    /** Noise exceeds this many of its standard deviations in few pixels of an image. */
    private static final double DEVIATIONS = 4;

    private ImageStatistics() {}

    static Image mean(List<Image> images) {
        double[] mean = new double[images.get(0).values().length];
        images.forEach(image -> Tensors.add(1.0 / images.size(), image.values(), mean));
        return Image.of(images.get(0).grid(), mean);
    }

    /** Estimates the standard deviation of the noise from the negative pixels, since no absorber gives those. */
    static double noise(double[] values) {
        double[] negative = Arrays.stream(values).filter(value -> value < 0).toArray();
        return negative.length == 0 ? 0 : -Tensors.median(negative) / MEDIAN_MAGNITUDE;
    }

    /** Returns the value that the noise exceeds in few pixels. */
    static double noiseCeiling(double[] values) {
        return DEVIATIONS * noise(values);
    }
}
