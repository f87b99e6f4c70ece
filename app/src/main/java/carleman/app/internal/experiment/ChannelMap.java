package carleman.app.internal.experiment;

import carleman.forward.Sensors;
import carleman.forward.Traces;
import java.util.Arrays;

/**
 * Relates the traces that a method received to the channels of the scanner.
 *
 * @param sensors the sensors of all channels
 * @param rows the row of each channel in the traces, or −1 if the channel was left out
 */
public record ChannelMap(Sensors sensors, Traces traces, int[] rows) {
    /** Matches the channels by their positions. It relies on the remaining channels keeping their order. */
    static ChannelMap of(Sensors sensors, Traces traces) {
        int[] rows = new int[sensors.count()];
        for (int channel = 0, row = 0; channel < rows.length; channel++) {
            boolean isKept = row < traces.sensors().count()
                    && Arrays.equals(sensors.position(channel), traces.sensors().position(row));
            rows[channel] = isKept ? row++ : -1;
        }
        return new ChannelMap(sensors, traces, rows);
    }
}
