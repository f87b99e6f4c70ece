package carleman.numerics.internal;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;

/**
 * A cache that evicts the least recently used value. It lets similar frames share their setup, also between threads.
 */
public final class LruCache<K, V> {
    private final int capacity;
    private final Map<K, Lazy<V>> values = new LinkedHashMap<>();

    public LruCache(int capacity) {
        this.capacity = capacity;
    }

    /**
     * Returns the value of a key. The oldest is dropped before a new one is made, so that the two never share the heap.
     * Only threads that want the same key wait for it.
     */
    public V get(K key, Function<K, V> make) {
        return entry(key).get(() -> make.apply(key));
    }

    private synchronized Lazy<V> entry(K key) {
        Lazy<V> value = values.remove(key);
        if (value == null) {
            if (values.size() == capacity) {
                values.remove(values.keySet().iterator().next());
            }
            value = new Lazy<>();
        }
        values.put(key, value);
        return value;
    }
}
