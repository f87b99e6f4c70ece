package carleman.imaging;

import carleman.forward.Image;
import carleman.numerics.internal.Kernels;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;

/**
 * Measures of the error of an image against the truth.
 *
 * @param relativeError the relative L² error
 * @param linfError the largest error, divided by the largest magnitude of the truth
 * @param psnr the peak signal-to-noise ratio in decibels, relative to the range of the truth
 * @param ssim the mean structural similarity, or NaN for an image of fewer than 11 points along an axis
 */
public record Metrics(double relativeError, double linfError, double psnr, double ssim) {
    // The window and the two stabilising constants are those of Wang, Bovik, Sheikh and Simoncelli, "Image quality
    // assessment: from error visibility to structural similarity".
    private static final int WINDOW = 11;
    private static final double DEVIATION = 1.5;
    private static final double K1 = 0.01;
    private static final double K2 = 0.03;

    /** Compares an image with a truth of the same shape. */
    public static Metrics of(Image image, Image truth) {
        double relative = image.relativeError(truth);
        double factor = Tensors.normaliser(Tensors.maxAbs(truth.values()));
        double[] actual = factor == 1 ? image.values() : Tensors.scaled(factor, image.values());
        double[] expected = factor == 1 ? truth.values() : Tensors.scaled(factor, truth.values());
        double[] error = combine(actual, expected, (a, b) -> a - b);
        DoubleSummaryStatistics values = Arrays.stream(expected).summaryStatistics();
        double range = values.getMax() - values.getMin();
        return new Metrics(
                relative,
                Tensors.maxAbs(error) / Tensors.maxAbs(expected),
                10 * Math.log10(range * range * error.length / Tensors.sumOfSquares(error)),
                similarity(actual, expected, truth.grid().shape(), range));
    }

    /** The mean is over the places where the Gaussian window fits. */
    private static double similarity(double[] a, double[] b, int[] shape, double range) {
        if (Arrays.stream(shape).anyMatch(extent -> extent < WINDOW)) {
            return Double.NaN;
        }
        double[] meanA = blur(a, shape);
        double[] meanB = blur(b, shape);
        double[] squares = blur(combine(a, b, (x, y) -> x * x + y * y), shape);
        double[] products = blur(combine(a, b, (x, y) -> x * y), shape);
        double c1 = Math.pow(K1 * range, 2);
        double c2 = Math.pow(K2 * range, 2);
        double sum = 0;
        for (int i = 0; i < meanA.length; i++) {
            double cross = meanA[i] * meanB[i];
            double level = meanA[i] * meanA[i] + meanB[i] * meanB[i];
            sum += (2 * cross + c1) * (2 * (products[i] - cross) + c2) / ((level + c1) * (squares[i] - level + c2));
        }
        return sum / meanA.length;
    }

    private static double[] blur(double[] values, int[] shape) {
        double[] window = IntStream.rangeClosed(-WINDOW / 2, WINDOW / 2)
                .mapToDouble(i -> Math.exp(-i * i / (2 * DEVIATION * DEVIATION)))
                .toArray();
        double total = Arrays.stream(window).sum();
        double[] result = values;
        int inner = values.length;
        for (int extent : shape) {
            inner /= extent;
            int outer = result.length / (extent * inner);
            int length = (extent - WINDOW + 1) * inner;
            double[] blurred = new double[outer * length];
            for (int o = 0; o < outer; o++) {
                for (int tap = 0; tap < window.length; tap++) {
                    Kernels.FASTEST.add(
                            length, window[tap] / total, result, (o * extent + tap) * inner, blurred, o * length);
                }
            }
            result = blurred;
        }
        return result;
    }

    private static double[] combine(double[] a, double[] b, DoubleBinaryOperator operation) {
        double[] result = new double[a.length];
        for (int i = 0; i < a.length; i++) {
            result[i] = operation.applyAsDouble(a[i], b[i]);
        }
        return result;
    }
}
