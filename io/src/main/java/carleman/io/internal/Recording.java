package carleman.io.internal;

import java.util.List;
import java.util.Optional;

/**
 * An array of traces, with any timing that its file gives.
 *
 * @param doubts sentences on what the user should check
 */
public record Recording(StoredArray array, Optional<TimeBase> clock, List<String> doubts) {}
