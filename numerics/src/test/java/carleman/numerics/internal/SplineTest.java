package carleman.numerics.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SplineTest {
    @ParameterizedTest
    @ValueSource(ints = {2, 5, 7, 8, 9, 16, 101})
    void theSplineReproducesPolynomials(int samples) {
        int degree = Math.min(7, samples - 1);
        DoubleUnaryOperator polynomial = x -> Math.pow(2 * x / (samples - 1) - 0.7, degree) + x;
        double[] points =
                new SplittableRandom(samples).doubles(30, 0, samples - 1).toArray();
        double[] values = new Spline(samples)
                .at(points)
                .along(
                        IntStream.range(0, samples)
                                .asDoubleStream()
                                .map(polynomial)
                                .toArray(),
                        1);
        assertThat(values).containsExactly(Arrays.stream(points).map(polynomial).toArray(), within(1e-10));
    }
}
