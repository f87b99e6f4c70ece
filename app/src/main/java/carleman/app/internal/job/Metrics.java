package carleman.app.internal.job;

import carleman.app.internal.config.Documents;
import carleman.forward.Image;
import carleman.numerics.internal.Kernels;
import carleman.numerics.internal.Tensors;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;

/** How far an image is from the truth. */
final class Metrics {
    private Metrics() {}

    /** Returns the relative L² and L∞ errors, the PSNR in decibels over the truth's range, and the SSIM. */
    static Map<String, Object> of(Image image, Image truth) {
        double[] error = difference(image, truth).values();
        DoubleSummaryStatistics values = Arrays.stream(truth.values()).summaryStatistics();
        double range = values.getMax() - values.getMin();
        return Documents.of(
                "relative_error",
                image.relativeError(truth),
                "linf_error",
                Tensors.maxAbs(error) / Tensors.maxAbs(truth.values()),
                "psnr",
                10 * Math.log10(range * range * error.length / Tensors.sumOfSquares(error)),
                "ssim",
                similarity(image.values(), truth.values(), truth.grid().shape(), range));
    }

    static Image difference(Image image, Image truth) {
        return Image.of(image.grid(), combine(image.values(), truth.values(), (a, b) -> a - b));
    }

    /**
     * The mean structural similarity of Wang, Bovik, Sheikh and Simoncelli, with their Gaussian window of 11 points and
     * deviation 1.5, over the places where it fits. It is NaN for a smaller image.
     */
    private static double similarity(double[] a, double[] b, int[] shape, double range) {
        if (Arrays.stream(shape).anyMatch(extent -> extent < 11)) {
            return Double.NaN;
        }
        double[] meanA = blur(a, shape);
        double[] meanB = blur(b, shape);
        double[] squares = blur(combine(a, b, (x, y) -> x * x + y * y), shape);
        double[] products = blur(combine(a, b, (x, y) -> x * y), shape);
        double c1 = Math.pow(0.01 * range, 2);
        double c2 = Math.pow(0.03 * range, 2);
        double sum = 0;
        for (int i = 0; i < meanA.length; i++) {
            double cross = meanA[i] * meanB[i];
            double level = meanA[i] * meanA[i] + meanB[i] * meanB[i];
            sum += (2 * cross + c1) * (2 * (products[i] - cross) + c2) / ((level + c1) * (squares[i] - level + c2));
        }
        return sum / meanA.length;
    }

    private static double[] blur(double[] values, int[] shape) {
        double[] window = IntStream.rangeClosed(-5, 5)
                .mapToDouble(i -> Math.exp(-i * i / 4.5))
                .toArray();
        double total = Arrays.stream(window).sum();
        double[] result = values;
        int inner = values.length;
        for (int extent : shape) {
            inner /= extent;
            int outer = result.length / (extent * inner);
            int length = (extent - 10) * inner;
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
