package carleman.app.internal.python;

import carleman.app.internal.job.Contents;
import carleman.app.internal.job.ProgressTracker;
import carleman.numerics.internal.CancellablePool;
import carleman.numerics.internal.MatrixCache;
import carleman.numerics.internal.MemoryMatrixCache;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.CompletableFuture;

/** The threads of one Python object, on which its {@link Task}s run one after another. */
public abstract class Session {
    /** The fraction of the heap in which setups are kept for later sessions. */
    private static final double KEPT_SETUPS = 0.25;

    /** The work of a task. */
    @FunctionalInterface
    interface Work {
        Contents run(ProgressTracker progress) throws IOException;
    }

    private final int threads;
    private CancellablePool pool;
    private CompletableFuture<?> latest = CompletableFuture.completedFuture(null);

    /** @param threads their number, or 0 for one on each core */
    Session(int threads) {
        this.threads = threads == 0 ? Runtime.getRuntime().availableProcessors() : Math.min(threads, 1024);
        pool = new CancellablePool(this.threads);
    }

    /** Prepares this process for sessions. Python calls it once. */
    public static void keepSetups() {
        MatrixCache.install(
                new MemoryMatrixCache((long) (KEPT_SETUPS * Runtime.getRuntime().maxMemory())));
    }

    final synchronized Task start(Work work) {
        CancellablePool previous = pool;
        boolean recovers = previous.isCancelled();
        if (recovers) {
            pool = new CancellablePool(threads);
        }
        Task task = new Task(pool);
        latest = latest.handleAsync(
                (result, error) -> {
                    try {
                        if (recovers) {
                            previous.shutdown();
                            recover();
                        }
                        return task.result().complete(work.run(new ProgressTracker(task::report)));
                    } catch (IOException e) {
                        return task.result().completeExceptionally(new UncheckedIOException(e));
                    } catch (RuntimeException | Error e) {
                        return task.result().completeExceptionally(e);
                    }
                },
                pool);
        return task;
    }

    /** Runs before the first task that follows a cancelled one. */
    void recover() {}

    /** Closes any files. No task is running then. */
    void release() {}

    /** Ends the threads and closes the files, when the last task has ended. */
    public final synchronized void close() {
        CancellablePool last = pool;
        latest = latest.whenComplete((result, error) -> {
            last.shutdown();
            release();
        });
    }
}
