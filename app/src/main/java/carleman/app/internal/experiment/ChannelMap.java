package carleman.app.internal.experiment;

import carleman.forward.Sensors;
import carleman.forward.Traces;
import java.util.Arrays;

/**
 * The traces that a method received, among all the channels of their scanner.
 *
 * @param sensors those of all channels
 * @param rows the row of each channel among the traces, or −1 if it was left out
 */
public record ChannelMap(Sensors sensors, Traces traces, int[] rows) {
    /** Finds the rows by their positions. Leaving channels out keeps the order of the rest. */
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
