package carleman.numerics.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LruCacheTest {
    @Test
    void threadsShareOneValueForEachKey() {
        LruCache<Integer, Integer> cache = new LruCache<>(3);
        AtomicInteger made = new AtomicInteger();
        assertThat(IntStream.range(0, 3000)
                        .parallel()
                        .map(i -> cache.get(i % 3, key -> made.incrementAndGet()))
                        .distinct()
                        .count())
                .isEqualTo(3);
        assertThat(made).hasValue(3);
    }

    @Test
    void aValueThatFailedIsMadeAgain() {
        LruCache<String, String> cache = new LruCache<>(1);
        assertThatThrownBy(() -> cache.get("a", key -> key.substring(2))).isInstanceOf(IndexOutOfBoundsException.class);
        assertThat(cache.get("a", key -> "b")).isEqualTo("b");
    }
}
