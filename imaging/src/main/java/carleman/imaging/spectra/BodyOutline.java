package carleman.imaging.spectra;

import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Sensors;
import carleman.forward.internal.sensors.Points;
import carleman.imaging.internal.AbsorberMask;
import carleman.numerics.internal.GaussianBlur;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/**
 * Finds the body in the images of a sweep of wavelengths, and how deep each pixel lies. Instances are immutable.
 *
 * <p>A point belongs to the body if it absorbs, or if absorbers hide it from the sensors or from the light. The skin must
 * therefore be visible in the images.
 */
public final class BodyOutline {
    /** The body is sought on at most this many points a side, in 2-D and in 3-D. */
    private static final int POINTS_2D = 161;

    private static final int POINTS_3D = 49;

    /** An absorber exceeds the noise and this fraction of the peak. Tissue has about 5 % of the absorption of blood. */
    private static final double FAINTEST = 0.005;

    /** The steps of the mask are smoothed by a Gaussian of this many points. */
    private static final double SMOOTHING = 1.2;

    /**
     * A solid body keeps this share of itself when it is blurred by a twentieth of its width. A disc keeps 0.92 and a
     * ball 0.88, while scattered vessels keep about 0.5.
     */
    private static final double SOLID = 0.7;

    /**
     * A point lies in shadow unless this fraction of the light's viewpoints sees it. The shadow then narrows slowly, as a
     * round body does. On simulated discs, a half gave three times the error of sO₂.
     */
    private static final double LIT = 1 / 3.0;

    /** The depth is measured from this many sensors. Golden-ratio steps spread them over a raster too. */
    private static final int DEPTH_SENSORS = 89;

    private static final double GOLDEN = (Math.sqrt(5) - 1) / 2;

    private final Grid pixels;
    private final Grid grid;
    private final AbsorberMask absorbers;

    private BodyOutline(Image mean) {
        pixels = mean.grid();
        grid = LinearResampling.limited(pixels, pixels.dimension() == 2 ? POINTS_2D : POINTS_3D);
        Image coarse = LinearResampling.onto(grid, mean);
        absorbers = new AbsorberMask(
                coarse,
                Math.max(FAINTEST * Tensors.maxAbs(coarse.values()), ImageStatistics.noiseCeiling(coarse.values())));
    }

    /** Finds the absorbers in the mean of some images on one grid. */
    public static BodyOutline of(List<Image> images) {
        return new BodyOutline(ImageStatistics.mean(images));
    }

    /**
     * Returns 1 inside the body and 0 outside, unless the absorbers enclose no solid body.
     *
     * @param side the side of the light, from 0 to 5 for x−, x+, y−, y+, z− and z+, or empty for light all round. The
     *     far side of the body may be too dark to see, so the body is then its shadow in that light.
     */
    public Optional<Image> seenBy(Sensors sensors, OptionalInt side) {
        List<double[]> viewpoints = side.isPresent() ? viewpoints(side.getAsInt()) : AbsorberMask.viewpoints(sensors);
        double seen = side.isPresent() ? LIT : AbsorberMask.SEEN;
        double[] mask =
                Tensors.sample(grid.coordinates(), point -> absorbers.hides(point, viewpoints, seen) ? 1 : 0, true);
        return Points.bounds(grid, i -> mask[i] > 0)
                .map(box -> new GaussianBlur(grid.shape(), box.halfWidth() / 10 / grid.smallestSpacing()).apply(mask))
                .filter(blurred -> Points.dot(blurred, mask) > SOLID * Tensors.sumOfSquares(mask))
                .map(any -> Image.of(grid, new GaussianBlur(grid.shape(), SMOOTHING).apply(mask)))
                .map(body -> LinearResampling.onto(pixels, body));
    }

    /** Returns distant points within 27° of the light's direction. A gap in the skin lets few of them see in. */
    private List<double[]> viewpoints(int side) {
        Box box = grid.box();
        double distance = 10 * box.halfDiagonal();
        double[] toLight = new double[box.dimension()];
        toLight[side / 2] = side % 2 == 0 ? -1 : 1;
        double[][] tangents = Points.tangents(toLight);
        return IntStream.range(0, AbsorberMask.VIEWPOINTS)
                .mapToObj(i -> Tensors.sum(
                        Tensors.sum(box.center(), distance, toLight),
                        distance * ((i + 0.5) / AbsorberMask.VIEWPOINTS - 0.5),
                        tangents[i % tangents.length]))
                .toList();
    }

    /**
     * Returns by how much each pixel is farther from a sensor than that sensor's nearest absorber, at the least. In a
     * convex body that is the depth below the skin, and under a probe the depth below the first absorber.
     */
    public Image depth(Sensors sensors) {
        double[] least = new double[(int) grid.size()];
        Arrays.fill(least, grid.box().halfDiagonal() * 2);
        for (int k = 0; k < DEPTH_SENSORS; k++) {
            double[] sensor = sensors.position((int) (k * GOLDEN % 1 * sensors.count()));
            double[] distances =
                    Tensors.sample(grid.coordinates(), point -> Tensors.norm(Points.between(point, sensor)), false);
            double nearest = IntStream.range(0, distances.length)
                    .filter(absorbers::absorbs)
                    .mapToDouble(i -> distances[i])
                    .min()
                    .orElse(Double.POSITIVE_INFINITY);
            Arrays.setAll(least, i -> Math.min(least[i], Math.max(0, distances[i] - nearest)));
        }
        return LinearResampling.onto(pixels, Image.of(grid, least));
    }
}
