package carleman.numerics.internal;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;

/**
 * A pool whose work can be cancelled. Every long loop passes a {@link #checkpoint}, mostly in the kernels that it calls.
 * Threads are not interrupted, because that would close the files that they are reading.
 */
public final class CancellablePool extends ForkJoinPool {
    /** Ends cancelled work. It is an error, so that code which recovers from a failed step lets it pass. */
    public static final class Cancelled extends Error {}

    private final List<CancellablePool> children = new CopyOnWriteArrayList<>();
    private volatile boolean isCancelled;

    public CancellablePool(int threads) {
        super(threads);
    }

    /** Throws if the calling thread works for a pool that has been cancelled. */
    public static void checkpoint() {
        if (ForkJoinTask.getPool() instanceof CancellablePool pool && pool.isCancelled) {
            throw new Cancelled();
        }
    }

    /** Returns a pool that is cancelled and shut down with that of the calling thread. */
    public static ForkJoinPool child(int threads) {
        CancellablePool child = new CancellablePool(threads);
        if (ForkJoinTask.getPool() instanceof CancellablePool parent) {
            parent.children.add(child);
            child.isCancelled = parent.isCancelled;
        }
        return child;
    }

    public boolean isCancelled() {
        return isCancelled;
    }

    /** Makes all present and future work of this pool end at its next checkpoint. */
    public void cancel() {
        isCancelled = true;
        children.forEach(CancellablePool::cancel);
    }

    @Override
    public void shutdown() {
        super.shutdown();
        children.forEach(CancellablePool::shutdown);
    }

    @Override
    public boolean isQuiescent() {
        return super.isQuiescent() && children.stream().allMatch(CancellablePool::isQuiescent);
    }
}
