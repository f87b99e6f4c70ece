package carleman.app.internal.experiment;

import carleman.app.internal.config.ConfigValue;
import carleman.app.internal.config.Configuration;
import carleman.app.internal.config.Quantity;
import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Measurement;
import carleman.forward.Medium;
import carleman.forward.ScalarField;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.imaging.check.Finding;
import carleman.numerics.internal.Memory;
import carleman.numerics.internal.Units;
import carleman.reduction.internal.traces.PowerSpectrum;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * The pixels of a run, and the truth on them.
 *
 * @param truths the true p, given once for all frames, once for each, or not at all. It is used only to measure the
 *     error.
 * @param isDefault whether neither {@code image.points} nor a truth has chosen the pixels
 */
record ImageSection(Grid pixels, List<Image> truths, boolean isDefault) {

    /**
     * The pixels are reported if this fraction of the signal's norm has waves shorter than two of them. Thin objects
     * then fall between the pixels. The advised pixels leave out the second fraction.
     */
    private static final double UNDERSAMPLED = 0.25;

    private static final double LEFT_OUT = 0.05;

    /**
     * Reads {@code image} and {@code truth}.
     *
     * @param suited the default pixels of the scan
     * @param sources the sources of a simulation, which are its truth
     */
    static ImageSection read(Configuration config, Box domain, Optional<Grid> suited, List<ScalarField> sources) {
        ConfigValue given = config.get("truth");
        ConfigValue points = config.get("image.points");
        Optional<ScalarField> field = given.optional().map(value -> value.field(domain, Quantity.NUMBER));
        Optional<Grid> ofTruth = field.filter(Image.class::isInstance).map(image -> ((Image) image).grid());
        Grid pixels = points.isPresent()
                ? Grid.of(domain, Sections.counts(points, domain.dimension(), 2))
                : ofTruth.or(() -> suited.filter(grid -> grid.box().equals(domain)))
                        .orElse(SensorLayout.usualPixels(domain));
        if (ofTruth.isPresent() && !ofTruth.get().equals(pixels)) {
            throw given.error("it has " + ofTruth.get().counts() + " points along x, y, but the image has "
                    + pixels.counts() + ". Make image.points match, or leave it out.");
        }
        points.blame(() -> {
            Memory.require("An image of " + pixels.counts() + " points", 12, (double) pixels.size(), "Use fewer");
            return pixels;
        });
        return new ImageSection(
                pixels,
                field.map(List::of).orElse(sources).stream()
                        .map(p -> (given.isPresent() ? given : points).blame(() -> Image.sampling(p, pixels)))
                        .toList(),
                !points.isPresent() && ofTruth.isEmpty());
    }

    /** Warns if the pixels were not chosen, and are too coarse for the waves of a frame. */
    Optional<Finding> tooCoarse(Measurement frame, Medium medium, Units units) {
        if (!isDefault) {
            return Optional.empty();
        }
        PowerSpectrum spectrum = PowerSpectrum.ofRecorded(frame.pressure());
        double highest = Math.PI * medium.backgroundSpeed() / pixels.smallestSpacing();
        double share = spectrum.signalAbove(highest);
        double finer = spectrum.bandwidth(LEFT_OUT) / highest;
        if (share <= UNDERSAMPLED || finer <= 1) {
            return Optional.empty();
        }
        String line = "image.points: "
                + pixels.counts().stream()
                        .map(count -> (int) Math.ceil((count - 1) * finer) + 1)
                        .toList();
        return Optional.of(Finding.of(
                        "coarse_pixels",
                        String.format(
                                Locale.ROOT,
                                "The default pixels, of %s, show frequencies up to %s, and %.0f %% of the signal is finer. Small objects may be faint or missing. Set `%s`.",
                                units.length(pixels.smallestSpacing()),
                                units.frequency(highest / (2 * Math.PI)),
                                100 * share,
                                line))
                .with("share", share)
                .with("advice", List.of(line)));
    }
}
