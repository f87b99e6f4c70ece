package carleman.forward;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import carleman.numerics.internal.Tensors;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class NoiseTest {
    private static final double[] SIGNAL =
            IntStream.range(0, 40_000).mapToDouble(i -> 3 * Math.sin(i)).toArray();

    private static double[] noisy(Noise noise) {
        return noise.addTo(List.of(SIGNAL)).get(0);
    }

    private static double level(double[] noisy) {
        return Math.sqrt(IntStream.range(0, noisy.length)
                        .mapToDouble(i -> Math.pow(noisy[i] - SIGNAL[i], 2))
                        .sum()
                / Tensors.sumOfSquares(SIGNAL));
    }

    @Test
    void uniformNoiseIsRelativeAndBounded() {
        double[] noisy = noisy(Noise.uniform(0.1, 4));
        assertThat(IntStream.range(0, noisy.length)
                        .allMatch(i -> Math.abs(noisy[i] - SIGNAL[i]) <= 0.1 * Math.abs(SIGNAL[i])))
                .isTrue();
        assertThat(level(noisy)).isCloseTo(0.1 / Math.sqrt(3), withinPercentage(2));
    }

    @Test
    void gaussianNoiseHasItsSignalToNoiseRatio() {
        assertThat(level(noisy(Noise.gaussian(20, 4)))).isCloseTo(0.1, withinPercentage(2));
    }

    @Test
    void theSeedFixesTheNoise() {
        assertThat(noisy(Noise.uniform(0.1, 4)))
                .isEqualTo(noisy(Noise.uniform(0.1, 4)))
                .isNotEqualTo(noisy(Noise.uniform(0.1, 5)));
    }
}
