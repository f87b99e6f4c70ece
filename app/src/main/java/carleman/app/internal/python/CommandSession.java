package carleman.app.internal.python;

import carleman.app.internal.config.Configuration;
import carleman.app.internal.config.Documents;
import carleman.app.internal.job.CommandResult;
import carleman.app.internal.job.Contents;
import carleman.app.internal.job.JobRequest;
import carleman.app.internal.run.RunJob;
import carleman.app.internal.run.SimulateJob;
import carleman.app.internal.solve.SolveJob;
import carleman.app.internal.study.StudyJob;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Runs the commands that take a configuration. */
public final class CommandSession extends Session {
    public CommandSession(int threads) {
        super(threads);
    }

    /** Starts a command. Without a folder {@code out}, it writes no files. */
    public Task start(String command, Configuration config, @Nullable String out, boolean force) {
        return start(progress -> {
            JobRequest request = new JobRequest(config, Optional.ofNullable(out).map(Path::of), force, progress);
            CommandResult result = switch (command) {
                case "run" -> new RunJob(request).run();
                case "simulate" -> SimulateJob.run(request);
                case "solve" -> SolveJob.run(request);
                case "study" -> new StudyJob(request).run();
                default -> throw new IllegalStateException("there is no command " + command);
            };
            Map<String, Object> fields = Documents.map(result.contents().fields());
            fields.put("warnings", result.warnings());
            return new Contents(result.contents().arrays(), fields);
        });
    }
}
