package carleman.io.internal;

import java.util.List;
import java.util.Optional;

/**
 * An array of traces, with any timing that its file gives.
 *
 * @param warnings sentences on what the user should check
 */
public record Recording(StoredArray array, Optional<TimeBase> timeBase, List<String> warnings) {}
