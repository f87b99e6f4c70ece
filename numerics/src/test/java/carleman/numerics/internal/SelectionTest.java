package carleman.numerics.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class SelectionTest {
    @Test
    void theMedianAndEveryRankEqualThoseOfSortedValues() {
        SplittableRandom random = new SplittableRandom(1);
        for (int count = 1; count < 60; count++) {
            double[] values =
                    random.ints(count, 0, 1 + count / 2).asDoubleStream().toArray();
            double[] sorted = Arrays.stream(values).sorted().toArray();
            assertThat(Tensors.median(values)).isEqualTo((sorted[(count - 1) / 2] + sorted[count / 2]) / 2);
            int rank = random.nextInt(count);
            assertThat(Tensors.select(values, count, rank)).isEqualTo(sorted[rank]);
        }
    }
}
