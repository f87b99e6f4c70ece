package carleman.io.internal;

import java.util.List;
import java.util.Optional;

/**
 * An array of traces, with what its file says of their timing.
 *
 * @param doubts what a user should check, in sentences
 */
public record Recording(StoredArray array, Optional<TimeBase> clock, List<String> doubts) {}
