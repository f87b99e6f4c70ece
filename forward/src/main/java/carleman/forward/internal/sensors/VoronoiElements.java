package carleman.forward.internal.sensors;

import carleman.forward.Sensors;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/**
 * Assigns a surface element to each sensor of an arbitrary curve or surface: its Voronoi cell in its tangent plane. A
 * cell that opens into a gap is given the size of its neighbours.
 */
final class VoronoiElements {
    /**
     * This many neighbours reach the next row of an array whose rows are twenty times as far apart as their sensors.
     */
    private static final int NEIGHBOURS = 48;

    /** Neighbours that spread across their widest direction by less than this share lie on a curve, not a surface. */
    private static final double LEAST_BREADTH = 0.25;

    /** A piece that reaches this many times as far as most of its neighbours do borders a gap. */
    private static final double OPEN_SURFACE = 1.6;

    /**
     * On a curve, a step up to this multiple of the typical one is treated as a run of dead channels, and not as a gap.
     */
    private static final double OPEN_CURVE = 6;

    /** The neighbours with which a piece is compared. */
    private static final int COMPARED = 15;

    /** The directions in which a piece of a surface is measured. */
    private static final int RAYS = 48;

    /**
     * A sensor's Voronoi cell, before any open side is closed.
     *
     * @param reach the greatest distance from the sensor to its boundary
     */
    private record Piece(double[] normal, int[] neighbours, double area, double reach) {}

    private VoronoiElements() {}

    /** Returns the elements, with normals that point away from the centroid, or with none if there is no surface. */
    static List<SensorLayout.Element> around(Sensors sensors, double[] centroid) {
        return of(sensors, (position, neighbours) -> normal(neighbours, Points.between(centroid, position)));
    }

    /**
     * Returns the elements of a surface whose normals are known.
     *
     * @param normals gives the unit normal, or an empty one, from a position and the steps to its nearest sensors
     */
    static List<SensorLayout.Element> of(Sensors sensors, BiFunction<double[], double[][], double[]> normals) {
        double[][] positions = SensorLayout.positions(sensors);
        int[][] nearest = Neighbours.nearest(sensors, NEIGHBOURS + 1);
        List<Piece> pieces = IntStream.range(0, positions.length)
                .parallel()
                .mapToObj(own -> {
                    double[] position = positions[own];
                    int[] neighbours = nearest[own];
                    double[][] steps = Arrays.stream(neighbours)
                            .mapToObj(s -> Points.between(position, positions[s]))
                            .toArray(double[][]::new);
                    return piece(normals.apply(position, steps), neighbours, steps);
                })
                .toList();
        double[] areas =
                pieces.stream().mapToDouble(piece -> closed(piece, pieces)).toArray();
        boolean surface = Arrays.stream(areas).allMatch(area -> area > 0 && Double.isFinite(area));
        return IntStream.range(0, positions.length)
                .mapToObj(s -> new SensorLayout.Element(
                        s, positions[s], surface ? Tensors.scaled(areas[s], pieces.get(s).normal) : new double[0]))
                .toList();
    }

    /** Fits a plane, or in 2-D a line, to as few neighbours as span one. */
    private static double[] normal(double[][] steps, double[] outward) {
        for (int count = outward.length == 2 ? 3 : 7; count <= steps.length; count = 2 * count - 1) {
            PrincipalAxes cloud = PrincipalAxes.of(Arrays.copyOf(steps, count));
            if (cloud.spread(1) > LEAST_BREADTH) {
                return Tensors.scaled(Points.dot(cloud.axis(0), outward) < 0 ? -1 : 1, cloud.axis(0));
            }
        }
        return new double[0];
    }

    private static Piece piece(double[] normal, int[] neighbours, double[][] steps) {
        if (normal.length == 0) {
            return new Piece(normal, neighbours, 0, 0);
        }
        double[][] tangents = Points.tangents(normal);
        int rays = tangents.length == 1 ? 2 : RAYS;
        double area = 0;
        double farthest = 0;
        for (int ray = 0; ray < rays; ray++) {
            double angle = 2 * Math.PI * ray / rays;
            double[] direction = Tensors.sum(
                    Tensors.scaled(Math.cos(angle), tangents[0]), Math.sin(angle), tangents[tangents.length - 1]);
            double reach = Double.POSITIVE_INFINITY;
            for (double[] step : steps) {
                double along = Points.dot(step, direction);
                reach = along > 0 ? Math.min(reach, Points.dot(step, step) / (2 * along)) : reach;
            }
            area += tangents.length == 1 ? reach : Math.PI * reach * reach / rays;
            farthest = Math.max(farthest, reach);
        }
        long sharing =
                Arrays.stream(steps).filter(step -> Tensors.maxAbs(step) == 0).count();
        // A cell that extends beyond the farthest known neighbour is treated as open.
        boolean bounded = farthest <= Tensors.norm(steps[steps.length - 1]);
        return new Piece(normal, neighbours, area / sharing, bounded ? farthest : Double.POSITIVE_INFINITY);
    }

    private static double closed(Piece piece, List<Piece> all) {
        List<Piece> around = Arrays.stream(piece.neighbours)
                .mapToObj(all::get)
                .filter(other -> Double.isFinite(other.reach))
                .limit(COMPARED)
                .toList();
        if (around.isEmpty()) {
            return 0;
        }
        double usual = Tensors.median(around.stream().mapToDouble(Piece::reach).toArray());
        return piece.reach <= (piece.normal.length == 2 ? OPEN_CURVE : OPEN_SURFACE) * usual
                ? piece.area
                : Tensors.median(around.stream().mapToDouble(Piece::area).toArray());
    }
}
