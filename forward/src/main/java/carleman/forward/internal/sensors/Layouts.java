package carleman.forward.internal.sensors;

import carleman.forward.CauchyData;
import carleman.forward.Grid;
import carleman.forward.Measurement;
import carleman.forward.Sensors;
import carleman.numerics.internal.Recent;
import java.util.Arrays;
import java.util.List;

/** The layout of frame after frame. It is found anew only when the sensors change, as they do when a channel dies. */
public final class Layouts {
    private record Sides(Grid grid, List<Integer> measured) {}

    private final Recent<Sides, SensorLayout> ofBoxes = new Recent<>(1);
    private final Recent<Sensors, SensorLayout> ofSensors = new Recent<>(1);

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
