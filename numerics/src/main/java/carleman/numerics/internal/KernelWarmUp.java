package carleman.numerics.internal;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;

/**
 * Calls some kernels on tiny rows, so that they are compiled before they are needed. Until then a vector kernel is a
 * hundred times slower than afterwards.
 */
public final class KernelWarmUp {
    /** The conjugate gradients on a box, in double precision. */
    public static final KernelWarmUp GRADIENTS = new KernelWarmUp(() -> Kernels.FASTEST.warmUpGradients());

    /** The same in single precision. */
    public static final KernelWarmUp LOW_MEMORY = new KernelWarmUp(() -> LowMemoryKernels.FASTEST.warmUp());

    /** The launcher has a kernel compiled after 2000 calls. */
    private static final int CALLS = 2400;

    /** The pauses let one tier of the compiler finish before the next. */
    private static final int PAUSES = 4;

    private static final long PAUSE_NANOSECONDS = 1_500_000;

    private final Runnable work;
    private final AtomicBoolean started = new AtomicBoolean();

    private KernelWarmUp(Runnable work) {
        this.work = work;
    }

    /** Starts on a thread of its own, unless it has started before. */
    public void start() {
        if (!started.getAndSet(true)) {
            Thread thread = new Thread(work);
            thread.setDaemon(true);
            thread.start();
        }
    }

    static void repeat(Runnable kernels) {
        for (int call = 1; call <= CALLS; call++) {
            kernels.run();
            if (call % (CALLS / PAUSES) == 0) {
                LockSupport.parkNanos(PAUSE_NANOSECONDS);
            }
        }
    }
}
