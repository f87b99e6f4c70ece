package carleman.reduction.internal.sensors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import carleman.forward.Sensors;
import carleman.forward.internal.sensors.RingLayout;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.numerics.internal.Matrix;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EvenRingTransformTest {
    private static RingLayout ring(double first, double step, int count) {
        return (RingLayout) SensorLayout.of(Sensors.arc(new double[] {1, -2}, 3, first, step, count));
    }

    @ParameterizedTest
    @CsvSource({"8, 0, 1, 1", "60, 0.4, 1, 19", "128, -2, -1, 3", "360, 3.1, 1, 40"})
    void itEqualsTheMatrixUpToTheNyquistOrder(int count, double first, int direction, int inner) {
        RingLayout ring = ring(first, direction * 2 * Math.PI / count, count);
        Matrix matrix = AngularTransform.of(ring);
        double[] values = new Random(count).doubles((long) count * inner, -1, 1).toArray();
        double[] expected = matrix.along(values, inner);

        for (int rows : new int[] {4, matrix.rows()}) {
            assertThat(EvenRingTransform.of(ring).orElseThrow().apply(values, rows))
                    .containsExactly(Arrays.copyOf(expected, rows * inner), within(1e-10));
        }
    }

    @Test
    void aRingThatAlmostClosesIsNotEven() {
        assertThat(EvenRingTransform.of(ring(0, 2 * Math.PI / 128.01, 128))).isEmpty();
    }
}
