package carleman.solver.internal.spectral;

import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;

/** The pool in which parallel streams run. */
final class Threads {
    private Threads() {}

    static int available() {
        ForkJoinPool pool = ForkJoinTask.getPool();
        return pool == null ? ForkJoinPool.getCommonPoolParallelism() : pool.getParallelism();
    }
}
