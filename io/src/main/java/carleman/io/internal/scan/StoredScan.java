package carleman.io.internal.scan;

import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Measurement;
import carleman.forward.Medium;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;

/**
 * Frames that are read one at a time, and what their files say about the experiment.
 *
 * @param pixels the domain and the pixels that suit the data
 * @param medium gives the medium in a domain
 * @param axisNames the names, in the file's coordinates, of the image's axes
 * @param inferredAxes the roles of the array's axes, if nothing stated them
 * @param source gives what the files call the initial pressure, from the pressure with which their wave starts
 */
public record StoredScan(
        int frames,
        IntFunction<Frame> reader,
        Optional<Grid> pixels,
        Optional<Function<Box, Medium>> medium,
        double startTime,
        String axisNames,
        List<String> inferredAxes,
        List<String> warnings,
        UnaryOperator<Image> source) {
    /** A frame as it is stored, and what was noticed in reading it. */
    public record Frame(Measurement data, List<String> warnings) {}

    /** Returns a scan of which nothing is known but its frames and their grid. */
    public static StoredScan onGrid(Grid grid, int frames, IntFunction<Measurement> reader, List<String> warnings) {
        return new StoredScan(
                frames,
                frame -> new Frame(reader.apply(frame), List.of()),
                Optional.of(grid),
                Optional.empty(),
                0,
                "xyz",
                List.of(),
                warnings,
                UnaryOperator.identity());
    }

    StoredScan withSource(UnaryOperator<Image> rule) {
        return new StoredScan(frames, reader, pixels, medium, startTime, axisNames, inferredAxes, warnings, rule);
    }
}
