package carleman.imaging.internal;

import carleman.forward.BlowUpException;
import carleman.forward.Box;
import carleman.forward.CauchyData;
import carleman.forward.Image;
import carleman.forward.Medium;
import carleman.forward.ScalarField;
import carleman.forward.Simulation;
import carleman.forward.Traces;
import carleman.reduction.internal.ObservationTime;
import carleman.reduction.internal.traces.PowerSpectrum;
import java.util.function.Function;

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
    private static final double IN_BAND = 0.04;

    /** The excess that is accepted over all frequencies: what lies above the band is missing from p too. */
    private static final double OVERALL = 0.06;

    /** Where G has amplified or damped the wave by more than this, the misfit no longer bounds the error. */
    private static final double LARGE_GAIN = 2;

    static final double LARGEST_SPREAD = 0.065;

    /**
     * An iterate that Φ still changes by this share is no answer, and its wave, which may be violent, is not simulated.
     */
    private static final double FAR_FROM_FIXED = 0.05;

    /** The noise is known to a few per cent of its energy only, which is this share of its norm. */
    private static final double NOISE_DOUBT = 0.2;

    private static final DataMisfit HOPELESS = new DataMisfit(Double.NaN, Double.POSITIVE_INFINITY, 0, false);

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
     * Simulates the wave of the result and compares it with the data, since a converged iteration can be wrong.
     *
     * @param method finds p from other data, just as it found the candidate
     */
    public static DataMisfit bySimulation(
            CarlemanSolution candidate,
            CauchyData data,
            Medium medium,
            PowerSpectrum spectrum,
            Function<CauchyData, ScalarField> method) {
        double change =
                candidate.convergence().changes().stream().min(Double::compare).orElse(1.0);
        if (change > FAR_FROM_FIXED) {
            return new DataMisfit(Double.NaN, 1 + change, 0, false);
        }
        Box box = data.sensors().box();
        Image source = Image.sampling(candidate.pressure(), candidate.grid(box, medium));
        double span = new ObservationTime(box, medium).span();
        Resimulation replay;
        try {
            replay = new Resimulation(
                    data,
                    Simulation.of(source, medium)
                            .cauchyData(data.sensors(), data.time().until(span)));
        } catch (BlowUpException e) {
            return HOPELESS;
        }
        PowerSpectrum residual =
                PowerSpectrum.of(replay.residual(), replay.simulated().time(), span);
        double all = Double.POSITIVE_INFINITY;
        double inBand = spectrum.share(residual.energy(candidate.band()) - spectrum.noiseEnergy(candidate.band()));
        double overall = spectrum.share(residual.energy(all) - spectrum.noiseEnergy(all));
        double misfit = spectrum.share(residual.energy(all));
        if (!Double.isFinite(misfit)) {
            return HOPELESS;
        }
        double slack = NOISE_DOUBT * spectrum.noiseLevel();
        boolean fits = inBand <= Math.hypot(IN_BAND, slack) && overall <= Math.hypot(OVERALL, slack);
        double gain = replay.gain(source, medium.backgroundSpeed());
        double spread = fits && misfit > 0 && Math.abs(Math.log(gain)) > Math.log(LARGE_GAIN)
                ? Image.sampling(method.apply(replay.resampled()), source.grid())
                        .relativeError(source)
                : 0;
        return new DataMisfit(misfit, Math.hypot(overall, spread), spread, fits && spread <= LARGEST_SPREAD);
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
