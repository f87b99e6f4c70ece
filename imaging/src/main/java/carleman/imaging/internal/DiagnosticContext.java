package carleman.imaging.internal;

import carleman.forward.Box;
import carleman.forward.Medium;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.reduction.internal.traces.PowerSpectrum;

/** A frame's pressure with what the tests for its causes share: where its sources lie, and how its probes fit. */
final class DiagnosticContext {
    private final Traces traces;
    private final SensorLayout layout;
    private final Medium medium;
    private final PowerSpectrum spectrum;
    private final Box box;
    private final CoarseMisfit objective;
    private final CoarseForwardModel probe;
    private final CoarseForwardModel.Fit fit;

    /** @param box holds the sources */
    DiagnosticContext(Traces traces, SensorLayout layout, Medium medium, PowerSpectrum spectrum, Box box) {
        this.traces = traces;
        this.layout = layout;
        this.medium = medium;
        this.spectrum = spectrum;
        this.box = box;
        objective = objective(CoarseForwardModel.Size.USUAL);
        probe = objective.model(medium);
        fit = objective.fit(medium, TimeWarp.NONE);
    }

    CoarseMisfit objective() {
        return objective;
    }

    CoarseMisfit objective(CoarseForwardModel.Size size) {
        return new CoarseMisfit(traces, layout, box, size, size.spacing(traces, spectrum, medium, box));
    }

    /** Returns this frame with its sources in another box. */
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

    CoarseForwardModel probe() {
        return probe;
    }

    /** Returns the fit on the clock that was stated. */
    CoarseForwardModel.Fit fit() {
        return fit;
    }

    /** Returns the share of the probe's band that a fit misses beyond white noise. */
    double beyondNoise(CoarseForwardModel.Fit found) {
        double noise = spectrum.noiseThrough(probe.band()::gain);
        double share = noise / (Math.hypot(noise, spectrum.signalThrough(probe.band()::gain)) + Double.MIN_NORMAL);
        return Math.sqrt(Math.max(0, found.misfit() * found.misfit() - share * share));
    }

    /** Returns the share that it misses beyond noise of any colour, and beyond late echoes. */
    double unexplained(CoarseForwardModel.Fit found) {
        return Math.min(found.excess(), beyondNoise(found));
    }
}
