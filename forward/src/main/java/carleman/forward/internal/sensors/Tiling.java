package carleman.forward.internal.sensors;

import carleman.forward.Sensors;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/**
 * Gives each sensor of an unknown curve or surface its piece of it: the points of its tangent plane that are nearer to
 * it than to any other sensor. A piece that opens into a gap is closed as far out as it reaches on its other side.
 */
final class Tiling {
    /** Enough to reach the next row of an array whose rows are twenty times as far apart as their sensors. */
    private static final int NEIGHBOURS = 48;

    /** Neighbours that spread across their widest direction by less than this share lie on a curve, not a surface. */
    private static final double LEAST_BREADTH = 0.25;

    /** A piece that reaches this many times as far one way as the other borders a gap. */
    private static final double LOPSIDED = 3;

    /** The directions in which a piece of a surface is measured. */
    private static final int RAYS = 48;

    private Tiling() {}

    /** Returns the elements, with normals that point away from the centroid, or with none if there is no surface. */
    static List<SensorLayout.Element> of(Sensors sensors) {
        double[] centroid = Cloud.of(SensorLayout.positions(sensors)).centroid();
        return of(sensors, (position, neighbours) -> normal(neighbours, Points.between(centroid, position)));
    }

    /**
     * Returns the elements of a surface whose normals are known.
     *
     * @param normals gives the unit normal, or an empty one, from a position and the steps to its nearest sensors
     */
    static List<SensorLayout.Element> of(Sensors sensors, BiFunction<double[], double[][], double[]> normals) {
        double[][] positions = SensorLayout.positions(sensors);
        List<SensorLayout.Element> elements = IntStream.range(0, positions.length)
                .parallel()
                .mapToObj(s -> {
                    double[][] steps = neighbours(sensors, positions[s]);
                    double[] normal = normals.apply(positions[s], steps);
                    return new SensorLayout.Element(
                            s, positions[s], normal.length == 0 ? normal : Tensors.scaled(area(normal, steps), normal));
                })
                .toList();
        return elements.stream().allMatch(element -> Tensors.maxAbs(element.normal()) > 0)
                ? elements
                : elements.stream()
                        .map(e -> new SensorLayout.Element(e.sensor(), e.position(), new double[0]))
                        .toList();
    }

    /** Returns the steps to the nearest sensors, the nearest first: a zero for each one at the position itself. */
    private static double[][] neighbours(Sensors sensors, double[] position) {
        int count = Math.min(NEIGHBOURS + 1, sensors.count());
        int[] nearest = new int[count];
        double[] distances = new double[count];
        Arrays.fill(distances, Double.POSITIVE_INFINITY);
        for (int s = 0; s < sensors.count(); s++) {
            double distance = sensors.distance(s, position);
            for (int at = count - 1; at >= 0 && distance < distances[at]; at--) {
                boolean further = at > 0 && distance < distances[at - 1];
                distances[at] = further ? distances[at - 1] : distance;
                nearest[at] = further ? nearest[at - 1] : s;
            }
        }
        return Arrays.stream(nearest)
                .mapToObj(s -> Points.between(position, sensors.position(s)))
                .toArray(double[][]::new);
    }

    /** Fits a plane, or in 2-D a line, to as few neighbours as span one. */
    private static double[] normal(double[][] steps, double[] outward) {
        for (int count = outward.length == 2 ? 3 : 7; count <= steps.length; count = 2 * count - 1) {
            Cloud cloud = Cloud.of(Arrays.copyOf(steps, count));
            if (cloud.spread(1) > LEAST_BREADTH) {
                return Tensors.scaled(Points.dot(cloud.axis(0), outward) < 0 ? -1 : 1, cloud.axis(0));
            }
        }
        return new double[0];
    }

    private static double area(double[] normal, double[][] steps) {
        double[][] tangents = Points.tangents(normal);
        int rays = tangents.length == 1 ? 2 : RAYS;
        double[] reach = new double[rays];
        for (int ray = 0; ray < rays; ray++) {
            double angle = 2 * Math.PI * ray / rays;
            double[] direction = Points.moved(
                    Tensors.scaled(Math.cos(angle), tangents[0]), Math.sin(angle), tangents[tangents.length - 1]);
            reach[ray] = Arrays.stream(steps)
                    .filter(step -> Points.dot(step, direction) > 0)
                    .mapToDouble(step -> Points.dot(step, step) / (2 * Points.dot(step, direction)))
                    .min()
                    .orElse(Double.POSITIVE_INFINITY);
        }
        double usual = Tensors.median(reach);
        double area = 0;
        for (int ray = 0; ray < rays; ray++) {
            double opposite = reach[(ray + rays / 2) % rays];
            double closed = reach[ray] > LOPSIDED * opposite ? opposite : reach[ray];
            closed = Double.isFinite(closed) ? closed : usual;
            area += tangents.length == 1 ? closed : Math.PI * closed * closed / rays;
        }
        long sharing =
                Arrays.stream(steps).filter(step -> Tensors.maxAbs(step) == 0).count();
        return Double.isFinite(area) ? area / sharing : 0;
    }
}
