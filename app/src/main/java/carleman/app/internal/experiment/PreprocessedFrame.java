package carleman.app.internal.experiment;

import carleman.forward.Measurement;
import carleman.forward.Sensors;
import carleman.forward.Traces;
import carleman.imaging.check.Finding;
import java.util.List;
import java.util.Optional;

/**
 * A frame that is ready for a method.
 *
 * @param findings the faults that the screening found in its channels
 * @param allSensors the sensors of all channels, if some may have been left out of {@code data}
 * @param noise the norm of the noise relative to that of the traces as they were recorded, or 0 if they were not filtered
 */
public record PreprocessedFrame(Measurement data, List<Finding> findings, Optional<Sensors> allSensors, double noise) {

    /** Returns the pressure, with the original number of each channel. */
    public ChannelMap channels() {
        Traces traces = data.pressure();
        return ChannelMap.of(allSensors.orElse(traces.sensors()), traces);
    }
}
