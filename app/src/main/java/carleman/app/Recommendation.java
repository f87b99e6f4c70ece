package carleman.app;

import carleman.forward.Box;
import carleman.forward.CauchyData;
import carleman.forward.Measurement;
import carleman.forward.Medium;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.Frames;
import carleman.forward.internal.sensors.LayoutCache;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.imaging.internal.DataCompletion;
import carleman.numerics.internal.Tensors;
import carleman.reduction.internal.sensors.Continuation;
import carleman.reduction.internal.traces.ModelGrid;
import carleman.reduction.internal.traces.PowerSpectrum;
import java.util.Locale;

/**
 * The method that gives the best image of a frame, and why. A configuration that names no method gets this one.
 *
 * @param method its {@linkplain carleman.imaging.ImagingMethod#name name}
 * @param reason a sentence
 */
public record Recommendation(String method, String reason) {
    /** A fit that would lose more than this share of the signal is worse than the streaks of back-projection. */
    private static final double LARGEST_LOSS = 0.3;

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
                            + " around a medium that varies. At this size least squares along rays take seconds, and the Carleman method many minutes.");
        }
        if (Continuation.takes(layout)
                || (frame instanceof CauchyData data && (data.measuredSides().length > 1 || !medium.isLinear()))) {
            return new Recommendation("carleman", sensors + ", from which the Carleman method inverts any wave.");
        }
        PowerSpectrum spectrum = PowerSpectrum.of(scaled);
        double loss = ModelGrid.loss(ModelGrid.forFit(spectrum, frame.time(), medium, box), spectrum, medium);
        return loss <= LARGEST_LOSS
                ? new Recommendation(
                        "iterative",
                        sensors
                                + ". The Carleman method needs a ring or a box, and least squares recover the most from any other view.")
                : new Recommendation(
                        "backprojection",
                        String.format(
                                Locale.ROOT,
                                "%s, and %.0f %% of the signal is finer than least squares can afford to model. Back-projection keeps it.",
                                sensors,
                                100 * loss));
    }
}
