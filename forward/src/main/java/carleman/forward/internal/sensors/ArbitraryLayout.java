package carleman.forward.internal.sensors;

import carleman.forward.Grid;
import carleman.forward.Sensors;
import java.util.List;
import java.util.Optional;

/**
 * Sensors on any other curve or surface, or on none.
 *
 * @param view the fraction of all directions that they cover, as seen from their centroid
 */
public record ArbitraryLayout(Sensors sensors, List<Element> elements, double view) implements SensorLayout {
    static ArbitraryLayout of(Sensors sensors, PrincipalAxes cloud) {
        List<Element> elements = VoronoiElements.around(sensors, cloud.centroid());
        return new ArbitraryLayout(sensors, elements, SensorLayout.view(elements, cloud.centroid()));
    }

    @Override
    public boolean surrounds() {
        return isClosed();
    }

    @Override
    public boolean isClosed() {
        return Math.abs(view - 1) < 1 - WHOLE_VIEW;
    }

    @Override
    public boolean hasOppositeViews() {
        return isClosed();
    }

    /** A closed surface subtends all directions from a point inside it, and none from a point outside. */
    @Override
    public boolean encloses(double[] point) {
        return !isClosed() || SensorLayout.view(elements, point) > 0.5;
    }

    @Override
    public Optional<Grid> pixels() {
        return Optional.empty();
    }

    @Override
    public String describe() {
        return elements.get(0).normal().length == 0
                ? "no surface"
                : (isClosed() ? "a closed " : "an open ") + (sensors.dimension() == 2 ? "curve" : "surface");
    }
}
