package carleman.app.internal.experiment;

import carleman.numerics.internal.CancellablePool;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;

/**
 * Threads that each work on a whole frame. Each is the only thread of its own pool, so the parallel streams of its
 * frame stay on it. In a shared pool, a thread that waited within one frame could start another, and wait for itself.
 */
final class FrameWorkers {
    /**
     * A frame in progress holds about this many arrays of its own size. All of them may take this share of the heap.
     */
    private static final int ARRAYS = 40;

    private static final double OF_HEAP = 0.25;

    /** Their threads are daemons, and end by themselves when they have been idle for a while. */
    private final List<ForkJoinPool> pools = new CopyOnWriteArrayList<>();

    /** Returns how many workers suit frames of this many values. It is 0 if the calling thread should do the work. */
    static int countFor(long values) {
        ForkJoinPool pool = ForkJoinTask.getPool();
        int threads = pool == null
                ? Math.min(Runtime.getRuntime().availableProcessors(), ForkJoinPool.getCommonPoolParallelism() + 1)
                : pool.getParallelism();
        int count = (int) Math.min(
                threads, OF_HEAP * Runtime.getRuntime().maxMemory() / ((double) ARRAYS * Double.BYTES * values));
        return count > 1 ? count : 0;
    }

    /** Returns a worker by its number. */
    Executor get(int number) {
        while (pools.size() <= number) {
            pools.add(CancellablePool.child(1));
        }
        return pools.get(number);
    }

    /** Returns whether the calling thread is a worker. */
    boolean includeCaller() {
        return pools.contains(ForkJoinTask.getPool());
    }
}
