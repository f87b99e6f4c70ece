package carleman.io.internal.scan;

import java.util.List;
import java.util.function.Supplier;

/**
 * A part of a {@link ScanRequest}. Errors name the part, so that the caller can translate it into a key or an argument.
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
    RECEIVES,
    DEAD_CHANNELS;

    /** Returns an error about this part, which also mentions other parts that may be responsible. */
    ScanException refuse(String problem, ScanPart... others) {
        return new ScanException(this, problem, List.of(others));
    }

    /** Runs an action, and attributes any error that it raises to this part. */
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
