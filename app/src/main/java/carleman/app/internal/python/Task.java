package carleman.app.internal.python;

import carleman.app.Progress;
import carleman.app.internal.cli.ProgressBar;
import carleman.app.internal.config.Documents;
import carleman.app.internal.job.Contents;
import carleman.io.internal.StoredArray;
import carleman.numerics.internal.CancellablePool;
import carleman.numerics.internal.Futures;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** Work that runs on Java's threads. Python polls it, and so stays free to draw the progress and to handle Ctrl-C. */
public final class Task {
    private final CancellablePool pool;
    private final CompletableFuture<Contents> result = new CompletableFuture<>();
    private final ProgressBar bar = new ProgressBar();
    private volatile Progress progress = new Progress("Starting", 0);

    Task(CancellablePool pool) {
        this.pool = pool;
    }

    CompletableFuture<Contents> result() {
        return result;
    }

    void report(Progress latest) {
        progress = latest;
    }

    public Progress progress() {
        return progress;
    }

    /** Returns the progress as a line of text. */
    public String bar() {
        return bar.line(progress);
    }

    /** Waits for at most this long, and returns whether the work has ended on all threads. */
    public boolean waitFor(long milliseconds) throws InterruptedException {
        try {
            result.get(milliseconds, TimeUnit.MILLISECONDS);
            return true;
        } catch (TimeoutException running) {
            return false;
        } catch (ExecutionException failed) {
            // The first thread that fails ends the result, while others may still be reading Python's arrays.
            Thread.sleep(1);
            return pool.isQuiescent();
        }
    }

    public void cancel() {
        pool.cancel();
    }

    /** Returns what work that has ended has thrown, or null. Throwing it through JPype would grow the memory each time. */
    public @Nullable Throwable error() {
        return result.handle((contents, error) -> error).join();
    }

    /** Returns the arrays of work that has succeeded. */
    public Map<String, StoredArray> arrays() {
        return Futures.await(result).arrays();
    }

    /** Returns its other results, as JSON. */
    public String fields() {
        return Documents.json(Futures.await(result).fields());
    }
}
