package carleman.imaging;

import carleman.forward.Grid;
import carleman.forward.internal.sensors.Points;
import carleman.forward.internal.sensors.RayTable;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.stream.DoubleStream;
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
    private final double[][] lines;
    private final double[] along;

    /**
     * For each line, coordinate and pixel, the {@link PartialView#axis}: a direction n is seen from both sides where
     * |n·axis| < 1.
     */
    private final double[][][] axes;

    /** 1 for each pixel that the sensors enclose. */
    private final double[] enclosed;

    OppositeViews(Profiles profiles, SensorLayout layout, Grid pixels) {
        this.profiles = profiles;
        elements = layout.elements().toArray(SensorLayout.Element[]::new);
        lines = Points.lines(pixels);
        int last = pixels.dimension() - 1;
        along = pixels.coordinates()[last];
        axes = new double[lines.length][last + 1][along.length];
        IntStream.range(0, layout.isClosed() ? 0 : lines.length).parallel().forEach(line -> {
            double[] point = Arrays.copyOf(lines[line], last + 1);
            for (int i = 0; i < along.length; i++) {
                point[last] = along[i];
                double[] axis = PartialView.from(point, elements).axis();
                for (int a = 0; a < axis.length; a++) {
                    axes[line][a][i] = axis[a];
                }
            }
        });
        enclosed = Tensors.sample(pixels.coordinates(), point -> layout.encloses(point) ? 1 : 0, true);
    }

    double correlation(double speed, RayTable detours) {
        double[][] energies = new double[2][lines.length];
        IntStream.range(0, lines.length).parallel().forEach(line -> {
            double[][] sums = sums(line, speed, detours.reader());
            for (int part = 0; part < sums.length; part++) {
                for (int i = 0; i < along.length; i++) {
                    energies[Math.min(1, part)][line] +=
                            enclosed[line * along.length + i] == 0 ? 0 : sums[part][i] * sums[part][i];
                }
            }
        });
        double even = Arrays.stream(energies[0]).sum();
        double odd = Arrays.stream(energies[1]).sum();
        return (even - odd) / (even + odd + Double.MIN_NORMAL);
    }

    /** Returns u and the components of m along a line. */
    private double[][] sums(int line, double speed, RayTable.Reader detours) {
        int last = lines[line].length;
        double[][] sums = new double[last + 2][along.length];
        double[] distances = new double[along.length];
        double[] ways = new double[along.length];
        double[] weights = new double[along.length];
        double[] values = new double[along.length];
        double[][] directions = new double[last + 1][along.length];
        double[][] coordinates = new double[last + 1][];
        Arrays.setAll(
                coordinates,
                a -> a == last
                        ? along
                        : DoubleStream.generate(() -> lines[line][a])
                                .limit(along.length)
                                .toArray());
        for (SensorLayout.Element element : elements) {
            Summation.solidAngles(element, lines[line], along, distances, weights);
            System.arraycopy(distances, 0, ways, 0, ways.length);
            detours.addTo(element.sensor(), line, 1, ways);
            profiles.read(element.sensor(), speed, ways, values);
            Arrays.fill(ways, 0);
            for (int a = 0; a <= last; a++) {
                direction(element.position()[a], coordinates[a], distances, directions[a]);
                addProduct(directions[a], axes[line][a], ways);
            }
            for (int i = 0; i < along.length; i++) {
                values[i] *= weights[i] * Math.max(0, 1 - ways[i] * ways[i]);
            }
            Tensors.add(1, values, sums[0]);
            for (int a = 0; a <= last; a++) {
                addProduct(values, directions[a], sums[a + 1]);
            }
        }
        return sums;
    }

    private static void direction(double sensor, double[] pixels, double[] distances, double[] result) {
        for (int i = 0; i < result.length; i++) {
            result[i] = (sensor - pixels[i]) / distances[i];
        }
    }

    private static void addProduct(double[] x, double[] y, double[] sum) {
        for (int i = 0; i < sum.length; i++) {
            sum[i] += x[i] * y[i];
        }
    }
}
