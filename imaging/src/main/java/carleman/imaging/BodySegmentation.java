package carleman.imaging;

import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Medium;
import carleman.forward.ScalarField;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.RayTable;
import carleman.forward.internal.sensors.Rays;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.imaging.internal.AbsorberMask;
import carleman.numerics.internal.GaussianBlur;
import carleman.numerics.internal.Taper;
import carleman.numerics.internal.Tensors;
import carleman.reduction.Conditioning;
import carleman.reduction.internal.traces.SourceSupport;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Segments the body in a back-projected image. A pixel belongs to the body if it absorbs light, or if absorbers hide it
 * from nearly all sensors. The skin therefore need not be closed where no sensor faces it, and concave parts are
 * preserved.
 */
final class BodySegmentation {
    /** The number of pixels across the support in 2-D and in 3-D, and the pixels per shortest wavelength. */
    private static final int PIXELS_2D = 128;

    private static final int PIXELS_3D = 36;
    private static final double PIXELS_PER_WAVE = 3;

    /**
     * A pixel counts as an absorber if it reaches the first fraction of the value at the second quantile of the
     * positive pixels.
     */
    private static final double FAINTEST = 0.15;

    private static final double BRIGHT = 0.95;

    /**
     * The outline is smoothed by a Gaussian of this many pixels. The edge spans the blurred values within {@code EDGE}
     * of one half.
     */
    private static final double SMOOTHING = 3;

    private static final double EDGE = 0.25;

    /**
     * For a map, the edge lies at this value of the smoothed mask. That is 0.8 pixels farther in, which is about as far as
     * the band of the image spreads a thin skin to each side. The edge is then blurred over the second number of pixels.
     */
    private static final double MAP_LEVEL = 0.6;

    private static final double MAP_BLUR = 1.4;

    /**
     * An outline follows a skin if it encloses this fraction of the absorbers. Simulated and measured bodies gave 0.87 or
     * more, and scattered vessels without a skin gave 0.63.
     */
    private static final double ENCLOSED = 0.8;

    /** The number of directions in which a convex hull is bounded. */
    private static final int HULL_SIDES = 32;

    private final SensorLayout layout;
    private final Grid pixels;
    private final int[] shape;
    private final double spacing;
    private final FilteredTraces filtered;

    BodySegmentation(FocusMetric metric, double speed) {
        Traces traces = metric.traces();
        layout = metric.layout();
        Box box = SourceSupport.of(
                        Optional.empty(),
                        traces,
                        layout,
                        Medium.uniform(speed),
                        metric.pixels().box())
                .box();
        pixels = Grid.withSpacing(box, 2 * box.halfWidth() / (box.dimension() == 2 ? PIXELS_2D : PIXELS_3D));
        shape = pixels.shape();
        spacing = pixels.smallestSpacing();
        Traces smooth = Conditioning.NONE
                .withBand(0, speed / (PIXELS_PER_WAVE * spacing))
                .apply(traces, box, Double.POSITIVE_INFINITY);
        filtered = FilteredTraces.of(smooth, layout, Optional.empty());
    }

    /**
     * Returns 1 inside the body and 0 in the bath. A first outline comes from the image at the bath's speed, and the
     * final one from the image that this outline corrects.
     */
    Image share(double bath, double body) {
        Image first = share(filtered.image(pixels, bath, RayTable.NONE, false), 0.5);
        return share(image(Medium.uniform(bath).withBody(first, body)), 0.5);
    }

    /**
     * Returns the outline in the image that the rays of a medium give, for a map of the speed. The image widens a thin
     * skin, so this edge lies farther in, and it is as gradual as its place is uncertain.
     */
    Image smoothShare(Medium medium) {
        return Image.of(
                pixels,
                new GaussianBlur(shape, MAP_BLUR)
                        .apply(share(image(medium), MAP_LEVEL).values()));
    }

    /** Returns the convex hull of the absorbers in 2-D, if the outline leaves many of them out. */
    Optional<ScalarField> hullWithoutSkin(Medium medium) {
        Image image = image(medium);
        AbsorberMask absorbers = absorbers(image);
        double[] shares = share(image, 0.5).values();
        if (IntStream.range(0, shares.length)
                        .filter(absorbers::absorbs)
                        .mapToDouble(i -> shares[i])
                        .average()
                        .orElse(1)
                >= ENCLOSED) {
            return Optional.empty();
        }
        double[] hull = Tensors.sample(pixels.coordinates(), point -> layout.encloses(point) ? 1 : 0, false);
        for (int side = 0; side < HULL_SIDES; side++) {
            double cos = Math.cos(2 * Math.PI * side / HULL_SIDES);
            double sin = Math.sin(2 * Math.PI * side / HULL_SIDES);
            double[] heights = Tensors.sample(pixels.coordinates(), x -> cos * x[0] + sin * x[1], false);
            double top = IntStream.range(0, hull.length)
                    .filter(absorbers::absorbs)
                    .mapToDouble(i -> heights[i])
                    .max()
                    .orElseThrow();
            Arrays.setAll(hull, i -> heights[i] > top + AbsorberMask.NEARBY * spacing ? 0 : hull[i]);
        }
        return Optional.of(Image.of(pixels, new GaussianBlur(shape, MAP_BLUR).apply(hull)));
    }

    /** Returns the box in which the body is sought, which holds all sources. */
    Box box() {
        return pixels.box();
    }

    private Image image(Medium medium) {
        RayTable detours = new Rays(medium, layout.sensors(), pixels, pixels.box()).detours();
        return filtered.image(pixels, medium.backgroundSpeed(), detours, false);
    }

    /** @param level the value of the smoothed mask at which the edge lies */
    private Image share(Image image, double level) {
        AbsorberMask absorbers = absorbers(image);
        List<double[]> viewpoints = AbsorberMask.viewpoints(layout.sensors());
        double[] mask = Tensors.sample(
                pixels.coordinates(),
                point -> layout.encloses(point) && absorbers.hides(point, viewpoints, AbsorberMask.SEEN) ? 1 : 0,
                true);
        return Image.of(
                pixels,
                Arrays.stream(new GaussianBlur(shape, SMOOTHING).apply(mask))
                        .map(value -> Taper.step(value, level - EDGE, level + EDGE))
                        .toArray());
    }

    private static AbsorberMask absorbers(Image image) {
        double[] positive = Arrays.stream(image.values())
                .filter(value -> value > 0)
                .sorted()
                .toArray();
        return new AbsorberMask(
                image, positive.length == 0 ? 0 : FAINTEST * positive[(int) (BRIGHT * positive.length)]);
    }
}
