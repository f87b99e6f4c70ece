package carleman.app.internal.run;

import carleman.app.internal.job.CommandResult;
import carleman.app.internal.job.ImageResult;
import java.util.List;
import java.util.Map;

/**
 * How a run ended.
 *
 * @param overview the first image, with the summary of all frames
 * @param regions the rows of regions.csv
 */
public record RunOutcome(CommandResult command, ImageResult overview, List<Map<String, Object>> regions) {
    /** Returns this outcome with a line in front of its message. */
    RunOutcome after(String line) {
        return new RunOutcome(
                new CommandResult(command.trusted(), line + command.result(), command.warnings(), command.contents()),
                overview,
                regions);
    }
}
