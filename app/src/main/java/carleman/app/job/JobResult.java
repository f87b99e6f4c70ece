package carleman.app.job;

import carleman.app.internal.config.Documents;
import carleman.app.internal.job.CommandResult;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/** How a {@link Job} ended. Its files are in the folder that it was given. */
public final class JobResult {
    private final CommandResult completion;
    private final Map<String, Object> summary;

    JobResult(CommandResult completion, Map<String, Object> summary) {
        this.completion = completion;
        this.summary = summary;
    }

    static JobResult summarised(CommandResult completion, Path out) throws IOException {
        return new JobResult(completion, Documents.readJson(out.resolve("summary.json")));
    }

    /** Returns whether the results passed their checks. Where they did not, the command line exits with 3. */
    public boolean trusted() {
        return completion.trusted();
    }

    /** Returns what may be wrong with the data or the results, in sentences. */
    public List<String> warnings() {
        return List.copyOf(completion.warnings());
    }

    /**
     * Returns a number of summary.json, such as {@code relative_error} or {@code settings.sound_speed}, if it has one.
     */
    public OptionalDouble figure(String name) {
        Object node = summary;
        for (String key : name.split("\\.", -1)) {
            node = Documents.map(node).get(key);
        }
        double value = Documents.number(node);
        return Double.isNaN(value) ? OptionalDouble.empty() : OptionalDouble.of(value);
    }
}
