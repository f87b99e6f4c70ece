package carleman.forward.internal.sensors;

import carleman.forward.Grid;
import carleman.forward.Sensors;
import carleman.numerics.internal.Tensors;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;

/**
 * Sensors on a sphere, or on part of one, such as a bowl.
 *
 * @param innerRadius the smallest distance of a sensor from the centre
 * @param view the fraction of the sphere that they cover
 */
public record SphereLayout(
        Sensors sensors, double[] center, double radius, double innerRadius, List<Element> elements, double view)
        implements RoundLayout {
    /** How far, as a fraction of the radius, a sensor may lie off the sphere. */
    private static final double ROUNDNESS = 0.02;

    /**
     * A bowl that opens by less than 80° covers less than this fraction of the sphere, and is not treated as enclosing
     * anything.
     */
    private static final double LEAST_VIEW = 0.11;

    private static final int FEWEST_SENSORS = 16;

    /** Returns the layout, if the sensors have one. */
    static Optional<SphereLayout> fit(Sensors sensors, PrincipalAxes cloud) {
        if (sensors.dimension() != 3 || sensors.count() < FEWEST_SENSORS) {
            return Optional.empty();
        }
        double[] center = cloud.centerOfSphere();
        DoubleSummaryStatistics radii = SensorLayout.distances(sensors, center);
        // Sensors on one circle lie on many spheres, and cover none.
        if (cloud.spread(0) < ROUNDNESS || !(radii.getMax() - radii.getMin() < 2 * ROUNDNESS * radii.getAverage())) {
            return Optional.empty();
        }
        List<Element> elements =
                VoronoiElements.of(sensors, (position, neighbours) -> Points.unit(Points.between(center, position)));
        return Optional.of(new SphereLayout(
                        sensors,
                        center,
                        radii.getAverage(),
                        radii.getMin(),
                        elements,
                        SensorLayout.view(elements, center)))
                .filter(sphere -> sphere.view >= LEAST_VIEW);
    }

    @Override
    public boolean surrounds() {
        return true;
    }

    @Override
    public boolean isClosed() {
        return view > WHOLE_VIEW;
    }

    @Override
    public boolean hasOppositeViews() {
        return view > OPPOSED_VIEW;
    }

    @Override
    public boolean encloses(double[] point) {
        return Tensors.norm(Points.between(center, point)) < innerRadius * (1 - 1e-9);
    }

    @Override
    public Optional<Grid> pixels() {
        return Optional.of(SensorLayout.usualPixels(square(innerRadius)));
    }

    @Override
    public String describe() {
        return isClosed() ? "a sphere" : "a bowl";
    }
}
