package carleman.numerics.internal;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The Hartley transform h(k) = Σ p(x) (cos k·x + sin k·x) of an image on circles about k = 0, and its adjoint.
 *
 * <p>It is a non-uniform Fourier transform, after Barnett, Magland and af Klinteberg, "A parallel nonuniform fast
 * Fourier transform library based on an exponential of semicircle kernel". The image is divided by the transform of
 * that kernel, summed against cosines and sines on a grid of wave vectors, and interpolated with the kernel. The four
 * sums on one quadrant give all four quadrants. The relative error is about 1e-5. Threads may share an instance.
 */
public final class PolarSpectrum {
    private static final int TAPS = PolarKernels.TAPS;

    /** The density of the grid of wave vectors, relative to the least that determines the image. */
    private static final double OVERSAMPLING = 1.3;

    /** The exponent of the kernel, as its authors choose it. */
    private static final double BETA = 0.97 * Math.PI * TAPS * (1 - 0.5 / OVERSAMPLING);

    /**
     * The numbers of each point of a circle: its weights along x and y, and a cosine and a sine for two mirror images.
     */
    private static final int POINT = 2 * TAPS + 4;

    /** A circle, with the first table entry and the numbers of each point in its first quadrant. */
    public record Circle(int angles, int[] entries, float[] weights) {}

    /**
     * The sums against cos cos, cos sin, sin cos and sin sin about the middle of the image, each as [k along x, k along
     * y].
     */
    public record Table(List<double[]> parts) {}

    /** The cosines and the sines of an axis, as [wave number, pixel of its upper half], and their transposes. */
    private record Axis(int pixels, double middle, double step, List<Matrix> waves, List<Matrix> transposed) {
        static Axis of(double[] x, double highest) {
            double middle = (x[0] + x[x.length - 1]) / 2;
            double[] half = Arrays.stream(x, x.length / 2, x.length)
                    .map(value -> value - middle)
                    .toArray();
            double step = Math.PI / (OVERSAMPLING * half[half.length - 1]);
            Quadrature rule = Quadrature.gauss(4 * TAPS, 0, TAPS / 2.0);
            double[] transform = new double[half.length];
            for (int q = 0; q < rule.size(); q++) {
                double weight = 2 * rule.weights()[q] * kernel(rule.nodes()[q]);
                for (int i = 0; i < half.length; i++) {
                    transform[i] += weight * Math.cos(rule.nodes()[q] * step * half[i]);
                }
            }
            List<Matrix> waves = Stream.<DoubleUnaryOperator>of(Math::cos, Math::sin)
                    .map(wave -> Matrix.of(
                            (int) (highest / step) + TAPS,
                            half.length,
                            (row, i) -> wave.applyAsDouble((row + 1 - TAPS / 2.0) * step * half[i]) / transform[i]))
                    .toList();
            return new Axis(
                    x.length,
                    middle,
                    step,
                    waves,
                    waves.stream().map(Matrix::transposed).toList());
        }

        int wavenumbers() {
            return waves.get(0).rows();
        }

        int half() {
            return pixels - pixels / 2;
        }

        /** Returns the index of a pixel in the upper half, or else that of its mirror image. */
        int folded(int pixel) {
            return Math.max(pixel, pixels - 1 - pixel) - pixels / 2;
        }

        /** Returns the sign with which a pixel enters the even part, 0, or the odd part, 1. */
        int sign(int pixel, int parity) {
            return parity == 1 && pixel < pixels / 2 ? -1 : 1;
        }
    }

    private final Axis alongX;
    private final Axis alongY;

    /**
     * @param coordinates the evenly spaced ones of the pixels along x and y
     * @param highest the radius of the largest circle
     */
    public PolarSpectrum(double[][] coordinates, double highest) {
        alongX = Axis.of(coordinates[0], highest);
        alongY = Axis.of(coordinates[1], highest);
    }

    private static double kernel(double offset) {
        return Math.exp(BETA * (Math.sqrt(Math.max(0, 1 - 4 * offset * offset / (TAPS * TAPS))) - 1));
    }

    /** Prepares evenly spaced angles on a circle, counter-clockwise from +x. Their number must be a multiple of 4. */
    public Circle circle(double radius, int angles) {
        int[] entries = new int[angles / 4 + 1];
        float[] weights = new float[POINT * entries.length];
        for (int j = 0; j < entries.length; j++) {
            double kx = radius * Math.cos(2 * Math.PI * j / angles);
            double ky = radius * Math.sin(2 * Math.PI * j / angles);
            double x = kx / alongX.step;
            double y = ky / alongY.step;
            entries[j] = ((int) x) * alongY.wavenumbers() + (int) y;
            // A point on an axis is met twice among the mirror images.
            double share = j == 0 || j == angles / 4 ? 0.5 : 1;
            for (int tap = 0; tap < TAPS; tap++) {
                weights[POINT * j + tap] = (float) (share * kernel(x - (int) x + TAPS / 2.0 - 1 - tap));
                weights[POINT * j + TAPS + tap] = (float) kernel(y - (int) y + TAPS / 2.0 - 1 - tap);
            }
            for (int mirrored = 0; mirrored < 2; mirrored++) {
                double phase = (1 - 2 * mirrored) * kx * alongX.middle + ky * alongY.middle;
                weights[POINT * j + 2 * TAPS + 2 * mirrored] = (float) Math.cos(phase);
                weights[POINT * j + 2 * TAPS + 2 * mirrored + 1] = (float) Math.sin(phase);
            }
        }
        return new Circle(angles, entries, weights);
    }

    /**
     * Returns the table of an image [x, y], from which circles are read. Each sum needs only one parity of the image.
     */
    public Table table(double[] image) {
        return new Table(IntStream.range(0, 4)
                .parallel()
                .mapToObj(part -> {
                    double[] quarter = new double[alongX.half() * alongY.half()];
                    for (int x = 0; x < alongX.pixels; x++) {
                        for (int y = 0, row = alongX.folded(x) * alongY.half(), sign = alongX.sign(x, part / 2);
                                y < alongY.pixels;
                                y++) {
                            quarter[row + alongY.folded(y)] +=
                                    sign * alongY.sign(y, part % 2) * image[x * alongY.pixels + y];
                        }
                    }
                    return alongX.waves
                            .get(part / 2)
                            .times(new Matrix(alongX.half(), alongY.half(), quarter)
                                    .times(alongY.transposed.get(part % 2)))
                            .values();
                })
                .toList());
    }

    /** Returns a table of zeros. */
    public Table emptyTable() {
        return new Table(List.of(new double[4][alongX.wavenumbers() * alongY.wavenumbers()]));
    }

    /** The adjoint of {@link #table}. */
    public double[] image(Table table) {
        List<double[]> quarters = IntStream.range(0, 4)
                .parallel()
                .mapToObj(part -> alongX.transposed
                        .get(part / 2)
                        .times(new Matrix(alongX.wavenumbers(), alongY.wavenumbers(), table.parts.get(part)))
                        .times(alongY.waves.get(part % 2))
                        .values())
                .toList();
        double[] image = new double[alongX.pixels * alongY.pixels];
        for (int part = 0; part < 4; part++) {
            double[] quarter = quarters.get(part);
            for (int x = 0; x < alongX.pixels; x++) {
                for (int y = 0, row = alongX.folded(x) * alongY.half(), sign = alongX.sign(x, part / 2);
                        y < alongY.pixels;
                        y++) {
                    image[x * alongY.pixels + y] += sign * alongY.sign(y, part % 2) * quarter[row + alongY.folded(y)];
                }
            }
        }
        return image;
    }

    /** Adds the transform at the angles of a circle to an array, from an index on. */
    public void read(Circle circle, Table table, double[] values, int at) {
        PolarKernels kernels = PolarKernels.FASTEST.forWork(2L * TAPS * TAPS * circle.angles);
        double[] cosines = new double[PolarKernels.WIDTH];
        double[] sines = new double[PolarKernels.WIDTH];
        double[][] parts = table.parts.toArray(double[][]::new);
        float[] weights = circle.weights;
        int stride = alongY.wavenumbers();
        for (int j = 0; j < circle.entries.length; j++) {
            kernels.gather(weights, POINT * j, parts[0], parts[1], circle.entries[j], stride, cosines);
            kernels.gather(weights, POINT * j, parts[2], parts[3], circle.entries[j], stride, sines);
            double cc = 0;
            double cs = 0;
            double sc = 0;
            double ss = 0;
            for (int tap = 0; tap < TAPS; tap++) {
                double weight = weights[POINT * j + TAPS + tap];
                cc += weight * cosines[tap];
                cs += weight * cosines[TAPS + tap];
                sc += weight * sines[tap];
                ss += weight * sines[TAPS + tap];
            }
            // The phases move the origin from the middle of the image to that of the coordinates.
            int turn = POINT * j + 2 * TAPS;
            double even = weights[turn] * (cc - ss) - weights[turn + 1] * (cs + sc);
            double odd = weights[turn] * (cs + sc) + weights[turn + 1] * (cc - ss);
            values[at + j] += even + odd;
            values[at + circle.angles / 2 + j] += even - odd;
            even = weights[turn + 2] * (cc + ss) - weights[turn + 3] * (cs - sc);
            odd = weights[turn + 2] * (cs - sc) + weights[turn + 3] * (cc + ss);
            values[at + circle.angles / 2 - j] += even + odd;
            values[at + (j == 0 ? 0 : circle.angles - j)] += even - odd;
        }
    }

    /** The adjoint of {@link #read}, which adds to the table. */
    public void spread(Circle circle, Table table, double[] values, int at) {
        PolarKernels kernels = PolarKernels.FASTEST.forWork(2L * TAPS * TAPS * circle.angles);
        double[] cosines = new double[PolarKernels.WIDTH];
        double[] sines = new double[PolarKernels.WIDTH];
        double[][] parts = table.parts.toArray(double[][]::new);
        float[] weights = circle.weights;
        int stride = alongY.wavenumbers();
        for (int j = 0; j < circle.entries.length; j++) {
            int turn = POINT * j + 2 * TAPS;
            double even = values[at + j] + values[at + circle.angles / 2 + j];
            double odd = values[at + j] - values[at + circle.angles / 2 + j];
            double firstEven = weights[turn] * even + weights[turn + 1] * odd;
            double firstOdd = weights[turn] * odd - weights[turn + 1] * even;
            double opposite = values[at + (j == 0 ? 0 : circle.angles - j)];
            even = values[at + circle.angles / 2 - j] + opposite;
            odd = values[at + circle.angles / 2 - j] - opposite;
            double secondEven = weights[turn + 2] * even + weights[turn + 3] * odd;
            double secondOdd = weights[turn + 2] * odd - weights[turn + 3] * even;
            for (int tap = 0; tap < TAPS; tap++) {
                double weight = weights[POINT * j + TAPS + tap];
                cosines[tap] = weight * (firstEven + secondEven);
                cosines[TAPS + tap] = weight * (firstOdd + secondOdd);
                sines[tap] = weight * (firstOdd - secondOdd);
                sines[TAPS + tap] = weight * (secondEven - firstEven);
            }
            kernels.scatter(weights, POINT * j, parts[0], parts[1], circle.entries[j], stride, cosines);
            kernels.scatter(weights, POINT * j, parts[2], parts[3], circle.entries[j], stride, sines);
        }
    }
}
