package carleman.forward.internal.sensors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import carleman.forward.Sensors;
import java.util.Arrays;
import java.util.Comparator;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NeighboursTest {
    @ParameterizedTest
    @CsvSource({"1, 2, 1", "2, 2, 200", "3, 3, 5", "4, 3, 300"})
    void theNearestAreThoseOfAFullSearch(long seed, int dimension, int count) {
        SplittableRandom random = new SplittableRandom(seed);
        // Whole coordinates make ties, and sensors that share a place.
        Sensors sensors = Sensors.at(Stream.generate(
                        () -> random.ints(dimension, 0, 12).asDoubleStream().toArray())
                .limit(count)
                .toArray(double[][]::new));
        int[][] nearest = Neighbours.nearest(sensors, 7);
        for (int s = 0; s < count; s++) {
            double[] position = sensors.position(s);
            assertThat(Arrays.stream(nearest[s]).boxed().toList())
                    .isEqualTo(IntStream.range(0, count)
                            .boxed()
                            .sorted(Comparator.comparingDouble(other -> sensors.distance(other, position)))
                            .limit(7)
                            .toList());
        }
    }

    @Test
    void aFewOfARingAreSpreadEvenly() {
        Sensors ring = Sensors.ring(1, 256);
        assertThat(Neighbours.spread(ring, 4)).containsExactly(0, 64, 128, 192);
        assertThat(Neighbours.pitch(ring)).isCloseTo(2 * Math.PI / 256, withinPercentage(0.1));
    }
}
