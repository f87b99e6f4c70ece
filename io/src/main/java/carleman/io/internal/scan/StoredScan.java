package carleman.io.internal.scan;

import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Measurement;
import carleman.forward.Medium;
import carleman.forward.Traces;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Frames that are read one at a time, and what their files say about the experiment.
 *
 * @param pixels the domain and the pixels that suit the data
 * @param medium gives the medium in a domain
 * @param inferredAxes the roles of the array's axes, if nothing stated them
 * @param source gives what the files call the initial pressure, from the pressure with which their wave starts
 */
public record StoredScan(
        FrameOrder order,
        IntFunction<Frame> reader,
        Optional<Grid> pixels,
        Optional<Function<Box, Medium>> medium,
        Instrument instrument,
        Plane plane,
        List<String> inferredAxes,
        List<String> warnings,
        UnaryOperator<Image> source) {
    /**
     * A frame as it is stored, without its constant channels.
     *
     * @param channels the number of each trace that is left, or nothing for Cauchy data
     * @param dead the numbers of the constant channels, other than those that the user has listed
     * @param uncut the traces of all channels, if some are left out
     */
    public record Frame(
            Measurement data,
            List<Integer> channels,
            List<Integer> dead,
            List<String> warnings,
            Optional<Traces> uncut) {
        /** Returns a frame from which nothing is left out. */
        static Frame whole(Measurement data) {
            int count = data instanceof Traces traces ? traces.sensors().count() : 0;
            return new Frame(data, IntStream.range(0, count).boxed().toList(), List.of(), List.of(), Optional.empty());
        }

        Frame with(Measurement changed) {
            return new Frame(changed, channels, dead, warnings, uncut);
        }
    }

    /** Returns a scan of which nothing is known but its frames and their grid. */
    public static StoredScan onGrid(
            Grid grid, Plane plane, FrameOrder order, IntFunction<Measurement> reader, List<String> warnings) {
        return new StoredScan(
                order,
                frame -> Frame.whole(reader.apply(frame)),
                Optional.of(grid),
                Optional.empty(),
                Instrument.UNKNOWN,
                plane,
                List.of(),
                warnings,
                UnaryOperator.identity());
    }

    StoredScan withSource(UnaryOperator<Image> rule) {
        return new StoredScan(order, reader, pixels, medium, instrument, plane, inferredAxes, warnings, rule);
    }
}
