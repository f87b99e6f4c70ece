package carleman.numerics.internal;

import java.util.Arrays;
import java.util.function.ObjIntConsumer;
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
    /** The consecutive rows that one thread transforms at once. */
    public static final int LINES = FourierKernels.LINES;

    private static final int POINT = FourierKernels.POINT;

    /**
     * JTransforms starts its own threads for longer powers of two, and when it scales long lines. Those would outlive
     * the program and ignore the caller's thread limit, and only a global switch turns them off. This class therefore
     * avoids both cases.
     */
    private static final int LONGEST_POWER_OF_TWO = 4096;

    /** Smaller arrays are transformed on one thread, because the overhead of parallelism would exceed the gain. */
    private static final int LEAST_PARALLEL = 1 << 14;

    private static final double[] NONE = new double[0];

    /** Two batches and room for their rows for each thread, as long as the longest that it has needed. */
    private static final ThreadLocal<double[][]> BATCHES = ThreadLocal.withInitial(() -> new double[3][0]);

    private final int[] shape;

    /** The roots of unity of each axis. The last one is transformed at half its length. */
    private final double[][] roots;

    private final int size;
    private final Lazy<DoubleFFT_1D> ofOneLine = new Lazy<>();

    /** The t_k of {@link FourierKernels#combineHalves}, for the forward transform and for the inverse. */
    private final double[] forwardTurns;

    private final double[] inverseTurns;

    /** Plans the transform of arrays of this shape, the last axis fastest. The last extent must be even. */
    public Fourier(int... shape) {
        int last = shape.length - 1;
        if (shape[last] % 2 != 0) {
            throw new IllegalArgumentException("the last extent must be even");
        }

        this.shape = shape.clone();
        roots = new double[shape.length][];
        Arrays.setAll(roots, axis -> FourierKernels.roots(axis == last ? shape[axis] / 2 : shape[axis]));
        size = Tensors.size(shape);
        forwardTurns = new double[2 * (shape[last] / 4 + 1)];
        inverseTurns = new double[forwardTurns.length];
        for (int k = 0; k < forwardTurns.length / 2; k++) {
            forwardTurns[2 * k] = inverseTurns[2 * k] = -Math.sin(2 * Math.PI * k / shape[last]);
            inverseTurns[2 * k + 1] = Math.cos(2 * Math.PI * k / shape[last]);
            forwardTurns[2 * k + 1] = -inverseTurns[2 * k + 1];
        }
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

    /**
     * Returns a {@link #fastLength} with at most two odd prime factors, whose transform is up to twice as fast again.
     */
    public static int fastestLength(double least) {
        int n = fastLength(least);
        while (n / Integer.lowestOneBit(n) > 3 * 5) {
            n = fastLength(n + 1.0);
        }
        return n;
    }

    public int size() {
        return size;
    }

    /**
     * Transforms an array in place. It may hold several arrays of this shape in a row, which is faster than one by one.
     */
    public void forward(double[] values) {
        if (isOneLine(values)) {
            ofOneLine.get(() -> new DoubleFFT_1D(size)).realForward(values);
            values[1] = 0;
        } else {
            forward(values, NONE);
        }
    }

    /** A single line would fill only one lane of each vector, so JTransforms is faster for it. */
    private boolean isOneLine(double[] values) {
        return shape.length == 1 && values.length == size;
    }

    /** Undoes {@link #forward}. */
    public void inverse(double[] spectrum) {
        if (isOneLine(spectrum)) {
            spectrum[1] = 0;
            ofOneLine.get(() -> new DoubleFFT_1D(size)).realInverse(spectrum, false);
            // Unscaled, JTransforms gives n times the inverse, or half of that for a power of two.
            Tensors.scale(spectrum, 0, size, (Integer.bitCount(size) == 1 ? 2.0 : 1.0) / size);
        } else {
            inverse(spectrum, NONE);
        }
    }

    /** Writes or reads one row of a batch of 1-D transforms, which starts at an index of an array. */
    @FunctionalInterface
    public interface Row {
        void accept(int row, double[] values, int at);
    }

    /**
     * Transforms rows a few at a time on all threads, so that they stay in the cache.
     *
     * @param source writes a row into zeros
     * @param sink reads its spectrum. Neither may start another transform of rows.
     */
    public void forwardRows(int rows, Row source, Row sink) {
        rows(rows, source, (batch, count) -> forwardLines(batch, 0, count, NONE), sink);
    }

    /** Likewise takes spectra to rows. */
    public void inverseRows(int rows, Row source, Row sink) {
        rows(rows, source, (batch, count) -> inverseLines(batch, 0, count, NONE), sink);
    }

    /** Likewise multiplies the spectra of rows by complex gains, which are (real, imaginary) pairs. */
    public void filterRows(int rows, Row source, double[] gains, Row sink) {
        rows(
                rows,
                source,
                (batch, count) -> {
                    forwardLines(batch, 0, count, NONE);
                    for (int at = 0; at < count * size; at += size) {
                        for (int i = 0; i < size; i += 2) {
                            double real = batch[at + i] * gains[i] - batch[at + i + 1] * gains[i + 1];
                            batch[at + i + 1] = batch[at + i] * gains[i + 1] + batch[at + i + 1] * gains[i];
                            batch[at + i] = real;
                        }
                    }
                    inverseLines(batch, 0, count, NONE);
                },
                sink);
    }

    /** Pads each row of an array with zeros, multiplies its spectrum by real gains, and cuts it back. */
    public double[] filterRows(double[] rows, int length, double[] gains) {
        double[] pairs = new double[size];
        Arrays.setAll(pairs, i -> i % 2 == 0 ? gains[i / 2] : 0);
        double[] result = new double[rows.length];
        filterRows(
                rows.length / length,
                (row, values, at) -> System.arraycopy(rows, row * length, values, at, length),
                pairs,
                (row, values, at) -> System.arraycopy(values, at, result, row * length, length));
        return result;
    }

    private void rows(int rows, Row source, ObjIntConsumer<double[]> transform, Row sink) {
        forLines(rows, size, (first, count) -> {
            double[] batch = batches(size / 2, LINES)[2];
            Arrays.fill(batch, 0, count * size, 0);
            for (int row = 0; row < count; row++) {
                source.accept(first + row, batch, row * size);
            }
            transform.accept(batch, count);
            for (int row = 0; row < count; row++) {
                sink.accept(first + row, batch, row * size);
            }
        });
    }

    private interface Batch {
        void run(int first, int count);
    }

    /** Also returns each line's coefficient at the Nyquist frequency, which is not transformed along the other axes. */
    void forward(double[] values, double[] nyquist) {
        int n = shape[shape.length - 1];
        forLines(values.length / n, n, (first, count) -> forwardLines(values, first, count, nyquist));
        for (int axis = 0; axis < shape.length - 1; axis++) {
            complexLines(values, axis, true);
        }
    }

    void inverse(double[] spectrum, double[] nyquist) {
        for (int axis = 0; axis < shape.length - 1; axis++) {
            complexLines(spectrum, axis, false);
        }
        int n = shape[shape.length - 1];
        forLines(spectrum.length / n, n, (first, count) -> inverseLines(spectrum, first, count, nyquist));
    }

    private static void forLines(int lines, int length, Batch work) {
        CancellablePool.checkpoint();
        IntStream tasks = IntStream.range(0, (lines + LINES - 1) / LINES);
        (lines > LINES && (long) lines * length > LEAST_PARALLEL ? tasks.parallel() : tasks)
                .forEach(task -> work.run(task * LINES, Math.min(LINES, lines - task * LINES)));
    }

    /** A complex line takes about 5 n log₂ n operations. */
    private static FourierKernels kernels(int points) {
        return FourierKernels.FASTEST.forWork(
                5L * LINES * points * (Integer.SIZE - Integer.numberOfLeadingZeros(points)));
    }

    /** Returns this thread's batches, of which the first is zero if it will not be filled with lines. */
    private static double[][] batches(int points, int lines) {
        double[][] batches = BATCHES.get();
        if (batches[0].length < points * POINT) {
            Arrays.setAll(batches, i -> new double[points * POINT]);
        }
        if (lines < LINES) {
            Arrays.fill(batches[0], 0, points * POINT, 0);
        }
        return batches;
    }

    /** A real line is transformed as a complex one of half the length, whose parts are its even and odd samples. */
    private void forwardLines(double[] data, int first, int count, double[] nyquist) {
        int n = shape[shape.length - 1];
        double[][] batches = batches(n / 2, count);
        gather(data, first * n, n, count, batches[0]);
        FourierKernels kernels = kernels(n / 2);
        double[] batch = kernels.transform(roots[shape.length - 1], batches[0], batches[1], true);
        kernels.combineHalves(n / 2, forwardTurns, 0.5, batch);
        for (int line = 0; line < count; line++) {
            if (nyquist.length > 0) {
                nyquist[first + line] = batch[line] - batch[LINES + line];
            }
            batch[line] += batch[LINES + line];
            batch[LINES + line] = 0;
        }
        scatter(batch, data, first * n, n, count);
    }

    private void inverseLines(double[] data, int first, int count, double[] nyquist) {
        int n = shape[shape.length - 1];
        double[][] batches = batches(n / 2, count);
        double[] batch = batches[0];
        gather(data, first * n, n, count, batch);
        // The scaling of all axes is done here.
        for (int line = 0; line < count; line++) {
            double last = nyquist.length > 0 ? nyquist[first + line] * size / n : 0;
            batch[LINES + line] = (batch[line] - last) / size;
            batch[line] = (batch[line] + last) / size;
        }
        FourierKernels kernels = kernels(n / 2);
        kernels.combineHalves(n / 2, inverseTurns, 1.0 / size, batch);
        scatter(kernels.transform(roots[shape.length - 1], batch, batches[1], false), data, first * n, n, count);
    }

    private static void gather(double[] data, int start, int length, int count, double[] batch) {
        int line = 0;
        for (; line + 4 <= count; line += 4) {
            for (int i = 0, from = start + line * length; i < length; i++) {
                batch[i * LINES + line] = data[from + i];
                batch[i * LINES + line + 1] = data[from + length + i];
                batch[i * LINES + line + 2] = data[from + 2 * length + i];
                batch[i * LINES + line + 3] = data[from + 3 * length + i];
            }
        }
        for (; line < count; line++) {
            for (int i = 0, from = start + line * length; i < length; i++) {
                batch[i * LINES + line] = data[from + i];
            }
        }
    }

    private static void scatter(double[] batch, double[] data, int start, int length, int count) {
        int line = 0;
        for (; line + 4 <= count; line += 4) {
            for (int i = 0, to = start + line * length; i < length; i++) {
                data[to + i] = batch[i * LINES + line];
                data[to + length + i] = batch[i * LINES + line + 1];
                data[to + 2 * length + i] = batch[i * LINES + line + 2];
                data[to + 3 * length + i] = batch[i * LINES + line + 3];
            }
        }
        for (; line < count; line++) {
            for (int i = 0, to = start + line * length; i < length; i++) {
                data[to + i] = batch[i * LINES + line];
            }
        }
    }

    private void complexLines(double[] data, int axis, boolean forward) {
        int n = shape[axis];
        int stride = Tensors.size(Arrays.copyOfRange(shape, axis + 1, shape.length));
        int padded = (stride / 2 + LINES - 1) / LINES * LINES;
        forLines(data.length / (n * stride) * padded, 2 * n, (first, whole) -> {
            int count = Math.min(LINES, stride / 2 - first % padded);
            int start = first / padded * n * stride + 2 * (first % padded);
            double[][] batches = batches(n, count);
            for (int i = 0; i < n; i++) {
                separate(data, start + i * stride, count, batches[0], i * POINT);
            }
            double[] batch = kernels(n).transform(roots[axis], batches[0], batches[1], forward);
            for (int i = 0; i < n; i++) {
                interleave(batch, i * POINT, count, data, start + i * stride);
            }
        });
    }

    private static void separate(double[] data, int from, int count, double[] batch, int to) {
        for (int line = 0; line < LINES && line < count; line++) {
            batch[to + line] = data[from + 2 * line];
            batch[to + LINES + line] = data[from + 2 * line + 1];
        }
    }

    private static void interleave(double[] batch, int from, int count, double[] data, int to) {
        for (int line = 0; line < LINES && line < count; line++) {
            data[to + 2 * line] = batch[from + line];
            data[to + 2 * line + 1] = batch[from + LINES + line];
        }
    }
}
