package carleman.forward.internal.sensors;

import carleman.forward.CauchyData;
import carleman.forward.Grid;
import carleman.forward.Measurement;
import carleman.forward.Sensors;
import carleman.numerics.internal.LruCache;
import java.util.Arrays;
import java.util.List;

/**
 * Caches the layout of successive frames. It is recomputed only when the sensors change, for example when a channel
 * fails.
 */
public final class LayoutCache {
    private record Sides(Grid grid, List<Integer> measured) {}

    private final LruCache<Sides, SensorLayout> ofBoxes = new LruCache<>(1);
    private final LruCache<Sensors, SensorLayout> ofSensors = new LruCache<>(1);

    /**
     * Returns the layout of a frame's {@linkplain Measurement#pressure pressure}. The instance stays the same until the
     * sensors change.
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
