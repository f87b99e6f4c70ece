package carleman.imaging.internal;

import carleman.forward.Medium;
import carleman.forward.Traces;
import carleman.reduction.internal.traces.PowerSpectrum;

/**
 * Whether a solution explains the data.
 *
 * @param misfit relative, in L², noise included
 * @param excess the part of the misfit that noise does not explain
 * @param spread how far other noise of the same size would move the image, relative to it, or 0 where that is not in
 *     doubt
 */
public record DataMisfit(double misfit, double excess, double spread, boolean trusted) {
    /**
     * The excess that is accepted within the resolved band. A wave's norm on the boundary is about that of its source,
     * so this is roughly the error in p that can pass.
     */
    static final double IN_BAND = 0.04;

    /** The noise is known to a few per cent of its energy only, which is this share of its norm. */
    static final double NOISE_DOUBT = 0.2;

    static final DataMisfit HOPELESS = new DataMisfit(Double.NaN, Double.POSITIVE_INFINITY, 0, false);

    /** Judges by the minimiser alone. That suffices for a linear problem, which has no other. */
    public static DataMisfit ofMinimiser(CarlemanSolution candidate, PowerSpectrum spectrum) {
        double misfit = candidate.neumannMisfit();
        if (!Double.isFinite(misfit)) {
            return HOPELESS;
        }
        return new DataMisfit(
                misfit,
                Math.max(0, misfit - spectrum.noiseLevel()),
                0,
                candidate.minimised() && candidate.convergence().settled());
    }

    /**
     * Judges data that were completed by what the model that completed them misses at the real sensors. In their gaps
     * they agree with any result.
     */
    DataMisfit atSensors(Traces measured, Traces residual, double band, Medium medium) {
        if (Double.isNaN(misfit)) {
            return this;
        }
        PowerSpectrum spectrum = PowerSpectrum.of(measured);
        PowerSpectrum missed = PowerSpectrum.of(residual);
        double all = Double.POSITIVE_INFINITY;
        // What lies above the band is judged already, or has a warning of its own.
        double beyondNoise = spectrum.share(missed.energy(band) - spectrum.noiseEnergy(band));
        boolean fits = medium.isLinear() || beyondNoise <= Math.hypot(IN_BAND, NOISE_DOUBT * spectrum.noiseLevel());
        return new DataMisfit(
                spectrum.share(missed.energy(all)),
                medium.isLinear() ? beyondNoise : Math.max(excess, beyondNoise),
                spread,
                trusted && fits);
    }
}
