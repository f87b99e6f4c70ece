package carleman.app.job;

import carleman.app.internal.experiment.MemoryRun;
import carleman.forward.CauchyData;
import java.util.List;

/**
 * Reconstructs frames in memory, with the screening, the choice of method and the check of {@code carleman run}.
 *
 * <pre>{@code
 * try (Reconstructor reconstructor = Job.load(Path.of("scanner.yaml")).reconstructor()) {
 *     FrameResult result = reconstructor.run(pressure);
 * }
 * }</pre>
 *
 * <p>The configuration describes the scanner, and need not name any data. The first frames then fix the length of the
 * record, and any {@code auto} or {@code fit} value is found from them. If it does name a scan, that scan serves both
 * purposes. All later frames reuse the setup. Until an image has been trusted, frames of another shape start anew.
 *
 * <p>A result equals that of the command line for the same frame, except that it is never divided by a pulse energy and
 * never unmixed. Nothing is written, so {@code output} is ignored. Bad input raises {@link IllegalArgumentException}
 * with the message that the command line would print. An instance is not thread-safe.
 */
public final class Reconstructor implements AutoCloseable {
    private final MemoryRun run;

    Reconstructor(MemoryRun run) {
        this.run = run;
    }

    /**
     * Reconstructs one frame of pressure traces.
     *
     * @param pressure the samples as they were recorded, indexed [sensor][time]. The array is not changed.
     */
    public FrameResult run(double[][] pressure) {
        return runAll(List.<double[][]>of(pressure)).get(0);
    }

    /**
     * Reconstructs several frames, which is faster than one at a time: they are screened side by side, and both
     * back-projection and the Carleman method on a disc or a ball take several at once.
     */
    public List<FrameResult> runAll(List<double[][]> frames) {
        return run.pressure(frames).stream().map(FrameResult::new).toList();
    }

    /** Reconstructs one frame of Cauchy data. They carry their own geometry, so no {@code data} section is needed. */
    public FrameResult run(CauchyData data) {
        return new FrameResult(run.cauchyData(data));
    }

    /** Closes any files that the configuration names. */
    @Override
    public void close() {
        run.close();
    }
}
