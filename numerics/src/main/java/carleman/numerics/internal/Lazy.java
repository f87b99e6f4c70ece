package carleman.numerics.internal;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A value that is computed when it is first needed. Threads may share an instance, and then wait for the first. */
public final class Lazy<V> {
    private @Nullable V value;

    /** Returns the value. If computing it fails, the next call tries again. */
    public synchronized V get(Supplier<V> compute) {
        if (value == null) {
            value = compute.get();
        }
        return value;
    }
}
