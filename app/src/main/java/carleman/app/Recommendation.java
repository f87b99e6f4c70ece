package carleman.app;

import carleman.forward.Box;
import carleman.forward.CauchyData;
import carleman.forward.Grid;
import carleman.forward.Measurement;
import carleman.forward.Medium;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.BoxLayout;
import carleman.forward.internal.sensors.Frames;
import carleman.forward.internal.sensors.LayoutCache;
import carleman.forward.internal.sensors.PaddedDomain;
import carleman.forward.internal.sensors.Points;
import carleman.forward.internal.sensors.RingLayout;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.forward.internal.sensors.SphereLayout;
import carleman.imaging.internal.DataCompletion;
import carleman.numerics.internal.Tensors;
import carleman.reduction.internal.ObservationTime;
import carleman.reduction.internal.sensors.Continuation;
import carleman.reduction.internal.traces.ModelGrid;
import carleman.reduction.internal.traces.PowerSpectrum;
import java.util.Locale;

/**
 * The method that is expected to give the best image of a frame. A configuration that names no method uses it.
 *
 * @param method the {@linkplain carleman.imaging.ImagingMethod#name name} of the method
 * @param reason a sentence that explains the choice
 */
public record Recommendation(String method, String reason) {
    /**
     * If the grid of a least-squares fit would lose more than this fraction of the signal, back-projection is preferred
     * despite its streaks.
     */
    private static final double LARGEST_LOSS = 0.3;

    /** Time reversal errs by about this much on a closed array, even where its grid carries the whole signal. */
    private static final double ERROR_OF_REVERSAL = 0.02;

    /** Recommends a method for sources in a box. */
    public static Recommendation of(Measurement frame, Medium medium, Box box) {
        SensorLayout layout = new LayoutCache().of(frame);
        Frames.requireDimension(layout, box);
        String sensors = "The sensors lie on " + layout.describe();
        Measurement scaled = Frames.scaled(Tensors.normaliser(Frames.peak(frame)), frame);
        if (scaled instanceof Traces traces && DataCompletion.needsRays(traces, layout, medium, box)) {
            return new Recommendation(
                    "iterative",
                    sensors
                            + " around a heterogeneous medium. At this size a least-squares fit along rays takes seconds, whereas the Carleman method would take many minutes.");
        }
        // On a sphere a linear wave's pressure is fitted as accurately by least squares, which also takes sparse
        // sensors.
        boolean isFitted = layout instanceof SphereLayout && medium.isLinear() && !Frames.hasNeumann(frame);
        double tooFine = tooFine(scaled, layout, medium, box);
        if (tooFine > ERROR_OF_REVERSAL) {
            return new Recommendation(
                    "time-reversal",
                    String.format(
                            Locale.ROOT,
                            "%s, and in this medium %.0f %% of the signal is too fine for the largest automatic resolution of the Carleman method. Time reversal keeps that detail, and is faster.",
                            sensors,
                            100 * tooFine));
        }
        if ((Continuation.takes(layout, medium) && !isFitted)
                || (frame instanceof CauchyData data && (data.measuredSides().length > 1 || !medium.isLinear()))) {
            return new Recommendation(
                    "carleman",
                    sensors + ", from which the Carleman method can compute Cauchy data on a closed boundary.");
        }
        PowerSpectrum spectrum = PowerSpectrum.of(scaled);
        double loss = ModelGrid.loss(ModelGrid.forFit(spectrum, frame.time(), medium, box), spectrum, medium);
        return loss <= LARGEST_LOSS
                ? new Recommendation(
                        "iterative",
                        sensors + ". On this layout a least-squares fit is usually the most accurate method.")
                : new Recommendation(
                        "backprojection",
                        String.format(
                                Locale.ROOT,
                                "%s, and %.0f %% of the signal is too fine for the largest grid of a least-squares fit. Back-projection keeps that detail.",
                                sensors,
                                100 * loss));
    }

    /**
     * Returns the fraction of the signal that time reversal resolves and the Carleman method does not. That happens on
     * a closed array in a linear medium that varies or absorbs, whose limit on the unknowns is low.
     */
    private static double tooFine(Measurement frame, SensorLayout layout, Medium medium, Box box) {
        if (!medium.isLinear()
                || PaddedDomain.isPlain(medium)
                || !layout.isClosed()
                || !Continuation.takes(layout, medium)) {
            return 0;
        }
        Box domain = layout instanceof RingLayout ring
                ? ring.square(Math.min(ring.radius(), Points.farthest(box, ring.center())))
                : ((BoxLayout) layout).grid().box();
        PowerSpectrum spectrum = PowerSpectrum.of(frame);
        double band = Settings.DEFAULT.request().highestFrequency(new ObservationTime(domain, false, medium));
        Grid grid = layout instanceof BoxLayout sides
                ? sides.grid()
                : ModelGrid.forTimeReversal(frame.pressure(), medium, box);
        double lost = ModelGrid.loss(grid, spectrum, medium);
        return Math.sqrt(Math.max(0, Math.pow(spectrum.signalAbove(band), 2) - lost * lost));
    }
}
