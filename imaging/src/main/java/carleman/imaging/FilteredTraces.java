package carleman.imaging;

import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.FlatLayout;
import carleman.forward.internal.sensors.RayTable;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.numerics.internal.ColumnKernels;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Traces that have been filtered for {@link Backprojection}, or left unfiltered for plain delay-and-sum. They can be summed
 * at any sound speed.
 *
 * @param frames at most {@link ColumnKernels#FRAMES} frames with the same sampling
 * @param multiplies whether it is delay-multiply-and-sum
 */
record FilteredTraces(
        List<UpsampledTraces> frames,
        SensorLayout layout,
        List<SensorLayout.Element> elements,
        Optional<DelayAndSum> plain,
        boolean multiplies) {

    /** Filters one frame, unless it is for delay-and-sum. */
    static FilteredTraces of(Traces traces, SensorLayout layout, Optional<DelayAndSum> plain) {
        UpsampledTraces profiles = new BackprojectionFilter(traces.time(), plain.isEmpty(), false).apply(traces);
        return new FilteredTraces(List.of(profiles), layout, layout.elements(), plain, false);
    }

    /** Returns the image of the first frame, or the envelope of its oscillations. */
    Image image(Grid pixels, double speed, RayTable detours, boolean envelope) {
        return images(pixels, speed, detours, envelope).get(0);
    }

    /** Returns the image or the envelope of each frame. */
    List<Image> images(Grid pixels, double speed, RayTable detours, boolean envelope) {
        // Limited-view weights are not needed for a flat array, which sees no edge twice, or for a closed one, which
        // sees all edges twice.
        boolean balanced = !layout.isClosed() && !(layout instanceof FlatLayout);
        SensorLayout.Element[] all = elements.toArray(SensorLayout.Element[]::new);
        Stream<List<UpsampledTraces>> sums =
                envelope ? frames.stream().map(frame -> List.of(frame, frame.inQuadrature())) : Stream.of(frames);
        return sums.map(parts ->
                        new BackprojectionSum(layout, all, plain, multiplies, balanced, parts, envelope, speed))
                .flatMap(sum -> Arrays.stream(sum.over(pixels, detours)))
                .map(values -> Image.of(pixels, values))
                .toList();
    }
}
