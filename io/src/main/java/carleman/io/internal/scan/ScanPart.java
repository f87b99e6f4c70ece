package carleman.io.internal.scan;

import java.util.List;
import java.util.function.Supplier;

/**
 * A part of a {@link ScanRequest}, so that whoever made the request can say in their own terms what is to be mended.
 */
public enum ScanPart {
    WHOLE,
    FILE,
    SECOND_FILE,
    AXES,
    SIDES,
    SENSORS,
    DURATION,
    RATE,
    SAMPLES,
    DEAD_CHANNELS;

    /** Returns a refusal of this part, for which the others may be to blame too. */
    ScanException refuse(String problem, ScanPart... others) {
        return new ScanException(this, problem, List.of(others));
    }

    /** Runs something that depends on this part, and blames the part if it refuses. */
    <T> T blame(Supplier<T> action) {
        try {
            return action.get();
        } catch (ScanException located) {
            throw located;
        } catch (IllegalArgumentException e) {
            throw refuse(String.valueOf(e.getMessage()));
        }
    }
}
