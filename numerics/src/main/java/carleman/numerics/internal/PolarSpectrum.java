package carleman.numerics.internal;
import java.util.Arrays;

/**
 * The Hartley transform h(k) = Σ p(x) (cos k·x + sin k·x) of an image on circles about k = 0, and its adjoint.
 *
 * <p>It is a non-uniform Fourier transform, after Barnett, Magland and af Klinteberg, "A parallel nonuniform fast Fourier
 * transform library based on an exponential of semicircle kernel". The image is divided by the transform of that kernel,
 * summed against cosines and sines on a grid of wave vectors, and interpolated with the kernel. The four sums on one
 * quadrant give all four quadrants. The relative error is about 1e-5. Threads may share an instance.
 */
public final class PolarSpectrum {
    private static final int TAPS = PolarKernels.TAPS;

    /** The density of the grid of wave vectors, relative to the least that determines the image. */
    private static final double OVERSAMPLING = 1.3;

    /** The exponent of the kernel, as its authors choose it. */
    private static final double BETA = 0.97 * Math.PI * TAPS * (1 - 0.5 / OVERSAMPLING);

    /** A circle, with the first table entry and the weights along x and y of each point in its first quadrant. */
    public record Circle(int angles, int[] entries, float[] weights) {}

    static {
PolarKernels.FASTEST.warmUpSpectrum();
}

private final PolarKernels kernels = PolarKernels.FASTEST;
    private final double[] steps = new double[2];

    /** [wave number and cosine or sine, x] and the same for y, each with its transpose. */
    private final Matrix alongX;

    private final Matrix alongY;
    private final Matrix backAlongX;
    private final Matrix backAlongY;

    /**
     * @param coordinates those of the pixels along x and y
     * @param highest the radius of the largest circle
     */
    public PolarSpectrum(double[][] coordinates, double highest) {
        Arrays.setAll(steps, axis -> Math.PI / (OVERSAMPLING * Tensors.maxAbs(coordinates[axis])));
        alongX = waves(coordinates[0], steps[0], highest);
        alongY = waves(coordinates[1], steps[1], highest);
        backAlongX = alongX.transposed();
        backAlongY = alongY.transposed();
    }

    private static double kernel(double offset) {
        return Math.exp(BETA * (Math.sqrt(Math.max(0, 1 - 4 * offset * offset / (TAPS * TAPS))) - 1));
    }

    private static Matrix waves(double[] x, double step, double highest) {
        Quadrature rule = Quadrature.gauss(4 * TAPS, 0, TAPS / 2.0);
        double[] transform = new double[x.length];
        for (int q = 0; q < rule.size(); q++) {
            double weight = 2 * rule.weights()[q] * kernel(rule.nodes()[q]);
            for (int i = 0; i < x.length; i++) {
                transform[i] += weight * Math.cos(rule.nodes()[q] * step * x[i]);
            }
        }
        return Matrix.of(2 * ((int) (highest / step) + TAPS), x.length, (row, i) -> {
            double phase = (Math.floorDiv(row, 2) + 1 - TAPS / 2.0) * step * x[i];
            return (row % 2 == 0 ? Math.cos(phase) : Math.sin(phase)) / transform[i];
        });
    }

    /** Prepares evenly spaced angles on a circle, counter-clockwise from +x. Their number must be a multiple of 4. */
    public Circle circle(double radius, int angles) {
        int[] entries = new int[angles / 4 + 1];
        float[] weights = new float[2 * TAPS * entries.length];
        for (int j = 0; j < entries.length; j++) {
            double angle = 2 * Math.PI * j / angles;
            double x = radius * Math.cos(angle) / steps[0];
            double y = radius * Math.sin(angle) / steps[1];
            entries[j] = 2 * ((int) x * alongY.rows() + (int) y);
            // A point on an axis is met twice among the mirror images.
            double share = j == 0 || j == angles / 4 ? 0.5 : 1;
            for (int tap = 0; tap < TAPS; tap++) {
                weights[2 * TAPS * j + tap] = (float) (share * kernel(x - (int) x + TAPS / 2.0 - 1 - tap));
                weights[2 * TAPS * j + TAPS + tap] = (float) kernel(y - (int) y + TAPS / 2.0 - 1 - tap);
            }
        }
        return new Circle(angles, entries, weights);
    }

    /** Returns the table of an image [x, y], from which circles are read. */
    public double[] table(double[] image) {
        return alongX.along(alongY.along(image, 1), alongY.rows());
    }

    /** Returns a table of zeros. */
    public double[] emptyTable() {
        return new double[alongX.rows() * alongY.rows()];
    }

    /** The adjoint of {@link #table}. */
    public double[] image(double[] table) {
        return backAlongY.along(backAlongX.along(table, alongY.rows()), 1);
    }

    /** Adds the transform at the angles of a circle to an array, from an index on. */
    public void read(Circle circle, double[] table, double[] values, int at) {
        double[] cosines = new double[PolarKernels.WIDTH];
        double[] sines = new double[PolarKernels.WIDTH];
        int width = alongY.rows();
        for (int j = 0; j < circle.entries.length; j++) {
            kernels.gather(circle.weights, 2 * TAPS * j, table, circle.entries[j], 2 * width, cosines);
            kernels.gather(circle.weights, 2 * TAPS * j, table, circle.entries[j] + width, 2 * width, sines);
            double cc = 0;
            double cs = 0;
            double sc = 0;
            double ss = 0;
            for (int tap = 0; tap < TAPS; tap++) {
                double weight = circle.weights[2 * TAPS * j + TAPS + tap];
                cc += weight * cosines[2 * tap];
                cs += weight * cosines[2 * tap + 1];
                sc += weight * sines[2 * tap];
                ss += weight * sines[2 * tap + 1];
            }
            values[at + j] += cc - ss + sc + cs;
            values[at + circle.angles / 2 - j] += cc + ss - sc + cs;
            values[at + circle.angles / 2 + j] += cc - ss - sc - cs;
            values[at + (j == 0 ? 0 : circle.angles - j)] += cc + ss + sc - cs;
        }
    }

    /** The adjoint of {@link #read}, which adds to the table. */
    public void spread(Circle circle, double[] table, double[] values, int at) {
        double[] cosines = new double[PolarKernels.WIDTH];
        double[] sines = new double[PolarKernels.WIDTH];
        int width = alongY.rows();
        for (int j = 0; j < circle.entries.length; j++) {
            double first = values[at + j];
            double second = values[at + circle.angles / 2 - j];
            double third = values[at + circle.angles / 2 + j];
            double fourth = values[at + (j == 0 ? 0 : circle.angles - j)];
            for (int tap = 0; tap < TAPS; tap++) {
                double weight = circle.weights[2 * TAPS * j + TAPS + tap];
                cosines[2 * tap] = weight * (first + second + third + fourth);
                cosines[2 * tap + 1] = weight * (first + second - third - fourth);
                sines[2 * tap] = weight * (first - second - third + fourth);
                sines[2 * tap + 1] = weight * (second - first + fourth - third);
            }
            kernels.scatter(circle.weights, 2 * TAPS * j, table, circle.entries[j], 2 * width, cosines);
            kernels.scatter(circle.weights, 2 * TAPS * j, table, circle.entries[j] + width, 2 * width, sines);
        }
    }
}
