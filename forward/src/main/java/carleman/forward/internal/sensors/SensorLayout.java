package carleman.forward.internal.sensors;

import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Sensors;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The surface that the sensors sample, and the directions that it covers. It does not depend on their order or their
 * units.
 */
public sealed interface SensorLayout permits BoxLayout, RoundLayout, FlatLayout, ArbitraryLayout {
    /**
     * A surface counts as closed if it covers this fraction of all directions. The margin allows for errors in its
     * elements.
     */
    double WHOLE_VIEW = 0.97;

    /** Opposite views exist beyond half of all directions, and overlap enough to be compared from this fraction on. */
    double OPPOSED_VIEW = 200 / 360.0;

    /**
     * A piece of the surface.
     *
     * @param normal the outward normal times the piece's length or area, or empty if the surface is not known
     */
    record Element(int sensor, double[] position, double[] normal) {
        /**
         * Returns the fraction of all directions that this element subtends at a point. It is negative from behind, and
         * 0 without a normal.
         */
        public double seenFrom(double[] point) {
            double square = Double.MIN_NORMAL;
            double facing = 0;
            for (int axis = 0; axis < normal.length; axis++) {
                double offset = position[axis] - point[axis];
                square += offset * offset;
                facing += offset * normal[axis];
            }
            return facing / square / (2 * Math.PI) / (point.length == 2 ? 1 : 2 * Math.sqrt(square));
        }
    }

    /** Identifies the layout of some sensors. A {@link LayoutCache} avoids repeating this for each frame. */
    static SensorLayout of(Sensors sensors) {
        return BoxLayout.match(sensors).<SensorLayout>map(box -> box).orElseGet(() -> {
            PrincipalAxes cloud = PrincipalAxes.of(positions(sensors));
            return FlatLayout.match(sensors, cloud)
                    .<SensorLayout>map(flat -> flat)
                    .or(() -> RingLayout.fit(sensors, cloud))
                    .or(() -> SphereLayout.fit(sensors, cloud))
                    .orElseGet(() -> ArbitraryLayout.of(sensors, cloud));
        });
    }

    /** Returns the fraction of all directions that the elements subtend at a point. */
    static double view(List<Element> elements, double[] point) {
        double view = 0;
        for (Element element : elements) {
            view += element.seenFrom(point);
        }
        return view;
    }

    /** Returns the position of each sensor. */
    static double[][] positions(Sensors sensors) {
        return IntStream.range(0, sensors.count()).mapToObj(sensors::position).toArray(double[][]::new);
    }

    /** Returns the least, the mean and the greatest distance of sensors from a point. */
    static DoubleSummaryStatistics distances(Sensors sensors, double[] point) {
        return IntStream.range(0, sensors.count())
                .mapToDouble(s -> sensors.distance(s, point))
                .summaryStatistics();
    }

    /** Returns the default pixels of a box: 257 along its longest side, or 65 in 3-D. */
    static Grid usualPixels(Box box) {
        return Grid.withSpacing(box, box.halfWidth() / (box.dimension() == 2 ? 128 : 32));
    }

    Sensors sensors();

    /** Computes the elements of the surface. */
    List<Element> elements();

    /** Returns whether the surface is known and curves around the object, so that it has an inside and normals. */
    boolean surrounds();

    /** Returns whether the surface has no gap, so that every edge is seen from both sides. */
    boolean isClosed();

    /** Returns whether many edges are seen from both sides. */
    boolean hasOppositeViews();

    /** Returns whether opposite views can be compared quantitatively, which needs the normals of the surface too. */
    default boolean surroundsWithOppositeViews() {
        return surrounds() && hasOppositeViews();
    }

    /** Returns whether a source may lie at a point: strictly inside the surface, or anywhere if that has no inside. */
    boolean encloses(double[] point);

    /** Returns pixels that cover the inside. */
    Optional<Grid> pixels();

    /** Names the surface, so as to complete "the sensors lie on". */
    String describe();
}
