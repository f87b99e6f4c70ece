package carleman.io.internal.scan;

import carleman.forward.Sensors;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Sensors in the image's coordinates. */
public record PlacedSensors(Sensors sensors, Plane plane) {
    /** Sensors lie in a plane if they spread across it by less than this fraction of their widest spread. */
    private static final double FLAT = 1e-4;

    /**
     * Drops the coordinate in which sensors for a 2-D image do not differ.
     *
     * @param dimension that of the domain, or 0 to go by the sensors
     * @param preference how much each axis is wanted in the image, where the sensors leave a choice
     */
    public static PlacedSensors of(double[][] positions, int dimension, double[] preference) {
        Sensors all = Sensors.at(positions);
        double[] spread = IntStream.range(0, all.dimension())
                .mapToObj(axis -> Arrays.stream(all.coordinates(axis)).summaryStatistics())
                .mapToDouble(range -> range.getMax() - range.getMin())
                .toArray();
        IntPredicate flat = axis -> spread[axis] <= FLAT * Tensors.maxAbs(spread);
        Optional<Integer> dropped = IntStream.range(0, spread.length)
                .filter(flat)
                .boxed()
                .min(Comparator.comparingDouble((Integer axis) -> preference[axis])
                        .thenComparing(Comparator.reverseOrder()));
        if (all.dimension() == 2 || dimension == 3 || (dimension == 0 && dropped.isEmpty())) {
            if (dimension > all.dimension()) {
                throw new IllegalArgumentException(
                        "the domain is 3-D, but the sensors have two coordinates. Remove the domain's z axis.");
            }
            return new PlacedSensors(all, Plane.of(all.dimension()));
        }
        int normal = dropped.orElseThrow(
                () -> new IllegalArgumentException(
                        "the domain is 2-D, but the sensors do not lie in a coordinate plane. Add a z axis to the domain, or give two coordinates."));
        int[] axes = IntStream.range(0, 3).filter(axis -> axis != normal).toArray();
        return new PlacedSensors(
                Sensors.at(Arrays.stream(positions)
                        .map(p -> new double[] {p[axes[0]], p[axes[1]]})
                        .toArray(double[][]::new)),
                new Plane(List.of(axes[0], axes[1]), positions[0][normal]));
    }
}
