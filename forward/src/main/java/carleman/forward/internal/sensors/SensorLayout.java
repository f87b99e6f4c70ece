package carleman.forward.internal.sensors;

import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Sensors;
import carleman.numerics.internal.Tensors;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The surface that sensors sample, and how much of the object it sees. Neither their order nor their units matter. */
public sealed interface SensorLayout permits BoxLayout, RingLayout, OpenLayout {
    /**
     * A piece of the surface.
     *
     * @param normal the outward normal times the piece's length or area, or empty if the surface is not known
     */
    record Element(int sensor, double[] position, double[] normal) {}

    /** Finds the layout. A series of frames does so once, through {@link Layouts}. */
    static SensorLayout of(Sensors sensors) {
        return BoxLayout.match(sensors)
                .<SensorLayout>map(box -> box)
                .or(() -> RingLayout.fit(sensors))
                .orElseGet(() -> new OpenLayout(sensors));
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

    /** Returns the pixels of a box where nothing else suggests any: 257 along its longest side, and in 3-D 65. */
    static Grid usualPixels(Box box) {
        return Grid.withSpacing(box, box.halfWidth() / (box.dimension() == 2 ? 128 : 32));
    }

    Sensors sensors();

    /** Works out the pieces of the surface. */
    List<Element> elements();

    /** Tells whether the surface is known and curves around the object, so that it has an inside and normals. */
    boolean surrounds();

    /** Tells whether the surface has no gap, so that every edge is seen from both sides. */
    boolean isClosed();

    /** Tells whether many edges are seen from both sides. */
    boolean hasOppositeViews();

    /** Tells whether a source may lie at a point: strictly inside the surface, or anywhere if that has no inside. */
    boolean encloses(double[] point);

    /** Returns pixels that cover the inside. */
    Optional<Grid> pixels();

    /** Returns 1 for each point of a grid that is {@linkplain #encloses enclosed}, and 0 for the rest. */
    default double[] support(Grid grid) {
        return Tensors.sample(grid.coordinates(), point -> encloses(point) ? 1 : 0, false);
    }
}
