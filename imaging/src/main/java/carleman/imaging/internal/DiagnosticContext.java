package carleman.imaging.internal;

import carleman.forward.Box;
import carleman.forward.Medium;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.reduction.internal.traces.PowerSpectrum;

/**
 * What the diagnostic tests of one frame share: its traces, its spectrum, the box of its sources and the coarse fit.
 */
final class DiagnosticContext {
    private final Traces traces;
    private final SensorLayout layout;
    private final Medium medium;
    private final PowerSpectrum spectrum;
    private final Box box;
    private final CoarseMisfit objective;
    private final CoarseForwardModel model;
    private final CoarseForwardModel.Fit fit;

    /** @param box the box that holds the sources */
    DiagnosticContext(Traces traces, SensorLayout layout, Medium medium, PowerSpectrum spectrum, Box box) {
        this.traces = traces;
        this.layout = layout;
        this.medium = medium;
        this.spectrum = spectrum;
        this.box = box;
        objective = objective(CoarseForwardModel.Size.USUAL);
        model = objective.model(medium);
        fit = objective.fit(medium, TimeWarp.NONE);
    }

    CoarseMisfit objective() {
        return objective;
    }

    CoarseMisfit objective(CoarseForwardModel.Size size) {
        return new CoarseMisfit(traces, layout, box, size, size.spacing(traces, spectrum, medium, box));
    }

    /** Returns the context of the same frame with its sources in another box. */
    DiagnosticContext in(Box other) {
        return new DiagnosticContext(traces, layout, medium, spectrum, other);
    }

    Traces traces() {
        return traces;
    }

    SensorLayout layout() {
        return layout;
    }

    Medium medium() {
        return medium;
    }

    PowerSpectrum spectrum() {
        return spectrum;
    }

    Box box() {
        return box;
    }

    CoarseForwardModel model() {
        return model;
    }

    /** Returns the fit with the timing as it was stated. */
    CoarseForwardModel.Fit fit() {
        return fit;
    }

    /** Returns the relative misfit of a fit after subtracting the expected contribution of white noise. */
    double beyondNoise(CoarseForwardModel.Fit found) {
        double noise = spectrum.noiseThrough(model.band()::gain);
        double share = noise / (Math.hypot(noise, spectrum.signalThrough(model.band()::gain)) + Double.MIN_NORMAL);
        return Math.sqrt(Math.max(0, found.misfit() * found.misfit() - share * share));
    }

    /** Returns the relative misfit of a fit after subtracting noise of any spectrum, and ignoring late echoes. */
    double unexplained(CoarseForwardModel.Fit found) {
        return Math.min(found.excess(), beyondNoise(found));
    }
}
