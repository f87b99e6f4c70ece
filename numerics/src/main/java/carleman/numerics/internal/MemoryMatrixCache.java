package carleman.numerics.internal;

import java.nio.DoubleBuffer;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/**
 * Keeps the latest setups in memory, for a process that runs many jobs. A kept setup is the one that would have been
 * computed, bit for bit. Threads may share an instance.
 */
public final class MemoryMatrixCache extends MatrixCache {
    /** With two, a program can alternate between two resolutions, as a search near the edge of a band does. */
    private static final int KEPT = 2;

    /** Buffers are compared by their content. */
    private record Setup(String label, int count, DoubleBuffer first) {}

    private final double mostDoubles;
    private final LruCache<Setup, List<PackedMatrix>> setups = new LruCache<>(KEPT);
    private final LruCache<Object, Object> parts = new LruCache<>(KEPT);

    /** @param mostBytes the room for all that is kept. Setups that would not fit are computed each time. */
    public MemoryMatrixCache(long mostBytes) {
        mostDoubles = mostBytes / (2.0 * KEPT * Double.BYTES);
    }

    @Override
    public List<PackedMatrix> get(String label, int count, IntFunction<Matrix> compute) {
        Matrix first = compute.apply(0);
        Supplier<List<PackedMatrix>> all =
                () -> super.get(label, count, index -> index == 0 ? first : compute.apply(index));
        return (double) count * first.values().length > mostDoubles
                ? all.get()
                : setups.get(new Setup(label, count, DoubleBuffer.wrap(first.values())), key -> all.get());
    }

    @Override
    public <V> Optional<V> shared(Object key, double doubles, Class<V> type, Supplier<V> compute) {
        return doubles > mostDoubles ? Optional.empty() : Optional.of(type.cast(parts.get(key, any -> compute.get())));
    }
}
