package carleman.forward.internal.sensors;

import carleman.forward.Sensors;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Which sensors stand near one another, whatever their layout and their order. */
public final class Neighbours {
    /** Sensors are sorted along this direction, which is chosen not to be parallel to any row of an array. */
    private static final double[] SKEW = Points.unit(new double[] {1, Math.E - 2, Math.PI - 2.7});

    private Neighbours() {}

    /** Returns for each sensor the {@code count} nearest in order, which begin with those at its own position. */
    public static int[][] nearest(Sensors sensors, int count) {
        double[][] positions = SensorLayout.positions(sensors);
        double[] along =
                Arrays.stream(positions).mapToDouble(p -> Points.dot(p, SKEW)).toArray();
        int[] sorted = IntStream.range(0, along.length)
                .boxed()
                .sorted(Comparator.comparingDouble(s -> along[s]))
                .mapToInt(Integer::intValue)
                .toArray();
        int[][] all = new int[along.length][Math.min(count, along.length)];
        IntStream.range(0, sorted.length).parallel().forEach(rank -> {
            int own = sorted[rank];
            double[] distances = new double[all[own].length];
            Arrays.fill(distances, Double.POSITIVE_INFINITY);
            for (int reach = 0, open = 1; open > 0; reach++) {
                open = 0;
                for (int at = rank - reach; at <= rank + reach; at += Math.max(1, 2 * reach)) {
                    if (at >= 0
                            && at < sorted.length
                            && Math.abs(along[sorted[at]] - along[own]) <= distances[distances.length - 1]) {
                        insert(sorted[at], sensors.distance(sorted[at], positions[own]), all[own], distances);
                        open++;
                    }
                }
            }
        });
        return all;
    }

    /** Of two at the same distance, the lower number comes first. */
    private static void insert(int sensor, double distance, int[] nearest, double[] distances) {
        IntPredicate precedes =
                at -> at >= 0 && (distance < distances[at] || (distance == distances[at] && sensor < nearest[at]));
        for (int at = nearest.length - 1; precedes.test(at); at--) {
            boolean further = precedes.test(at - 1);
            distances[at] = further ? distances[at - 1] : distance;
            nearest[at] = further ? nearest[at - 1] : sensor;
        }
    }

    /** Returns up to {@code most} sensors in ascending order, each chosen as far as can be from those before it. */
    public static int[] spread(Sensors sensors, int most) {
        if (sensors.count() <= most) {
            return IntStream.range(0, sensors.count()).toArray();
        }
        double[] distances = new double[sensors.count()];
        Arrays.fill(distances, Double.POSITIVE_INFINITY);
        int[] chosen = new int[most];
        for (int i = 1; i < most; i++) {
            double[] last = sensors.position(chosen[i - 1]);
            for (int s = 0; s < distances.length; s++) {
                distances[s] = Math.min(distances[s], sensors.distance(s, last));
                chosen[i] = distances[s] > distances[chosen[i]] ? s : chosen[i];
            }
        }
        return Arrays.stream(chosen).sorted().distinct().toArray();
    }

    /** Returns the typical distance between neighbouring sensors, or 0 for a single sensor. */
    public static double pitch(Sensors sensors) {
        int[][] nearest = nearest(sensors, 2 * sensors.dimension() - 1);
        return Tensors.median(IntStream.range(0, nearest.length)
                .mapToDouble(s -> sensors.distance(nearest[s][nearest[s].length - 1], sensors.position(s)))
                .toArray());
    }
}
