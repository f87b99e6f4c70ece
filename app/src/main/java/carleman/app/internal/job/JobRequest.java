package carleman.app.internal.job;

import carleman.app.internal.config.Configuration;
import carleman.app.internal.report.PictureStyle;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * One command's input.
 *
 * @param folder the folder for the results. Without one they stay in memory.
 * @param force whether files there that Carleman did not write may be replaced
 * @param name what titles call the job
 */
public record JobRequest(
        Configuration config, Optional<Path> folder, boolean force, ProgressTracker progress, String name) {
    /** Makes a request that is named after its configuration's file. */
    public JobRequest(Configuration config, Optional<Path> folder, boolean force, ProgressTracker progress) {
        this(config, folder, force, progress, String.valueOf(config.file().getFileName()));
    }

    public JobRequest(Configuration config, Path out, boolean force, ProgressTracker progress) {
        this(config, Optional.of(out), force, progress);
    }

    /** Returns the folder of a command that has one. */
    public Path out() {
        return folder.orElseThrow();
    }

    /** Opens the output for results of these names. A job does this before it computes anything. */
    public Output open(Collection<String> names) throws IOException {
        return folder.isPresent() ? new OutputFolder(this, names) : new MemoryOutput();
    }

    /** Returns whether the report and the pictures are wanted. */
    public boolean hasReport() {
        return config.get("output.report").flag(true) && folder.isPresent();
    }

    public PictureStyle style() {
        return new PictureStyle(config);
    }

    /** Returns the names of a command's files with all formats of each PNG file or, unless they are wanted, without the report and the pictures. */
    public List<String> wanted(Collection<String> names) {
        PictureStyle style = style();
        return names.stream()
                .flatMap(name -> name.endsWith(".png") ? style.names(name) : Stream.of(name))
                .filter(name -> hasReport() || !name.matches(".*\\.(png|svg|pdf|html)"))
                .distinct()
                .toList();
    }

    /** Returns the lines that tell the user where the picture and the report are, or else the main array. */
    public String links(String array) {
        return hasReport()
                ? "Picture: " + location("image.png") + "\nReport:  " + location("report.html")
                : "Result: " + location(array);
    }

    /** Returns where a result is, for a message. */
    public String location(String name) {
        return folder.map(out -> out.resolve(name).toString()).orElse(name + " in memory");
    }
}
