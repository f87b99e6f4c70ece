package carleman.numerics.internal;

import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/**
 * Chooses between plain kernels and vector kernels that give the same bits. A vector kernel takes tens of milliseconds
 * to compile, and is a hundred times slower until then. So the plain ones serve until they have done about that much
 * work. The vector ones are then run on a tiny task now and then, which gets them compiled, and take over once they win
 * it.
 */
public final class KernelSwitch<K> {
    /** The arithmetic operations after which the trials begin. They take about as long as the compiler does. */
    private static final long FIRST_TRIAL = 100_000_000;

    /** After a trial, the plain kernels work undisturbed for this many times as long as it took. */
    private static final int PAUSE = 6;

    private final K plain;
    private final K vector;
    private final Consumer<K> trial;
    private final AtomicLong untilTrial = new AtomicLong(FIRST_TRIAL);
    private volatile long nextTrial = System.nanoTime();
    private volatile K chosen;

    /** @param trial runs every kernel for a few microseconds */
    KernelSwitch(K plain, Class<K> type, Consumer<K> trial) {
        this.plain = plain;
        this.trial = trial;
        vector = KernelLoader.or(plain, type);
        chosen = plain;
    }

    /** Returns the kernels for a piece of work of about this many arithmetic operations. */
    public K forWork(long operations) {
        if (chosen != vector && untilTrial.addAndGet(-operations) < 0 && System.nanoTime() - nextTrial > 0) {
            long start = System.nanoTime();
            if (nanoseconds(vector) < nanoseconds(plain)) {
                chosen = vector;
            }
            nextTrial = start + (PAUSE + 1) * (System.nanoTime() - start);
        }
        return chosen;
    }

    K vector() {
        return vector;
    }

    /** The first run brings the code into the cache. */
    private long nanoseconds(K kernels) {
        trial.accept(kernels);
        long start = System.nanoTime();
        trial.accept(kernels);
        return System.nanoTime() - start;
    }
}
