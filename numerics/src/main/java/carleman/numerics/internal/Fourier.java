package carleman.numerics.internal;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jtransforms.fft.DoubleFFT_1D;

/**
 * The in-place Fourier transform of a real periodic array of any rank.
 *
 * <p>A spectrum takes exactly the space of its array: the last axis holds the n/2 non-negative frequencies as (real,
 * imaginary) pairs. That axis's Nyquist frequency has no room and is dropped; it has no well-defined derivative anyway.
 * Instances may be shared between threads.
 */
public final class Fourier {
    /** Lines gathered at once along a strided axis, so that whole cache lines are used. */
    private static final int BATCH = 8;

    private static final int LINES_PER_TASK = 32;

    /**
     * JTransforms starts its own threads for longer powers of two, and when it scales long lines. Those would outlive
     * the program and ignore the caller's thread limit, and only a global switch turns them off. This class therefore
     * avoids both cases.
     */
    private static final int LONGEST_POWER_OF_TWO = 4096;

    /** Smaller arrays are transformed on one thread, because the overhead of parallelism would exceed the gain. */
    private static final int LEAST_PARALLEL = 1 << 14;

    private static final double[] NONE = new double[0];

    private final int[] shape;
    private final DoubleFFT_1D[] plans;
    private final int size;

    /** Plans the transform of arrays of this shape, the last axis fastest. The last extent must be even. */
    public Fourier(int... shape) {
        if (shape[shape.length - 1] % 2 != 0) {
            throw new IllegalArgumentException("the last extent must be even");
        }
        this.shape = shape.clone();
        this.plans = new DoubleFFT_1D[shape.length];
        Arrays.setAll(plans, axis -> new DoubleFFT_1D(shape[axis]));
        this.size = Arrays.stream(shape).reduce(1, Math::multiplyExact);
    }

    /** Returns a small even length of at least {@code least} whose prime factors are 2, 3 and 5. */
    public static int fastLength(double least) {
        for (int n = Math.max(2, 2 * (int) Math.ceil(Math.min(least, 1e9) / 2 - 1e-9)); ; n += 2) {
            int rest = n;
            for (int factor : new int[] {2, 3, 5}) {
                while (rest % factor == 0) {
                    rest /= factor;
                }
            }
            if (rest == 1 && (n <= LONGEST_POWER_OF_TWO || Integer.bitCount(n) > 1)) {
                return n;
            }
        }
    }

    public int size() {
        return size;
    }

    public void forward(double[] values) {
        forward(values, NONE);
    }

    public void inverse(double[] spectrum) {
        inverse(spectrum, NONE);
    }

    /** Pads each row of an array with zeros to this 1-D transform's length, changes its spectrum, and cuts it back. */
    public double[] filterRows(double[] rows, int length, Consumer<double[]> change) {
        double[] result = new double[rows.length];
        IntStream.range(0, rows.length / length).parallel().forEach(row -> {
            double[] spectrum = new double[size];
            System.arraycopy(rows, row * length, spectrum, 0, length);
            forward(spectrum);
            change.accept(spectrum);
            inverse(spectrum);
            System.arraycopy(spectrum, 0, result, row * length, length);
        });
        return result;
    }

    /** Also returns each line's coefficient at the Nyquist frequency, which is not transformed along the other axes. */
    void forward(double[] values, double[] nyquist) {
        realLines(values, nyquist, true);
        for (int axis = 0; axis < shape.length - 1; axis++) {
            complexLines(values, axis, true);
        }
    }

    void inverse(double[] spectrum, double[] nyquist) {
        for (int axis = 0; axis < shape.length - 1; axis++) {
            complexLines(spectrum, axis, false);
        }
        realLines(spectrum, nyquist, false);
    }

    private void realLines(double[] data, double[] nyquist, boolean forward) {
        int n = shape[shape.length - 1];
        DoubleFFT_1D plan = plans[shape.length - 1];
        int lines = size / n;
        tasks((lines + LINES_PER_TASK - 1) / LINES_PER_TASK).forEach(task -> {
            for (int line = task * LINES_PER_TASK; line < Math.min(lines, (task + 1) * LINES_PER_TASK); line++) {
                if (forward) {
                    plan.realForward(data, line * n);
                    if (nyquist.length > 0) {
                        nyquist[line] = data[line * n + 1];
                    }
                    data[line * n + 1] = 0;
                } else {
                    data[line * n + 1] = nyquist.length > 0 ? nyquist[line] : 0;
                    plan.realInverse(data, line * n, false);
                    // Unscaled, JTransforms gives n times the inverse, or half of that for a power of two.
                    Tensors.scale(data, line * n, n, (Integer.bitCount(n) == 1 ? 2.0 : 1.0) / n);
                }
            }
        });
    }

    private void complexLines(double[] data, int axis, boolean forward) {
        int n = shape[axis];
        int stride = Arrays.stream(shape, axis + 1, shape.length).reduce(1, (a, b) -> a * b);
        int batches = (stride / 2 + BATCH - 1) / BATCH;
        tasks(size / (n * stride) * batches).forEach(task -> {
            int first = task % batches * BATCH;
            int count = Math.min(BATCH, stride / 2 - first);
            int start = task / batches * n * stride + 2 * first;
            double[] lines = new double[2 * n * count];
            for (int i = 0; i < n; i++) {
                for (int line = 0; line < count; line++) {
                    lines[2 * (line * n + i)] = data[start + i * stride + 2 * line];
                    lines[2 * (line * n + i) + 1] = data[start + i * stride + 2 * line + 1];
                }
            }
            for (int line = 0; line < count; line++) {
                if (forward) {
                    plans[axis].complexForward(lines, 2 * n * line);
                } else {
                    plans[axis].complexInverse(lines, 2 * n * line, false);
                    Tensors.scale(lines, 2 * n * line, 2 * n, 1.0 / n);
                }
            }
            for (int i = 0; i < n; i++) {
                for (int line = 0; line < count; line++) {
                    data[start + i * stride + 2 * line] = lines[2 * (line * n + i)];
                    data[start + i * stride + 2 * line + 1] = lines[2 * (line * n + i) + 1];
                }
            }
        });
    }

    private IntStream tasks(int count) {
        IntStream tasks = IntStream.range(0, count);
        return size > LEAST_PARALLEL && count > 1 ? tasks.parallel() : tasks;
    }
}
