package carleman.app.internal.experiment;

import carleman.app.internal.config.ConfigValue;
import carleman.app.internal.config.Configuration;
import carleman.app.internal.config.Quantity;
import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.ScalarField;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.numerics.internal.Memory;
import java.util.List;
import java.util.Optional;

/**
 * The pixels of a run, and the truth on them.
 *
 * @param truths the true p, given once for all frames, once for each, or not at all. It is used only to measure the
 *     error.
 */
record ImageSection(Grid pixels, List<Image> truths) {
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
                        .toList());
    }
}
