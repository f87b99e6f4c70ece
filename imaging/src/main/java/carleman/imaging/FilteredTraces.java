package carleman.imaging;

import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.FlatLayout;
import carleman.forward.internal.sensors.RayTable;
import carleman.forward.internal.sensors.SensorLayout;
import java.util.List;
import java.util.Optional;

/** Traces under the filter of {@link Backprojection}, or as they are, which can then be summed at any sound speed. */
record FilteredTraces(
        Profiles profiles, SensorLayout layout, List<SensorLayout.Element> elements, Optional<DelayAndSum> plain) {

    /** Filters one frame, unless its sum is to be plain. */
    static FilteredTraces of(Traces traces, SensorLayout layout, Optional<DelayAndSum> plain) {
        return new FilteredTraces(
                new ProfileFilter(traces.time(), plain.isEmpty()).apply(traces), layout, layout.elements(), plain);
    }

    /** Returns the image, or the envelope of its oscillations. */
    Image image(Grid pixels, double speed, RayTable detours, boolean envelope) {
        List<Profiles> parts = envelope ? List.of(profiles, profiles.inQuadrature()) : List.of(profiles);
        // A flat array sees nothing twice, and a closed view everything.
        boolean balanced = !layout.isClosed() && !(layout instanceof FlatLayout);
        return Image.of(
                pixels,
                new Summation(layout, elements.toArray(SensorLayout.Element[]::new), plain, balanced, parts, speed)
                        .over(pixels, detours));
    }
}
