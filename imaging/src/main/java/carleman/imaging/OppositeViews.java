package carleman.imaging;

import carleman.forward.Grid;
import carleman.forward.internal.sensors.Bricks;
import carleman.forward.internal.sensors.RayTable;
import carleman.forward.internal.sensors.SensorLayout;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * How well the sensors on opposite sides of each pixel agree.
 *
 * <p>An edge that is seen as b₁ from the direction n and as b₂ from −n adds b₁ + b₂ to the image u, and n (b₁ − b₂) to
 * the sum m of the same terms times their directions. So (|u|² − |m|²) / (|u|² + |m|²) is the correlation 2 b₁b₂ / (b₁²
 * + b₂²). Splitting the sensors in two halves would not do as well: those are opposite only for the centre, and the
 * streaks of the split bias the best speed.
 */
final class OppositeViews {
    private final SensorLayout.Element[] elements;
    private final Profiles profiles;
    private final Grid pixels;

    /** For each brick, the {@link PartialView#axes}: a direction n is seen from both sides where |n·axis| < 1. */
    private final float[][][] axes;

    /** For each brick, its pixels inside the sensors. */
    private final int[][] enclosed;

    OppositeViews(Profiles profiles, SensorLayout layout, Grid pixels) {
        this.profiles = profiles;
        this.pixels = pixels;
        elements = layout.elements().toArray(SensorLayout.Element[]::new);
        Bricks bricks = Bricks.of(pixels, 1 / pixels.smallestSpacing());
        axes = new float[bricks.count()][][];
        Arrays.parallelSetAll(
                axes,
                i -> layout.isClosed()
                        ? new float[pixels.dimension()][bricks.size()]
                        : PartialView.of(new Bearings(bricks, bricks.get(i)), elements)
                                .axes());
        enclosed = new int[bricks.count()][];
        Arrays.parallelSetAll(enclosed, i -> bricks.get(i).nodes(layout::encloses));
    }

    /** Returns the correlation, from −1 to 1, for a background speed and the detours of the rays. */
    double correlation(double speed, RayTable detours) {
        Bricks bricks = profiles.bricks(pixels, speed);
        double[][] energies = new double[2][bricks.count()];
        IntStream.range(0, bricks.count()).parallel().forEach(number -> {
            Bricks.Brick brick = bricks.get(number);
            float[][] sums = sums(new Bearings(bricks, brick), axes[number], detours.reader(bricks, brick));
            for (int part = 0; part < sums.length; part++) {
                for (int i = 0; i < bricks.size(); i++) {
                    energies[Math.min(1, part)][number] += enclosed[number][i] < 0 ? 0 : sums[part][i] * sums[part][i];
                }
            }
        });
        double even = Arrays.stream(energies[0]).sum();
        double odd = Arrays.stream(energies[1]).sum();
        return (even - odd) / (even + odd + Double.MIN_NORMAL);
    }

    /** Returns a brick's back-projection, and then those that are weighted by each component of the direction. */
    private float[][] sums(Bearings bearings, float[][] axis, RayTable.Reader detours) {
        float[] weights = bearings.zeros();
        float[] values = bearings.zeros();
        float[] rim = bearings.zeros();
        float[][] sums = new float[pixels.dimension() + 1][values.length];
        for (SensorLayout.Element element : elements) {
            bearings.face(element);
            bearings.angles(element, weights);
            bearings.along(axis, rim);
            bearings.travel(element.sensor(), detours, profiles);
            profiles.read(element.sensor(), bearings.reach(), values);
            weigh(values, weights, rim);
            Bearings.add(values, sums[0]);
            for (int a = 0; a < pixels.dimension(); a++) {
                Bearings.addProduct(values, bearings.direction(a), sums[a + 1]);
            }
        }
        return sums;
    }

    private static void weigh(float[] values, float[] angles, float[] rim) {
        for (int i = 0; i < values.length; i++) {
            values[i] *= angles[i] * Math.max(0, 1 - rim[i] * rim[i]);
        }
    }
}
