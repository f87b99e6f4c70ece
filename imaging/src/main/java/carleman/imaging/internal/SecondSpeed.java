package carleman.imaging.internal;

import carleman.forward.Image;
import carleman.forward.internal.sensors.Points;
import carleman.imaging.check.Finding;
import carleman.numerics.internal.Tensors;
import carleman.reduction.internal.views.CrossSpectrum;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Tests whether the object has a sound speed of its own. Chords through its middle and through its rim then need
 * different speeds. A few round bodies are tried, which is enough to show the need but not to measure the speed.
 */
final class SecondSpeed {

    /** The contrasts that are tried: from fat to muscle, each against water. */
    private static final double[] CONTRASTS = {-0.03, 0.03, 0.06};

    /** The body holds this fraction of the energy of the coarse source, or is smaller by the second factor. */
    private static final double ENCLOSED = 0.9;

    private static final double SMALLER = 0.75;

    /**
     * The least gain in agreement. A measured mouse gains 0.42, and random scans of a uniform medium gain up to 0.27.
     */
    private static final double GAIN = 0.33;

    private SecondSpeed() {}

    /** Returns the finding, if a body makes the opposite views agree clearly better. */
    static Optional<Finding> of(DiagnosticContext frame, ViewAlignment alignment) {
        Image source = alignment.fit().source();
        double[][] coordinates = source.grid().coordinates();
        double[] energies = Tensors.multiply(source.values().clone(), source.values());
        double total = Arrays.stream(energies).sum() + Double.MIN_NORMAL;
        double[] center = new double[coordinates.length];
        Arrays.setAll(
                center, axis -> Points.dot(energies, Tensors.sample(coordinates, point -> point[axis], false)) / total);
        double[] distances = Tensors.sample(coordinates, point -> Tensors.norm(Points.between(center, point)), false);
        double radius = 0;
        for (double inside = 0;
                inside < ENCLOSED * total && radius < source.grid().box().halfDiagonal(); ) {
            radius += source.grid().smallestSpacing();
            double reach = radius;
            inside = IntStream.range(0, energies.length)
                    .mapToDouble(i -> distances[i] <= reach ? energies[i] : 0)
                    .sum();
        }
        double speed = frame.medium().backgroundSpeed();
        double before = alignment.stated().strength(alignment.stated().groupDelay());
        double gain = DoubleStream.of(radius, SMALLER * radius)
                .flatMap(size -> Arrays.stream(CONTRASTS).parallel().map(contrast -> {
                    CrossSpectrum tried = alignment.views().compare(center, size, -contrast / speed);
                    return tried.strength(tried.groupDelay()) / before - 1;
                }))
                .max()
                .orElseThrow();
        return gain < GAIN
                ? Optional.empty()
                : Optional.of(Finding.of(
                                "second_speed",
                                String.format(
                                        Locale.ROOT,
                                        "The object seems to have another sound speed than its bath, which doubles its outline and blurs its details."
                                                + " With a round body of its own speed the image is sharper: opposite views agree %.0f %% better.",
                                        100 * gain))
                        .with("gain", gain));
    }
}
