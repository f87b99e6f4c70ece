package carleman.imaging.internal;

import carleman.forward.Medium;
import carleman.forward.Traces;
import carleman.reduction.internal.traces.PowerSpectrum;

/**
 * How well a solution explains its data.
 *
 * @param misfit the relative L² misfit, including the noise
 * @param excess the part of the misfit that noise does not explain
 * @param spread the relative change of the image under resampled noise, or for a linear wave under a flat weight. It is 0
 *     if that was not tested.
 */
public record DataMisfit(double misfit, double excess, double spread, boolean trusted) {
    /**
     * The largest accepted misfit beyond the noise within the resolved band. The norm of a wave on the boundary is
     * about that of its source, so this is roughly the largest error in p that can pass.
     */
    static final double IN_BAND = 0.04;

    /** The estimate of the noise energy is uncertain by about 4 %, which corresponds to this fraction of its norm. */
    static final double NOISE_UNCERTAINTY = 0.2;

    static final DataMisfit FAILED = new DataMisfit(Double.NaN, Double.POSITIVE_INFINITY, 0, false);

    /**
     * Returns the misfit of the minimiser to the Neumann data. That suffices for a linear problem, whose minimiser is
     * unique.
     */
    public static DataMisfit ofMinimiser(CarlemanSolution candidate, PowerSpectrum spectrum) {
        double misfit = candidate.neumannMisfit();
        if (!Double.isFinite(misfit)) {
            return FAILED;
        }
        return new DataMisfit(
                misfit,
                Math.max(0, misfit - spectrum.noiseLevel()),
                0,
                candidate.minimised() && candidate.convergence().settled());
    }

    public DataMisfit withSpread(double value) {
        return new DataMisfit(misfit, excess, value, trusted);
    }

    /**
     * Returns the misfit of completed data at the real sensors. The filled gaps are ignored, because they agree with
     * any result.
     */
    DataMisfit atSensors(Traces measured, Traces residual, double band, Medium medium) {
        if (Double.isNaN(misfit)) {
            return this;
        }
        PowerSpectrum spectrum = PowerSpectrum.of(measured);
        PowerSpectrum missed = PowerSpectrum.of(residual);
        double all = Double.POSITIVE_INFINITY;
        // Frequencies above the band have already been checked, or get their own warning.
        double beyondNoise = spectrum.share(missed.energy(band) - spectrum.noiseEnergy(band));
        boolean fits =
                medium.isLinear() || beyondNoise <= Math.hypot(IN_BAND, NOISE_UNCERTAINTY * spectrum.noiseLevel());
        return new DataMisfit(
                spectrum.share(missed.energy(all)),
                medium.isLinear() ? beyondNoise : Math.max(excess, beyondNoise),
                spread,
                trusted && fits);
    }
}
