package carleman.app.internal.rivals;

import carleman.forward.Grid;
import carleman.forward.Medium;
import carleman.forward.Sensors;
import carleman.forward.TimeAxis;

/** The linear map from pixels to traces [sensor, time], and its exact transpose. */
interface SensorOperator {
    double[] apply(double[] image);

    double[] transpose(double[] traces);

    static SensorOperator of(Grid pixels, Medium medium, Sensors sensors, TimeAxis time) {
        return medium.isUniform()
                ? new RadialOperator(pixels, medium.backgroundSpeed(), sensors, time)
                : new SteppedOperator(pixels, medium, sensors, time);
    }
}
