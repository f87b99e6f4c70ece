package carleman.app.internal.python;

import carleman.app.Progress;
import carleman.app.internal.config.Configuration;
import carleman.app.internal.experiment.MemoryRun;
import carleman.app.internal.job.Contents;
import carleman.app.internal.run.MemorySeries;
import carleman.io.internal.StoredArray;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reconstructs arrays of frames under one configuration. */
public final class ReconstructorSession extends Session {
    private @Nullable MemoryRun run;
    private volatile Consumer<Progress> listener = progress -> {};

    public ReconstructorSession(int threads) {
        super(threads);
    }

    /** Opens any scan that the configuration names, and finds its unknown values. */
    public Task prepare(Configuration config) {
        return start(progress -> {
            listener = progress;
            run = new MemoryRun(config, step -> listener.accept(step));
            return Contents.NONE;
        });
    }

    /** Reconstructs an array [frame, sensor, time]. */
    public Task reconstruct(StoredArray frames) {
        return start(progress -> {
            listener = progress;
            return MemorySeries.of(Objects.requireNonNull(run), frames, progress);
        });
    }

    @Override
    void recover() {
        if (run != null) {
            run.discardSetup();
        }
    }

    @Override
    void release() {
        if (run != null) {
            run.close();
            run = null;
        }
    }
}
