package carleman.imaging;

import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.numerics.internal.Kernels;
import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.MatrixProduct;
import carleman.numerics.internal.Memory;
import carleman.numerics.internal.Stencil;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/** The filter of {@link Backprojection} for one sampling, or none. It does not depend on the sound speed. */
final class ProfileFilter {
    /** Traces are refined up to this length, so that linear interpolation between samples loses little. */
    private static final int FINE_SAMPLES = 4200;

    private static final int MOST_REFINEMENT = 4;
    private static final int ROWS_AT_ONCE = 192;

    /** A matrix with more entries is made anew for each frame, a block at a time. */
    private static final double MOST_KEPT = 1e7;

    /** The filter from the recorded samples, from {@code from} on, to {@link #ROWS_AT_ONCE} fine ones. */
    private record Block(int from, Matrix transposed) {}

    private final boolean filters;
    private final int recorded;
    private final int factor;
    private final int samples;
    private final double step;
    private final Map<Integer, Block> kept = new ConcurrentHashMap<>();

    /** @param filters whether the traces are filtered, and not just refined */
    ProfileFilter(TimeAxis time, boolean filters) {
        this.filters = filters;
        recorded = time.samples();
        factor = Math.max(1, Math.min(MOST_REFINEMENT, FINE_SAMPLES / recorded));
        samples = (recorded - 1) * factor + 1;
        step = time.step() / factor;
    }

    Profiles apply(Traces traces) {
        int count = traces.sensors().count();
        Memory.require("Back-projecting", 3, (double) count * samples, "Use fewer samples");
        if (filters && traces.sensors().dimension() == 2) {
            return Profiles.of(planar(traces.values(), count), samples, step);
        }
        double[] positions = IntStream.range(0, samples)
                .mapToDouble(i -> (double) i / factor)
                .toArray();
        double[] fine = Stencil.resample(traces.values(), new int[] {count, recorded}, 1, positions);
        return Profiles.of(filters ? spatial(fine) : fine, samples, step);
    }

    private double[] planar(double[] traces, int count) {
        double[] filtered = new double[count * samples];
        boolean keeps = (double) samples * recorded <= MOST_KEPT;
        IntStream.range(0, (samples - 2) / ROWS_AT_ONCE + 1).parallel().forEach(number -> {
            int first = 1 + number * ROWS_AT_ONCE;
            Block block = keeps ? kept.computeIfAbsent(first, this::block) : block(first);
            Matrix matrix = block.transposed;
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
                            samples);
        });
        return filtered;
    }

    /**
     * With p/t linear between fine samples, the integral over each interval is a difference of inverse hyperbolic
     * cosines. The refinement is folded in.
     */
    private Block block(int first) {
        int rows = Math.min(ROWS_AT_ONCE, samples - first);
        Stencil[] phases = IntStream.range(0, factor)
                .mapToObj(phase -> Stencil.at((double) phase / factor))
                .toArray(Stencil[]::new);
        int from = Math.max(0, first / factor + phases[factor - 1].first());
        Matrix matrix = Matrix.zero(recorded - from, rows);
        double[] weights = new double[rows];
        double[] earlier = new double[rows];
        for (int t = first; t < samples; t++) {
            for (int row = 0; row < Math.min(rows, t - first + 1); row++) {
                double interval = t == samples - 1 ? 0 : interval(first + row, t);
                weights[row] = (earlier[row] - interval) / t;
                earlier[row] = interval;
            }
            Stencil stencil = phases[t % factor];
            for (int tap = 0; tap < stencil.weights().length; tap++) {
                int sample = Math.max(0, Math.min(recorded - 1, t / factor + stencil.first() + tap));
                Kernels.FASTEST.add(rows, stencil.weights()[tap], weights, 0, matrix.values(), (sample - from) * rows);
            }
        }
        return new Block(from, matrix);
    }

    /** Returns −2τ² ∫ dt / √(t² − τ²) from one fine sample to the next. */
    private static double interval(double tau, double t) {
        double above = t + 1 + Math.sqrt((t + 1) * (t + 1) - tau * tau);
        return -2 * tau * tau * Math.log(above / (t + Math.sqrt(t * t - tau * tau)));
    }

    private double[] spatial(double[] p) {
        double[] filtered = new double[p.length];
        for (int start = 0; start < p.length; start += samples) {
            for (int t = 1; t < samples - 1; t++) {
                filtered[start + t] = 2 * p[start + t] - t * (p[start + t + 1] - p[start + t - 1]);
            }
        }
        return filtered;
    }
}
