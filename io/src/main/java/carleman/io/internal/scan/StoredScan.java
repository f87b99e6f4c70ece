package carleman.io.internal.scan;

import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Measurement;
import carleman.forward.Medium;
import carleman.forward.Sensors;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.io.internal.NdArray;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Frames that are read one at a time, and what their files say about the experiment.
 *
 * @param pixels the domain and the pixels that suit the data
 * @param medium gives the medium in a domain
 * @param transposedMedium the medium with the axes of its map reversed, if the files may also mean that
 * @param inferredAxes the roles of the array's axes, if nothing stated them
 * @param source converts the pressure at t = 0 to the initial pressure as the format defines it
 */
public record StoredScan(
        FrameOrder order,
        IntFunction<Frame> reader,
        Optional<Grid> pixels,
        Optional<Function<Box, Medium>> medium,
        Optional<Medium> transposedMedium,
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
        private static final int MOST_LISTED = 12;

        /** Returns a frame from which nothing is left out. */
        public static Frame whole(Measurement data) {
            int count = data instanceof Traces traces ? traces.sensors().count() : 0;
            return new Frame(data, IntStream.range(0, count).boxed().toList(), List.of(), List.of(), Optional.empty());
        }

        /**
         * Returns the frame of an array [sensor, time], without the constant channels and those that the user has listed.
         *
         * @param values the traces of all sensors. Those of the listed channels are overwritten with zeros.
         * @param name what an error message calls the array
         */
        public static Frame of(Sensors sensors, TimeAxis time, double[] values, Set<Integer> listed, String name) {
            int count = sensors.count();
            int samples = time.samples();
            listed.forEach(channel -> Arrays.fill(values, channel * samples, (channel + 1) * samples, 0));
            new NdArray(new int[] {count, samples}, values).requireFinite(name + ", as [sensor, time],");
            Traces traces = Traces.of(sensors, time, values);
            int[] live = IntStream.range(0, count)
                    .filter(s -> Arrays.stream(values, s * samples, (s + 1) * samples)
                            .anyMatch(v -> v != values[s * samples]))
                    .toArray();
            if (live.length == 0 || live.length == count) {
                return whole(traces);
            }
            List<Integer> found = IntStream.range(0, count)
                    .filter(s -> Arrays.binarySearch(live, s) < 0 && !listed.contains(s))
                    .boxed()
                    .toList();
            String warning = found.size() + " of " + count + " channels are dead (constant) and were left out: "
                    + found.stream().limit(MOST_LISTED).map(String::valueOf).collect(Collectors.joining(", "))
                    + (found.size() > MOST_LISTED ? ", …" : ".");
            return new Frame(
                    traces.select(live),
                    Arrays.stream(live).boxed().toList(),
                    found,
                    found.isEmpty() ? List.of() : List.of(warning),
                    Optional.of(traces));
        }

        /** Returns the pressure of all channels, including those that were left out. */
        public Traces allChannels() {
            return uncut.orElseGet(data::pressure);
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
                Optional.empty(),
                Instrument.UNKNOWN,
                plane,
                List.of(),
                warnings,
                UnaryOperator.identity());
    }

    StoredScan withSource(UnaryOperator<Image> rule) {
        return new StoredScan(
                order, reader, pixels, medium, transposedMedium, instrument, plane, inferredAxes, warnings, rule);
    }

    /** Returns this scan with a medium, and with the one that its files may mean instead. */
    public StoredScan withMedia(Medium chosen, Medium transposed) {
        return new StoredScan(
                order,
                reader,
                pixels,
                Optional.of(box -> chosen),
                Optional.of(transposed),
                instrument,
                plane,
                inferredAxes,
                warnings,
                source);
    }

    /** Returns this scan with other warnings. */
    public StoredScan withWarnings(List<String> others) {
        return new StoredScan(
                order, reader, pixels, medium, transposedMedium, instrument, plane, inferredAxes, others, source);
    }

    /** Returns this scan with another way to read its frames. */
    public StoredScan withReader(IntFunction<Frame> other) {
        return new StoredScan(
                order, other, pixels, medium, transposedMedium, instrument, plane, inferredAxes, warnings, source);
    }
}
