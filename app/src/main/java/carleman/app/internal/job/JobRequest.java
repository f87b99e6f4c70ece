package carleman.app.internal.job;

import carleman.app.internal.config.Configuration;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;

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

    /** Returns whether the report and the pictures are wanted. */
    public boolean hasReport() {
        return config.get("output.report").flag(true);
    }

    /** Returns the names of a command's files, without the report and the pictures unless those are wanted. */
    public List<String> wanted(Collection<String> names) {
        return names.stream()
                .filter(name -> hasReport() || !(name.endsWith(".png") || name.endsWith(".html")))
                .toList();
    }

    /** Returns the lines that tell the user where the picture and the report are, or else the main array. */
    public String links(String array) {
        return hasReport()
                ? "Picture: " + out.resolve("image.png") + "\nReport:  " + out.resolve("report.html")
                : "Result: " + out.resolve(array);
    }
}
