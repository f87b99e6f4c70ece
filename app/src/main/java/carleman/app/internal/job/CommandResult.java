package carleman.app.internal.job;

import java.util.List;

/**
 * How a command ended.
 *
 * @param result the short result, for standard output
 */
public record CommandResult(boolean trusted, String result, List<String> warnings, Contents contents) {
    /** Returns the end of a command that has only printed or stored something. */
    public CommandResult(boolean trusted, String result, List<String> warnings) {
        this(trusted, result, warnings, Contents.NONE);
    }
}
