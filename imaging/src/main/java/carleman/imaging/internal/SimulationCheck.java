package carleman.imaging.internal;

import carleman.forward.BlowUpException;
import carleman.forward.Box;
import carleman.forward.CauchyData;
import carleman.forward.Image;
import carleman.forward.Medium;
import carleman.forward.ScalarField;
import carleman.forward.Simulation;
import carleman.reduction.internal.ObservationTime;
import carleman.reduction.internal.traces.PowerSpectrum;
import java.util.Optional;

/**
 * Checks a nonlinear reconstruction by simulating its wave and comparing that with the data. This is needed because the
 * iteration can converge to a wrong fixed point.
 *
 * <p>Where G strongly amplifies or damps the wave, a small misfit does not bound the error. The caller then also
 * reconstructs {@link #resampledData}, and passes the result to {@link #misfit(ScalarField)}. {@code carleman check
 * verdict} tests the limits below on random nonlinear problems.
 */
public final class SimulationCheck {
    /**
     * The largest misfit beyond the noise over all frequencies. It matters because p lacks what lies above the band.
     */
    private static final double OVERALL = 0.06;

    /** If G changes the norm of the wave by more than this factor, the sensitivity to noise is tested too. */
    private static final double LARGE_GAIN = 2;

    /** The largest relative change of the image that resampled noise may cause. */
    static final double LARGEST_SPREAD = 0.065;

    /** An iterate that Φ still changes by this fraction is rejected without a simulation, which might be very slow. */
    private static final double FAR_FROM_FIXED = 0.05;

    private record Resampling(Image source, CauchyData data) {}

    private final DataMisfit misfit;
    private final Optional<Resampling> resampling;

    private SimulationCheck(DataMisfit misfit, Optional<Resampling> resampling) {
        this.misfit = misfit;
        this.resampling = resampling;
    }

    private static SimulationCheck failed(DataMisfit misfit) {
        return new SimulationCheck(misfit, Optional.empty());
    }

    /** Simulates the wave of a solution. {@code spectrum} is that of the Dirichlet data. */
    public static SimulationCheck of(
            CarlemanSolution solution, CauchyData data, Medium medium, PowerSpectrum spectrum) {
        double change =
                solution.convergence().changes().stream().min(Double::compare).orElse(1.0);
        if (change > FAR_FROM_FIXED) {
            return failed(new DataMisfit(Double.NaN, 1 + change, 0, false));
        }
        Box box = data.sensors().box();
        Image source = Image.sampling(solution.pressure(), solution.grid(box, medium));
        double span = new ObservationTime(box, medium).span();
        Resimulation wave;
        try {
            wave = new Resimulation(
                    data,
                    Simulation.of(source, medium)
                            .cauchyData(data.sensors(), data.time().until(span)));
        } catch (BlowUpException e) {
            return failed(DataMisfit.FAILED);
        }
        PowerSpectrum residual =
                PowerSpectrum.of(wave.residual(), wave.simulated().time(), span);
        double all = Double.POSITIVE_INFINITY;
        double inBand = spectrum.share(residual.energy(solution.band()) - spectrum.noiseEnergy(solution.band()));
        double overall = spectrum.share(residual.energy(all) - spectrum.noiseEnergy(all));
        double misfit = spectrum.share(residual.energy(all));
        if (!Double.isFinite(misfit)) {
            return failed(DataMisfit.FAILED);
        }
        double slack = DataMisfit.NOISE_UNCERTAINTY * spectrum.noiseLevel();
        boolean fits = inBand <= Math.hypot(DataMisfit.IN_BAND, slack) && overall <= Math.hypot(OVERALL, slack);
        boolean isSensitive = fits
                && misfit > 0
                && Math.abs(Math.log(wave.gain(source, medium.backgroundSpeed()))) > Math.log(LARGE_GAIN);
        return new SimulationCheck(
                new DataMisfit(misfit, overall, 0, fits),
                isSensitive ? Optional.of(new Resampling(source, wave.resampled())) : Optional.empty());
    }

    /** Returns the data with resampled noise, if the sensitivity to noise must be tested. */
    public Optional<CauchyData> resampledData() {
        return resampling.map(Resampling::data);
    }

    /** Returns the outcome if there are no {@link #resampledData}. */
    public DataMisfit misfit() {
        return misfit;
    }

    /** Returns the outcome, given the reconstruction of the {@link #resampledData} with the same settings. */
    public DataMisfit misfit(ScalarField resampledPressure) {
        Image source = resampling.orElseThrow().source();
        double spread = Image.sampling(resampledPressure, source.grid()).relativeError(source);
        return new DataMisfit(misfit.misfit(), Math.hypot(misfit.excess(), spread), spread, spread <= LARGEST_SPREAD);
    }
}
