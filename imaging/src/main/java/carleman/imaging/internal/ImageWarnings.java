package carleman.imaging.internal;

import carleman.forward.Image;
import carleman.forward.Medium;
import carleman.forward.Sensors;
import carleman.forward.internal.sensors.Neighbours;
import carleman.imaging.check.Finding;
import carleman.numerics.internal.Tensors;
import carleman.numerics.internal.Units;
import carleman.reduction.internal.traces.PowerSpectrum;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Warnings that are derived from the image: reversed polarity and too few sensors. */
final class ImageWarnings {
    /**
     * An image counts as negative if Σ p³ / Σ |p|³ is below this. The ratio is 1 for a positive object, 0 for noise and
     * −1 for a negated object, so this lies midway between the last two.
     */
    private static final double NEGATIVE = -0.5;

    /**
     * The largest accepted fraction of the signal's norm that the sensors alias. It is about half of the error that
     * ruins an image, and the random scans with enough sensors stay below it.
     */
    private static final double ALIASED = 0.12;

    /** The numbers of sensors and of pixels that are sampled to estimate the aliasing. */
    private static final int SENSORS = 24;

    private static final int PIXELS = 2000;

    private ImageWarnings() {}

    /** Warns of a negative image. Absorbed light heats, so p is positive apart from the side lobes of filters. */
    static Optional<Finding> ofPolarity(Image image) {
        double signed = 0;
        double unsigned = Double.MIN_NORMAL;
        for (double value : image.values()) {
            signed += value * value * value;
            unsigned += Math.abs(value * value * value);
        }
        return signed / unsigned >= NEGATIVE
                ? Optional.empty()
                : Optional.of(Finding.of(
                                "polarity",
                                "The image is mostly negative, so the sign of all traces is probably reversed, by the wiring or by the response of the sensors. Negate the data, or the image.")
                        .with("skew", signed / unsigned));
    }

    /**
     * Warns of spatial aliasing, which begins where the paths to neighbouring sensors differ by half a wavelength.
     *
     * @param images estimates of where the sources are. Several are used because a method may have lost the aliased
     *     sources.
     */
    static Optional<Finding> ofSampling(List<Image> images, Sensors sensors, PowerSpectrum spectrum, Medium medium) {
        int[][] nearest = Neighbours.nearest(sensors, 2 * sensors.dimension() - 1);
        double difference = images.stream()
                .mapToDouble(image -> wayDifference(image, sensors, nearest))
                .max()
                .orElseThrow();
        double highest = Math.PI * medium.backgroundSpeed() / difference;
        double share = difference > 0 ? spectrum.signalAbove(highest) : 0;

        if (share <= ALIASED) {
            return Optional.empty();
        }
        double factor = spectrum.bandwidth(ALIASED / 4) / highest;
        int needed = (int) Math.ceil(sensors.count() * Math.pow(Math.max(1, factor), sensors.dimension() - 1));
        double frequency = highest / (2 * Math.PI);
        return Optional.of(Finding.of(
                        "sparse_sensors",
                        String.format(
                                Locale.ROOT,
                                "The %d sensors are too few for this object: they sample its waves up to a frequency of %s, and %.0f %% of the signal is finer."
                                        + " Expect streaks, or lost detail away from the centre; carleman and iterative are least affected. About %d sensors would be enough.",
                                sensors.count(),
                                Units.of(medium.backgroundSpeed()).frequency(frequency),
                                100 * share,
                                needed))
                .with("share", share)
                .with("frequency", frequency)
                .with("sensors_needed", needed));
    }

    /**
     * Estimates the peak path difference to neighbouring sensors, as √2 times its root mean square over the bright
     * pixels.
     */
    private static double wayDifference(Image image, Sensors sensors, int[][] nearest) {
        int[] asked = Neighbours.spread(sensors, SENSORS);
        double[] weights = Tensors.multiply(image.values().clone(), image.values());
        double part = Tensors.sumOfSquares(weights) / PIXELS;
        Tensors.multiply(weights, weights);
        int[] shape = image.grid().shape();
        double[][] coordinates = image.grid().coordinates();
        double sum = 0;
        double carried = 0;
        for (int flat = 0; flat < weights.length && part > 0; flat++) {
            carried += weights[flat];
            if (carried >= part) {
                double[] point = new double[shape.length];
                for (int axis = shape.length - 1, rest = flat; axis >= 0; rest /= shape[axis--]) {
                    point[axis] = coordinates[axis][rest % shape[axis]];
                }
                for (int s : asked) {
                    double difference =
                            sensors.distance(s, point) - sensors.distance(nearest[s][nearest[s].length - 1], point);
                    sum += carried / part * difference * difference;
                }
                carried = 0;
            }
        }
        return Math.sqrt(2 * sum / PIXELS / asked.length);
    }
}
