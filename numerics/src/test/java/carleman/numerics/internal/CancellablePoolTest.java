package carleman.numerics.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinPool;
import org.junit.jupiter.api.Test;

class CancellablePoolTest {
    private static final Matrix ONES = Matrix.of(40, 40, (i, j) -> 1);

    private static double product(ForkJoinPool pool) {
        return Futures.await(
                CompletableFuture.supplyAsync(() -> ONES.times(ONES).get(0, 0), pool));
    }

    @Test
    void cancellingEndsTheKernelsOfAPoolAndItsChildrenAlone() {
        CancellablePool pool = new CancellablePool(2);
        CancellablePool other = new CancellablePool(1);
        ForkJoinPool child = CompletableFuture.supplyAsync(() -> CancellablePool.child(1), pool)
                .join();
        assertThat(product(child)).isEqualTo(40);

        pool.cancel();
        assertThatThrownBy(() -> product(pool)).isInstanceOf(CancellablePool.Cancelled.class);
        assertThatThrownBy(() -> product(child)).isInstanceOf(CancellablePool.Cancelled.class);
        assertThat(product(other)).isEqualTo(40);

        pool.shutdown();
        assertThat(child.isShutdown()).isTrue();
        other.shutdown();
    }
}
