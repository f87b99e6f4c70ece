package carleman.app.internal.rivals;

import carleman.forward.Box;
import carleman.forward.Medium;
import carleman.forward.Sensors;
import carleman.forward.Traces;
import carleman.reduction.internal.sensors.BoxLayout;
import carleman.reduction.internal.sensors.Ring;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Says where traces cannot determine an image, whatever the method. */
public final class Coverage {
    private Coverage() {}

    public static List<String> warnings(Traces traces, Box domain, Medium medium) {
        Sensors sensors = traces.sensors();
        List<String> warnings = new ArrayList<>();
        boolean closed = BoxLayout.match(sensors).isPresent()
                || Ring.fit(sensors).map(Ring::isClosed).orElse(false);
        if (!closed) {
            warnings.add(
                    "Limited view: the sensors form no closed ring or box. Edges that face away from them may be weaker or missing.");
        }
        double[] center = domain.center();
        double farthest = IntStream.range(0, sensors.count())
                .mapToDouble(s -> sensors.distance(s, center))
                .max()
                .orElseThrow();
        if (traces.time().duration() * medium.fastestSpeed() < 0.94 * farthest) {
            warnings.add(
                    "The record is too short to determine p: it ends before sound from the centre of the domain has reached"
                            + " every sensor. Record for longer.");
        }
        return warnings;
    }
}
