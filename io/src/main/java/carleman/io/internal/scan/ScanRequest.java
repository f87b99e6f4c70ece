package carleman.io.internal.scan;

import carleman.forward.Box;
import carleman.forward.TimeAxis;
import carleman.io.internal.ArrayFile;
import carleman.io.internal.StoredArray;
import carleman.numerics.internal.Units;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Function;

/**
 * The files of a scan, and the user's description of it, which overrides that of the files.
 *
 * @param inputs one, or two: Dirichlet and Neumann data, or k-Wave's input and output. The caller closes them.
 * @param axes the role of each axis, or empty
 * @param sides those that arrays on a box hold, in their order, or empty for all
 * @param samples the first and the last to use of plain traces or of a Verasonics acquisition, or empty for all
 * @param receives the entries of a Verasonics workspace's Receive to use, counted from 1, or empty for the laser's
 */
public record ScanRequest(
        List<Input> inputs,
        List<String> axes,
        Optional<Placement> sensors,
        OptionalDouble duration,
        OptionalDouble rate,
        Optional<Box> domain,
        List<Integer> sides,
        Set<Integer> deadChannels,
        List<Integer> samples,
        List<Integer> receives,
        Set<Option> options) {
    /** What a format may do where its files allow it. */
    public enum Option {
        /** Use a recorded velocity. */
        VELOCITY,
        /** Undo the gains that were applied. */
        GAINS,
        /** Warn if the energies of the pulses are missing or in doubt, because they will be used. */
        ENERGIES,
        /** Make a 2-D image of a 3-D run whose sensors lie in a plane. */
        SLICE
    }

    /** Fewer samples than this are more likely another axis than a record. */
    private static final int FEWEST_SAMPLES = 8;

    /** A file, and the name of the array in it, or an empty name. */
    public record Input(ArrayFile file, String name) {
        StoredArray array() {
            return file.get(name);
        }
    }

    /**
     * The positions of the sensors.
     *
     * @param count their number, unless it follows from the traces
     * @param positions returns [sensor][2 or 3], given the extent of each sensor axis with the slowest first: either
     *     "sensor" or two of "x", "y" and "z"
     * @param cuboids the number of k-Wave cuboids that the sensors fill, whose traces may be stored separately, or 0
     * @param orders the alternatives between which the traces decide, for a mask whose order is not stated
     */
    public record Placement(
            OptionalInt count,
            Function<Map<String, Integer>, double[][]> positions,
            int cuboids,
            Optional<MaskOrder> orders) {
        public Placement(OptionalInt count, Function<Map<String, Integer>, double[][]> positions) {
            this(count, positions, 0, Optional.empty());
        }

        public static Placement at(double[][] positions, int cuboids) {
            return new Placement(OptionalInt.of(positions.length), extents -> positions, cuboids, Optional.empty());
        }

        public static Placement inEither(MaskOrder orders) {
            return new Placement(
                    OptionalInt.of(orders.fortran().length), extents -> orders.fortran(), 0, Optional.of(orders));
        }
    }

    /** Returns a request that says no more than this. */
    public static ScanRequest of(
            List<Input> inputs,
            List<String> axes,
            Optional<Placement> sensors,
            OptionalDouble duration,
            OptionalDouble rate,
            Optional<Box> domain) {
        return new ScanRequest(
                inputs,
                axes,
                sensors,
                duration,
                rate,
                domain,
                List.of(),
                Set.of(),
                List.of(),
                List.of(),
                Set.of(Option.VELOCITY, Option.GAINS, Option.ENERGIES));
    }

    /** Returns the sampling, from the duration or the rate, or else from the file's step, which may be NaN. */
    TimeAxis time(int samples, double stepOfFile) {
        if (samples < FEWEST_SAMPLES) {
            throw ScanPart.WHOLE.refuse(
                    "the time axis has only " + samples + " samples. Check the order of the axes.", ScanPart.AXES);
        }
        double span = rate.isPresent() ? (samples - 1) / rate.getAsDouble() : stepOfFile * (samples - 1);
        if (duration.isPresent()) {
            if (rate.isPresent() && Math.abs(duration.getAsDouble() / span - 1) > 1e-6) {
                throw ScanPart.DURATION.refuse(
                        "this is " + Units.text(duration.getAsDouble() / span, 7) + " times what " + samples
                                + " samples span, and so contradicts the sampling rate. Give only one of the two.",
                        ScanPart.RATE);
            }
            span = duration.getAsDouble();
        }
        if (!(span > 0 && Double.isFinite(span))) {
            throw ScanPart.RATE.refuse(
                    "the sampling in time is not known. Give the rate, such as 40 MHz, or the duration.",
                    ScanPart.DURATION);
        }
        return new TimeAxis(span, samples);
    }

    /** Returns the number of samples before those that are used. */
    int skipped() {
        return samples.isEmpty() ? 0 : samples.get(0);
    }

    /** Returns a request for files that describe themselves completely. */
    public static ScanRequest described(Input... inputs) {
        return of(
                List.of(inputs),
                List.of(),
                Optional.empty(),
                OptionalDouble.empty(),
                OptionalDouble.empty(),
                Optional.empty());
    }
}
