package carleman.app.job;

import carleman.app.Progress;
import carleman.app.internal.config.Configuration;
import carleman.app.internal.experiment.MemoryRun;
import carleman.app.internal.experiment.ScannerModel;
import carleman.app.internal.job.JobRequest;
import carleman.app.internal.job.ProgressTracker;
import carleman.app.internal.run.RunJob;
import carleman.app.internal.run.SimulateJob;
import carleman.app.internal.solve.SolveJob;
import carleman.app.internal.study.StudyJob;
import carleman.imaging.ForwardOperator;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * A configuration, and the commands that take one. They write what the command line writes.
 *
 * <pre>{@code
 * JobResult result = Job.load(Path.of("scan.yaml")).with("method", "iterative").run(Path.of("results"));
 * }</pre>
 *
 * <p>Instances are immutable. Where the command line would exit with 2, a command raises
 * {@link IllegalArgumentException} with the same message; the configuration is not read until then.
 */
public final class Job {
    private final Function<List<String>, Configuration> reader;
    private final List<String> overrides;
    private final boolean force;
    private final Consumer<Progress> listener;

    private Job(
            Function<List<String>, Configuration> reader,
            List<String> overrides,
            boolean force,
            Consumer<Progress> listener) {
        this.reader = reader;
        this.overrides = overrides;
        this.force = force;
        this.listener = listener;
    }

    /** Returns the job of a YAML file. */
    public static Job load(Path file) {
        return new Job(overrides -> Configuration.load(file, overrides), List.of(), false, progress -> {});
    }

    /** Returns the job of a YAML text. Paths in it are relative to the working directory. */
    public static Job parse(String yaml) {
        return new Job(
                overrides -> Configuration.parse(yaml, Path.of(Configuration.UNNAMED), overrides),
                List.of(),
                false,
                progress -> {});
    }

    /** Overrides a dotted key, as {@code --set} does. The value is YAML, and an empty one removes the key. */
    public Job with(String key, String value) {
        return new Job(
                reader,
                Stream.concat(overrides.stream(), Stream.of(key + "=" + value)).toList(),
                force,
                listener);
    }

    /** Lets the results replace files that Carleman did not write, as {@code --force} does. */
    public Job forced() {
        return new Job(reader, overrides, true, listener);
    }

    /** Returns this job with a listener, which is called on the thread that runs it. */
    public Job reportingTo(Consumer<Progress> progress) {
        return new Job(reader, overrides, force, progress);
    }

    /** Simulates or loads data, reconstructs p, and writes the results into a folder. */
    public JobResult run(Path out) throws IOException {
        return JobResult.summarised(new RunJob(request(out)).run(), out);
    }

    /** Writes synthetic data into a folder, with a config.yaml that {@link #run} takes. */
    public JobResult simulate(Path out) throws IOException {
        return new JobResult(SimulateJob.run(request(out)), Map.of());
    }

    /** Solves an elliptic problem, and writes the results into a folder. */
    public JobResult solve(Path out) throws IOException {
        return JobResult.summarised(SolveJob.run(request(out)), out);
    }

    /** Runs every case of the sweep that the folder does not yet hold, and writes the tables and the report. */
    public JobResult study(Path out) throws IOException {
        return JobResult.summarised(new StudyJob(request(out)).run(), out);
    }

    /**
     * Prepares a reconstructor for frames in memory. The listener receives the progress of each stage of each frame.
     */
    public Reconstructor reconstructor() {
        return new Reconstructor(new MemoryRun(reader.apply(overrides), listener));
    }

    /**
     * Returns the forward operator of the scanner that the configuration describes, from an image on the pixels of a run
     * to traces as they are recorded. If the configuration names no scan, it must state the number of sensors.
     *
     * @param samples the length of each trace
     */
    public ForwardOperator operator(int samples) {
        return ScannerModel.of(reader.apply(overrides), OptionalInt.of(samples), listener)
                .operator();
    }

    private JobRequest request(Path out) {
        return new JobRequest(reader.apply(overrides), out, force, new ProgressTracker(listener));
    }
}
