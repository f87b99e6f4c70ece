package carleman.app.internal.job;

import java.util.List;

/**
 * How a command ended.
 *
 * @param result the short result, for standard output
 */
public record CommandResult(boolean trusted, String result, List<String> warnings) {}
