package carleman.imaging.internal;

import carleman.forward.Box;
import carleman.forward.Medium;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.Frames;
import carleman.forward.internal.sensors.RingLayout;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.forward.internal.sensors.WaveOperators;
import carleman.numerics.internal.LruCache;
import carleman.reduction.internal.sensors.Continuation;
import carleman.reduction.internal.traces.ModelGrid;
import carleman.reduction.internal.traces.PowerSpectrum;
import carleman.reduction.internal.traces.SourceSupport;
import java.util.Optional;
import java.util.function.DoubleConsumer;

/**
 * Decides how the gaps of a partial or sparse view are filled, and fills them by least squares where that is possible.
 *
 * <p>Zeros in a gap would halve every edge that is seen from one side only, and interpolation between sparse sensors
 * would blur whatever lies far from the centre. A model of the wave therefore supplies the data everywhere, and the
 * measured traces correct it. Threads may share an instance if the medium is uniform.
 */
public final class DataCompletion {

    /** How the model of the wave is found. */
    public enum Method {
        /** The view is closed and dense, so no model is needed. */
        NONE,
        /** The model is a least-squares fit; see {@link #byLeastSquares}. */
        LEAST_SQUARES,
        /** Reconstruction and simulation alternate; see {@link IterativeCompletion}. */
        ITERATION
    }

    /** A closed view counts as dense if at most this fraction of the norm of the traces is aliased. */
    private static final double ALIASED = 1e-3;

    /** The limit where the model would use rays, whose own error is about this large. */
    private static final double ALIASED_WITH_RAYS = 0.03;

    private final Medium medium;
    private final LruCache<SensorLayout, LeastSquaresFit> fits = new LruCache<>(1);

    public DataCompletion(Medium medium) {
        this.medium = medium;
    }

    /** Returns the cheapest method that suits the traces, whose sources lie in {@code box}. */
    public Method choose(Traces traces, SensorLayout layout, Continuation continuation, Box box) {
        boolean byRays = isTooLargeToStep(traces, layout, medium, box);
        if (continuation.isWhole(traces, byRays ? ALIASED_WITH_RAYS : ALIASED)) {
            return Method.NONE;
        }
        return medium.isLinear() && (medium.isHomogeneous() || byRays) ? Method.LEAST_SQUARES : Method.ITERATION;
    }

    /** Returns whether the view needs completion in a heterogeneous medium that is too large for time stepping. */
    public static boolean needsRays(Traces traces, SensorLayout layout, Medium medium, Box box) {
        return isTooLargeToStep(traces, layout, medium, box)
                && !Continuation.of(layout, medium, false).isWhole(traces, ALIASED_WITH_RAYS);
    }

    private static boolean isTooLargeToStep(Traces traces, SensorLayout layout, Medium medium, Box box) {
        return layout instanceof RingLayout
                && medium.isLinear()
                && !medium.isHomogeneous()
                && WaveOperators.needsRays(
                        ModelGrid.forFit(PowerSpectrum.of(traces), traces.time(), medium, box),
                        medium,
                        traces.sensors(),
                        traces.time());
    }

    /**
     * Fits a source to the traces by least squares. Reconstructing that source's own Cauchy data would only return it,
     * so the result holds the source and the Cauchy data of the residual.
     */
    public CompletedCauchyData byLeastSquares(
            Traces traces,
            Continuation.Transfer transfer,
            SensorLayout layout,
            SourceSupport support,
            DoubleConsumer progress) {
        LeastSquaresFit.Model model = new LeastSquaresFit.Model(
                ModelGrid.forFit(
                        PowerSpectrum.of(traces), transfer.plan().band(), traces.time(), medium, support.box()),
                !medium.isHomogeneous());
        LeastSquaresFit.Fitted fitted = fits.get(
                        layout, found -> new LeastSquaresFit(found, medium, LeastSquaresFit.Options.DEFAULT))
                .fit(traces, support, model, progress);
        Traces residual = fitted.residual().get();
        return new CompletedCauchyData(
                transfer.cauchyData()
                        .apply(Frames.until(residual, transfer.used().time().duration())),
                transfer.plan(),
                Optional.of(fitted.field()),
                Optional.of(new CompletedCauchyData.Filling(traces, residual)));
    }
}
