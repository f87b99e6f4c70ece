package carleman.imaging.internal;

import carleman.forward.Box;
import carleman.forward.Medium;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.numerics.internal.Tensors;
import carleman.reduction.internal.traces.PowerSpectrum;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * What the diagnostic tests of one frame share: its traces, its spectrum, the box of its sources and the coarse fit.
 */
final class DiagnosticContext {
    /**
     * The misfit that the coarse model's own error can cause: with opposite views, without them, and in a medium
     * modelled by rays. They were set above what exact data leave in the random scans and in the tests. Without
     * opposite views a source absorbs more.
     */
    private static final double TOLERATED = 0.06;

    private static final double TOLERATED_FROM_ONE_SIDE = 0.04;
    private static final double TOLERATED_BY_RAYS = 0.2;

    /** Subtracting the noise leaves up to this fraction of it in the misfit, as measured on the random scans. */
    private static final double OF_NOISE = 0.5;

    /** In an open view or a short record a timing error can leave a misfit as small as this. */
    static final double SUSPECT = 0.02;

    /**
     * The coarse model judges a frame only if its band passes this fraction of the signal. The limit is chosen to lie
     * well above the few per cent that leak through a band-pass.
     */
    private static final double LONG_WAVES = 0.15;

    /** A search around the stated timing finds errors up to this factor, so only a larger one needs another start. */
    private static final double GROSS = 1.15;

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

    /**
     * Returns whether a misfit exceeds what the coarse model itself, noise of any spectrum and late echoes can cause.
     */
    boolean isPoor(CoarseForwardModel.Fit found) {
        return exceeds(found, unexplained(found));
    }

    /** Returns whether a fit leaves only white noise. That is usual for simulated data, and rare for measured ones. */
    boolean isExact(CoarseForwardModel.Fit found) {
        return hasLongWaves() && !exceeds(found, beyondNoise(found));
    }

    /** Returns the misfit that the coarse model's own error can cause. */
    double tolerated() {
        return !medium.isHomogeneous()
                ? TOLERATED_BY_RAYS
                : layout.hasOppositeViews() ? TOLERATED : TOLERATED_FROM_ONE_SIDE;
    }

    private boolean exceeds(CoarseForwardModel.Fit found, double left) {
        return left
                > Math.hypot(tolerated(), OF_NOISE * Math.sqrt(Math.max(0, Math.pow(found.misfit(), 2) - left * left)));
    }

    /**
     * Returns whether the frame needs a diagnosis. Loud noise can hide an error that opposite views still show. A small
     * misfit is no reason for ray models and open 3-D arrays, whose model error exceeds it.
     */
    boolean isSuspect() {
        return !isExact(fit)
                || (layout.hasOppositeViews() && medium.isHomogeneous() && fit.misfit() > TOLERATED)
                || (medium.isHomogeneous()
                        && (box.dimension() == 2 || layout.surrounds())
                        && beyondNoise(fit) > SUSPECT);
    }

    /**
     * Returns whether the data hold the long waves of the coarse model. After a band-pass filter, or from a narrow-band
     * sensor, those are mostly leakage, and their misfit means nothing.
     */
    boolean hasLongWaves() {
        return spectrum.signalThrough(model.band()::gain) >= LONG_WAVES * spectrum.signalAbove(0);
    }

    /** Returns the mean distance from the centre of the sources to the sensors. */
    double distance() {
        return Math.max(
                box.halfWidth() / 2,
                SensorLayout.distances(traces.sensors(), box.center()).getAverage());
    }

    /**
     * Returns the factor on the sound speed that puts the mean arrival at the centre, or 1 unless that factor is large.
     */
    double stretchOfArrivals() {
        double factor = distance() / Math.max(model.spacing(), medium.backgroundSpeed() * meanArrivalTime());
        return layout.surrounds() && Math.max(factor, 1 / factor) > GROSS ? factor : 1;
    }

    /**
     * Returns the mean arrival time, weighted by the squared time derivative of the traces in excess of its noise
     * level.
     */
    private double meanArrivalTime() {
        int samples = traces.time().samples();
        double[] power = new double[samples];
        double[] values = traces.values();
        for (int i = 1; i < values.length; i++) {
            power[i % samples] += i % samples == 0 ? 0 : Math.pow(values[i] - values[i - 1], 2);
        }
        double floor = Tensors.median(power);
        Arrays.setAll(power, t -> Math.max(0, power[t] - floor));
        return traces.time().step()
                * IntStream.range(0, samples).mapToDouble(t -> t * power[t]).sum()
                / (Arrays.stream(power).sum() + Double.MIN_NORMAL);
    }
}
