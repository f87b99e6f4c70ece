package carleman.io.internal;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * An array of traces, with any timing that its file gives.
 *
 * @param unit the size of the samples' unit in volts or in pascals, if the file names one
 * @param warnings sentences on what the user should check
 */
public record Recording(StoredArray array, Optional<TimeBase> timeBase, OptionalDouble unit, List<String> warnings) {
    /** Returns an array about which its file says nothing more. */
    public static Recording of(StoredArray array) {
        return new Recording(array, Optional.empty(), OptionalDouble.empty(), List.of());
    }
}
