package carleman.reduction.internal;

import carleman.forward.TimeAxis;
import carleman.numerics.internal.LruCache;
import carleman.numerics.internal.Matrix;
import carleman.numerics.internal.Tensors;
import carleman.reduction.KlibanovBasis;

/**
 * Projects traces on the Klibanov basis. That needs an eigensystem, so recent projections are cached for the later
 * frames of a scan. Threads may share an instance.
 */
public final class TimeProjections {
    /**
     * Noise changes the chosen resolution slightly from frame to frame, so a scan uses about this many different ones.
     */
    public static final int KEPT = 16;

    /**
     * The modes in time, and the projection of traces of {@code samples} samples onto them.
     *
     * @param matrix [mode, sample], for as many samples as the window needs
     */
    public record Projection(TimeModes modes, Matrix matrix, int samples) {
        /** Takes [trace, time] to [trace, mode]. */
        public double[] apply(double[] traces) {
            return matrix.along(Tensors.leading(traces, samples, matrix.columns()), 1);
        }
    }

    private record Key(int modes, double window, int samples, double step) {}

    private final LruCache<Key, Projection> projections = new LruCache<>(KEPT);

    public Projection of(KlibanovBasis basis, TimeAxis time, Scaling scaling) {
        return projections.get(
                new Key(basis.size(), basis.duration(), time.samples(), time.step() / scaling.time()), key -> {
                    TimeModes modes = new TimeModes(basis);
                    return new Projection(modes, modes.projector(key.samples(), key.step()), key.samples());
                });
    }
}
