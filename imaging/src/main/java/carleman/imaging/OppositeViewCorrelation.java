package carleman.imaging;

import carleman.forward.Grid;
import carleman.forward.internal.sensors.GridBlocks;
import carleman.forward.internal.sensors.RayTable;
import carleman.forward.internal.sensors.SensorLayout;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The correlation between the back-projections from opposite sides of each pixel.
 *
 * <p>An edge that is seen as b₁ from the direction n and as b₂ from −n adds b₁ + b₂ to the image u, and n (b₁ − b₂) to
 * the sum m of the same terms times their directions. So (|u|² − |m|²) / (|u|² + |m|²) is the correlation 2 b₁b₂ / (b₁²
 * + b₂²). Correlating the images of two halves of the array would be worse, because the halves are opposite only for
 * the centre, and the streaks of the split bias the best speed.
 */
final class OppositeViewCorrelation {
    private final SensorLayout.Element[] elements;
    private final UpsampledTraces profiles;
    private final Grid pixels;

    /**
     * For each block, the {@link LimitedViewWeights#axes}: a direction n is seen from both sides where |n·axis| < 1.
     */
    private final float[][][] axes;

    /** For each block, the pixels that the sensors enclose. */
    private final int[][] enclosed;

    OppositeViewCorrelation(UpsampledTraces profiles, SensorLayout layout, Grid pixels) {
        this.profiles = profiles;
        this.pixels = pixels;
        elements = layout.elements().toArray(SensorLayout.Element[]::new);
        GridBlocks blocks = GridBlocks.of(pixels, 1 / pixels.smallestSpacing());
        axes = new float[blocks.count()][][];
        Arrays.parallelSetAll(
                axes,
                i -> layout.isClosed()
                        ? new float[pixels.dimension()][blocks.size()]
                        : LimitedViewWeights.of(new SensorPixelGeometry(blocks, blocks.get(i)), elements)
                                .axes());
        enclosed = new int[blocks.count()][];
        Arrays.parallelSetAll(enclosed, i -> blocks.get(i).nodes(layout::encloses));
    }

    /** Returns the correlation, from −1 to 1, for a background speed and the ray corrections to the distances. */
    double correlation(double speed, RayTable detours) {
        GridBlocks blocks = profiles.blocks(pixels, speed);
        double[][] energies = new double[2][blocks.count()];
        IntStream.range(0, blocks.count()).parallel().forEach(number -> {
            GridBlocks.Block block = blocks.get(number);
            float[][] sums = sums(new SensorPixelGeometry(blocks, block), axes[number], detours.reader(blocks, block));
            for (int part = 0; part < sums.length; part++) {
                for (int i = 0; i < blocks.size(); i++) {
                    energies[Math.min(1, part)][number] += enclosed[number][i] < 0 ? 0 : sums[part][i] * sums[part][i];
                }
            }
        });
        double even = Arrays.stream(energies[0]).sum();
        double odd = Arrays.stream(energies[1]).sum();
        return (even - odd) / (even + odd + Double.MIN_NORMAL);
    }

    /** Returns the back-projection of a block, followed by those weighted by each component of the direction. */
    private float[][] sums(SensorPixelGeometry geometry, float[][] axis, RayTable.Reader detours) {
        float[] weights = geometry.zeros();
        float[] values = geometry.zeros();
        float[] rim = geometry.zeros();
        float[][] sums = new float[pixels.dimension() + 1][values.length];
        for (SensorLayout.Element element : elements) {
            geometry.face(element);
            geometry.angles(element, weights);
            geometry.along(axis, rim);
            geometry.travel(element.sensor(), detours, profiles);
            profiles.read(element.sensor(), geometry.reach(), values);
            weigh(values, weights, rim);
            SensorPixelGeometry.add(values, sums[0]);
            for (int a = 0; a < pixels.dimension(); a++) {
                SensorPixelGeometry.addProduct(values, geometry.direction(a), sums[a + 1]);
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
