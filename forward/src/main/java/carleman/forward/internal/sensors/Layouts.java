package carleman.forward.internal.sensors;

import carleman.forward.CauchyData;
import carleman.forward.Grid;
import carleman.forward.Measurement;
import carleman.forward.Sensors;
import carleman.numerics.internal.Recent;

/** The layout of frame after frame. It is found anew only when the sensors change, as they do when a channel dies. */
public final class Layouts {
    private final Recent<Grid, SensorLayout> ofBoxes = new Recent<>(1);
    private final Recent<Sensors, SensorLayout> ofSensors = new Recent<>(1);

    /**
     * Returns the layout of a frame's {@linkplain Measurement#pressure pressure}: the same instance while the sensors
     * last.
     */
    public SensorLayout of(Measurement frame) {
        return frame instanceof CauchyData data
                ? ofBoxes.get(data.sensors(), grid -> SensorLayout.of(Sensors.onBoundary(grid)))
                : ofSensors.get(frame.pressure().sensors(), SensorLayout::of);
    }
}
