package carleman.app.internal.rivals;

import carleman.forward.Grid;
import carleman.forward.ScalarField;
import carleman.forward.Sensors;
import carleman.numerics.internal.Tensors;
import carleman.reduction.internal.sensors.BoxLayout;
import carleman.reduction.internal.sensors.Ring;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * What the sensors' layout says about the surface that they sample.
 *
 * @param elements the pieces of a ring, an arc or a box; for any other layout, one without a normal for each sensor
 * @param encloses tells whether a point lies inside the ring or the box, and accepts all points for any other layout
 */
record Aperture(List<Element> elements, Predicate<double[]> encloses) {
    /**
     * A piece of the surface.
     *
     * @param normal the outward normal times the piece's length or area, or empty
     */
    record Element(int sensor, double[] position, double[] normal) {}

    static Aperture of(Sensors sensors) {
        return BoxLayout.match(sensors)
                .map(box -> ofBox(box, sensors))
                .or(() -> Ring.fit(sensors).map(ring -> ofRing(ring, sensors)))
                .orElseGet(() -> new Aperture(
                        IntStream.range(0, sensors.count())
                                .mapToObj(s -> new Element(s, sensors.position(s), new double[0]))
                                .toList(),
                        point -> true));
    }

    boolean surrounds() {
        return elements.get(0).normal.length > 0;
    }

    /** Returns 1 for each pixel that the sensors enclose, and 0 for the rest. */
    double[] support(Grid pixels) {
        return ScalarField.of(point -> encloses.test(point) ? 1 : 0).sample(pixels.coordinates());
    }

    private static Aperture ofRing(Ring ring, Sensors sensors) {
        int count = sensors.count();
        IntToDoubleFunction step = i -> ring.gapAfter(i) ? ring.meanStep() : ring.step(i);
        List<Element> elements = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            double length = ring.radius() * (step.applyAsDouble(i) + step.applyAsDouble((i + count - 1) % count)) / 2;
            double[] normal = {length * Math.cos(ring.angles()[i]), length * Math.sin(ring.angles()[i])};
            elements.add(new Element(ring.order()[i], sensors.position(ring.order()[i]), normal));
        }
        double radius = IntStream.range(0, count)
                .mapToDouble(s -> sensors.distance(s, ring.center()))
                .min()
                .orElseThrow();
        return new Aperture(
                elements, p -> Math.hypot(p[0] - ring.center()[0], p[1] - ring.center()[1]) < radius * (1 - 1e-9));
    }

    private static Aperture ofBox(BoxLayout layout, Sensors sensors) {
        Grid grid = layout.grid();
        List<Element> elements = new ArrayList<>();
        for (int side = 0; side < layout.sensorAt().length; side++) {
            int[] shape = grid.shape();
            shape[side / 2] = 1;
            for (int point = 0; point < layout.sensorAt()[side].length; point++) {
                int[] indices = Tensors.indices(point, shape);
                double[] normal = new double[shape.length];
                normal[side / 2] = side % 2 * 2 - 1;
                for (int axis = 0; axis < shape.length; axis++) {
                    if (axis != side / 2) {
                        normal[side / 2] *= grid.spacing(axis) * (indices[axis] % (shape[axis] - 1) == 0 ? 0.5 : 1);
                    }
                }
                int sensor = layout.sensorAt()[side][point];
                if (sensor >= 0) {
                    elements.add(new Element(sensor, sensors.position(sensor), normal));
                }
            }
        }
        return new Aperture(
                elements,
                p -> IntStream.range(0, p.length)
                        .allMatch(a -> Math.abs(p[a] - grid.box().axis(a).center())
                                < grid.box().axis(a).length() * (0.5 - 1e-9)));
    }
}
