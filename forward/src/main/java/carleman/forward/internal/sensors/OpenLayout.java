package carleman.forward.internal.sensors;

import carleman.forward.Grid;
import carleman.forward.Sensors;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** Sensors on no surface that is known to surround the object: a linear array, a plane, or scattered points. */
public record OpenLayout(Sensors sensors) implements SensorLayout {
    /** The detour through a sensor, as a share of the segment, at which it still lies on that segment. */
    private static final double STRAIGHTNESS = 1e-6;

    /** Returns the length of the segment on which the sensors lie, if there is one. */
    public OptionalDouble length() {
        double[] first = sensors.position(farthestFrom(sensors.position(0)));
        int end = farthestFrom(first);
        double[] last = sensors.position(end);
        double length = sensors.distance(end, first);
        return IntStream.range(0, sensors.count())
                        .allMatch(s ->
                                sensors.distance(s, first) + sensors.distance(s, last) <= length * (1 + STRAIGHTNESS))
                ? OptionalDouble.of(length)
                : OptionalDouble.empty();
    }

    private int farthestFrom(double[] point) {
        return IntStream.range(0, sensors.count())
                .boxed()
                .max(Comparator.comparingDouble(s -> sensors.distance(s, point)))
                .orElseThrow();
    }

    @Override
    public List<Element> elements() {
        return IntStream.range(0, sensors.count())
                .mapToObj(s -> new Element(s, sensors.position(s), new double[0]))
                .toList();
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
}
