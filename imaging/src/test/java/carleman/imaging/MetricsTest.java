package carleman.imaging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MetricsTest {
    private static Image image(int[] shape, IntToDoubleFunction value) {
        Grid grid = Grid.of(shape.length == 2 ? Box.of(0, 1, 0, 1) : Box.of(0, 1, 0, 1, 0, 1), shape);
        return Image.of(
                grid, IntStream.range(0, (int) grid.size()).mapToDouble(value).toArray());
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 1e160, 1e-170})
    void anOffsetOfAHundredthOfTheRangeIsFortyDecibels(double unit) {
        int[] shape = {12, 14};
        Metrics metrics = Metrics.of(
                image(shape, i -> unit * (i % 2 == 0 ? -2.93 : 4.07)), image(shape, i -> unit * (i % 2 == 0 ? -3 : 4)));
        assertThat(metrics.psnr()).isCloseTo(40, within(1e-9));
        assertThat(metrics.linfError()).isCloseTo(0.07 / 4, within(1e-12));
        assertThat(metrics.relativeError()).isCloseTo(0.07 / Math.sqrt(12.5), within(1e-12));
    }

    @Test
    void similarityIsThatOfItsDefinition() {
        SplittableRandom random = new SplittableRandom(6);
        for (int[] shape : new int[][] {{11, 11}, {17, 13}, {12, 11, 14}}) {
            Image truth = image(shape, i -> Math.sin(i / 9.0) + random.nextDouble());
            Image image = image(shape, i -> 0.8 * truth.values()[i] + random.nextDouble(-0.4, 0.6));
            assertThat(Metrics.of(image, truth).ssim())
                    .isCloseTo(byDefinition(image, truth), within(1e-12))
                    .isBetween(0.5, 0.95);
            assertThat(Metrics.of(truth, truth).ssim()).isCloseTo(1, within(1e-12));
        }
        Image small = image(new int[] {10, 30}, i -> i);
        assertThat(Metrics.of(small, small).ssim()).isNaN();
    }

    /** Window by window, with the moments taken about their means. */
    private static double byDefinition(Image a, Image b) {
        int[] shape = a.grid().shape();
        int[] places = Arrays.stream(shape).map(n -> n - 10).toArray();
        int[] window = Arrays.stream(shape).map(n -> 11).toArray();
        double[] weights = IntStream.range(0, Tensors.size(window))
                .mapToDouble(tap -> Math.exp(-Arrays.stream(Tensors.indices(tap, window))
                                .map(i -> (i - 5) * (i - 5))
                                .sum()
                        / 4.5))
                .toArray();
        ToDoubleFunction<IntToDoubleFunction> mean = f -> IntStream.range(0, weights.length)
                        .mapToDouble(tap -> weights[tap] * f.applyAsDouble(tap))
                        .sum()
                / Arrays.stream(weights).sum();
        DoubleSummaryStatistics values = Arrays.stream(b.values()).summaryStatistics();
        double c1 = Math.pow(0.01 * (values.getMax() - values.getMin()), 2);
        double c2 = 9 * c1;
        return IntStream.range(0, Tensors.size(places))
                .mapToDouble(place -> {
                    int corner = Tensors.flat(Tensors.indices(place, places), shape);
                    IntToDoubleFunction x =
                            tap -> a.values()[corner + Tensors.flat(Tensors.indices(tap, window), shape)];
                    IntToDoubleFunction y =
                            tap -> b.values()[corner + Tensors.flat(Tensors.indices(tap, window), shape)];
                    double mx = mean.applyAsDouble(x);
                    double my = mean.applyAsDouble(y);
                    double variances = mean.applyAsDouble(
                            tap -> Math.pow(x.applyAsDouble(tap) - mx, 2) + Math.pow(y.applyAsDouble(tap) - my, 2));
                    double covariance =
                            mean.applyAsDouble(tap -> (x.applyAsDouble(tap) - mx) * (y.applyAsDouble(tap) - my));
                    return (2 * mx * my + c1) * (2 * covariance + c2) / ((mx * mx + my * my + c1) * (variances + c2));
                })
                .average()
                .orElseThrow();
    }
}
