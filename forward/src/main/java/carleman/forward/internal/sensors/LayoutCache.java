package carleman.forward.internal.sensors;

import carleman.forward.CauchyData;
import carleman.forward.Grid;
import carleman.forward.Measurement;
import carleman.forward.Sensors;
import carleman.numerics.internal.LruCache;
import java.util.Arrays;
import java.util.List;

/** The layout of frame after frame. It is found anew only when the sensors change, as they do when a channel dies. */
public final class LayoutCache {
    private record Sides(Grid grid, List<Integer> measured) {}

    private final LruCache<Sides, SensorLayout> ofBoxes = new LruCache<>(1);
    private final LruCache<Sensors, SensorLayout> ofSensors = new LruCache<>(1);

    /**
     * Returns the layout of a frame's {@linkplain Measurement#pressure pressure}: the same instance while the sensors
     * last.
     */
    public SensorLayout of(Measurement frame) {
        return frame instanceof CauchyData data
                ? ofBoxes.get(
                        new Sides(
                                data.sensors(),
                                Arrays.stream(data.measuredSides()).boxed().toList()),
                        sides -> SensorLayout.of(Sensors.onSides(data.sensors(), data.measuredSides())))
                : ofSensors.get(frame.pressure().sensors(), SensorLayout::of);
    }
}
