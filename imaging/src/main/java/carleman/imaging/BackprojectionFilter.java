package carleman.imaging;

import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.numerics.internal.Kernels;
import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.MatrixProduct;
import carleman.numerics.internal.Memory;
import carleman.numerics.internal.SincStencil;
import carleman.numerics.internal.Tensors;
import carleman.numerics.internal.Upsampler;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/**
 * Upsamples traces and applies the filter of {@link Backprojection}, for one time axis. It does not depend on the sound
 * speed.
 */
final class BackprojectionFilter {
    /** Traces are upsampled to at most this length, which makes linear interpolation between the samples accurate. */
    private static final int FINE_SAMPLES = 4200;

    private static final int MOST_REFINEMENT = 4;

    /**
     * The upsampling factor for nearest-sample lookup. The error is then 10 % at the highest frequency, and averages
     * out over the sensors.
     */
    private static final int DENSE_REFINEMENT = 8;

    private static final double MOST_DENSE = 1e8;

    /** The number of output samples in one block of the filter matrix. */
    private static final int BLOCK = 96;

    /** A filter matrix with more entries than this is not cached, but recomputed block by block for each frame. */
    private static final double MOST_KEPT = 1e7;

    /** A part of the filter in 2-D, as [recorded sample from {@code from} on, filtered sample]. */
    private record Block(int from, Matrix matrix) {}

    private final boolean filters;
    private final boolean dense;
    private final int recorded;
    private final int factor;
    private final int samples;
    private final double step;
    private final Upsampler refinement;
    private final Map<Integer, Block> kept = new ConcurrentHashMap<>();

    /**
     * @param filters whether the traces are filtered as well as upsampled
     * @param dense whether they will be read at the nearest sample instead of being interpolated
     */
    BackprojectionFilter(TimeAxis time, boolean filters, boolean dense) {
        this.dense = dense;
        this.filters = filters;
        recorded = time.samples();
        factor = dense ? DENSE_REFINEMENT : Math.max(1, Math.min(MOST_REFINEMENT, FINE_SAMPLES / recorded));
        samples = (recorded - 1) * factor + 1;
        step = time.step() / factor;
        refinement = new Upsampler(factor);
    }

    /** Returns whether traces that are upsampled for nearest-sample lookup fit the memory limit. */
    static boolean affordsDense(int sensors, TimeAxis time) {
        return (double) DENSE_REFINEMENT * sensors * time.samples() <= MOST_DENSE;
    }

    UpsampledTraces apply(Traces traces) {
        int count = traces.sensors().count();
        Memory.require("Back-projecting", 2, (double) count * samples, "Use fewer samples");
        boolean planar = traces.sensors().dimension() == 2;
        double[] rows = filters && planar ? planar(traces.values(), count) : traces.values();
        return UpsampledTraces.of(count, step, dense, Tensors.norm(rows), sensor -> {
            double[] padded = new double[recorded + 2 * Upsampler.OVERHANG];
            Arrays.fill(padded, 0, Upsampler.OVERHANG, rows[sensor * recorded]);
            System.arraycopy(rows, sensor * recorded, padded, Upsampler.OVERHANG, recorded);
            Arrays.fill(padded, Upsampler.OVERHANG + recorded, padded.length, rows[(sensor + 1) * recorded - 1]);
            double[] fine = new double[samples];
            refinement.apply(padded, 0, fine, 0, samples);
            return filters && !planar ? spatial(fine) : fine;
        });
    }

    private double[] planar(double[] traces, int count) {
        double[] filtered = new double[traces.length];
        boolean keeps = (double) recorded * recorded <= 2 * MOST_KEPT;
        IntStream.range(0, (recorded - 2) / BLOCK + 1).parallel().forEach(number -> {
            int first = 1 + number * BLOCK;
            Block block = keeps ? kept.computeIfAbsent(first, this::block) : block(first);
            Matrix matrix = block.matrix;
            MatrixProduct.ofThread()
                    .add(
                            count,
                            matrix.columns(),
                            matrix.rows(),
                            traces,
                            block.from,
                            recorded,
                            matrix.values(),
                            0,
                            matrix.columns(),
                            1,
                            filtered,
                            first,
                            recorded);
        });
        return filtered;
    }

    /**
     * The integral is taken over refined traces. With p/t linear between their samples, each interval's is a difference
     * of inverse hyperbolic cosines.
     */
    private Block block(int first) {
        int rows = Math.min(BLOCK, recorded - first);
        int from = Math.max(0, first - Upsampler.OVERHANG);
        Matrix matrix = Matrix.zero(recorded - from, rows);
        double[] weights = new double[rows];
        double[] earlier = new double[rows];
        for (int t = first * factor; t < samples; t++) {
            for (int row = 0; row < Math.min(rows, t / factor - first + 1); row++) {
                double interval = t == samples - 1 ? 0 : interval((first + row) * factor, t);
                weights[row] = (earlier[row] - interval) / t;
                earlier[row] = interval;
            }
            SincStencil stencil = refinement.stencil(t);
            for (int tap = 0; tap < stencil.weights().length; tap++) {
                int sample = Math.max(0, Math.min(recorded - 1, stencil.first() + tap));
                Kernels.FASTEST.add(rows, stencil.weights()[tap], weights, 0, matrix.values(), (sample - from) * rows);
            }
        }
        return new Block(from, matrix);
    }

    /** Returns −2τ² ∫ dt / √(t² − τ²) from one fine sample to the next. */
    private static double interval(int tau, int t) {
        double square = (double) tau * tau;
        double above = t + 1 + Math.sqrt((t + 1.0) * (t + 1) - square);
        return -2 * square * Math.log(above / (t + Math.sqrt((double) t * t - square)));
    }

    private static double[] spatial(double[] p) {
        double[] filtered = new double[p.length];
        for (int t = 1; t < p.length - 1; t++) {
            filtered[t] = 2 * p[t] - t * (p[t + 1] - p[t - 1]);
        }
        return filtered;
    }
}
