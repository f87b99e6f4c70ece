package carleman.forward.internal.sensors;

import carleman.forward.Grid;
import carleman.forward.Sensors;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Sensors on a line in 2-D, or on a plane in 3-D. They cannot distinguish a source from its mirror image.
 *
 * @param normal of length 1, to either side
 * @param raster the sensors' rows and columns, if those are uniform and follow the axes
 */
public record FlatLayout(Sensors sensors, double[] center, double[] normal, Optional<Raster> raster)
        implements SensorLayout {
    /** Sensors are flat if they spread across their plane by less than this fraction of their widest spread. */
    private static final double FLATNESS = 1e-3;

    /** Returns the layout, if the sensors have one. */
    static Optional<FlatLayout> match(Sensors sensors, PrincipalAxes cloud) {
        if (cloud.spread(0) > FLATNESS || cloud.spread(1) <= FLATNESS) {
            return Optional.empty();
        }
        List<Raster> rasters = Raster.cover(sensors);
        Optional<Raster> raster = rasters.stream()
                .filter(only -> rasters.size() == 1 && only.isUniform())
                .findFirst();
        return Optional.of(new FlatLayout(sensors, cloud.centroid(), cloud.axis(0), raster));
    }

    /** Returns the extent of the sensors along their line, or along one direction of their plane. */
    public double length() {
        double[] along = Points.tangents(normal)[0];
        DoubleSummaryStatistics range = Arrays.stream(SensorLayout.positions(sensors))
                .mapToDouble(p -> Points.dot(p, along))
                .summaryStatistics();
        return range.getMax() - range.getMin();
    }

    /** Returns the distance of a point from the plane, negative on one side. */
    public double height(double[] point) {
        return Points.dot(Points.between(center, point), normal);
    }

    @Override
    public List<Element> elements() {
        return raster.map(uniform -> Tensors.scaled(uniform.cell(), normal))
                .map(piece -> IntStream.range(0, sensors.count())
                        .mapToObj(s -> new Element(s, sensors.position(s), piece))
                        .toList())
                .orElseGet(() -> VoronoiElements.of(sensors, (position, neighbours) -> normal));
    }

    @Override
    public boolean surrounds() {
        return false;
    }

    @Override
    public boolean isClosed() {
        return false;
    }

    @Override
    public boolean hasOppositeViews() {
        return false;
    }

    @Override
    public boolean encloses(double[] point) {
        return true;
    }

    @Override
    public Optional<Grid> pixels() {
        return Optional.empty();
    }

    @Override
    public String describe() {
        return sensors.dimension() == 2 ? "a line" : "a plane";
    }
}
