package carleman.app.internal.job;

import carleman.app.internal.config.Configuration;
import java.nio.file.Path;

/**
 * One command's input.
 *
 * @param out the folder for the results
 * @param force whether files there that Carleman did not write may be replaced
 */
public record JobRequest(Configuration config, Path out, boolean force, ProgressTracker progress) {
    /** Returns the name of the configuration, for titles. */
    public String name() {
        return String.valueOf(config.file().getFileName());
    }

    /** Returns the lines that say where the picture and the report are. */
    public String links() {
        return "Picture: " + out.resolve("image.png") + "\nReport:  " + out.resolve("report.html");
    }
}
