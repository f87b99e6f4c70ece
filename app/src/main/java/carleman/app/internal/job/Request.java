package carleman.app.internal.job;

import carleman.app.Progress;
import carleman.app.internal.config.Configuration;
import java.nio.file.Path;
import java.util.function.Consumer;

/**
 * One command's input.
 *
 * @param out the folder for the results
 */
public record Request(Configuration config, Path out, Consumer<Progress> progress) {
    /** Returns the name of the configuration, for titles. */
    public String name() {
        return String.valueOf(config.file().getFileName());
    }
}
