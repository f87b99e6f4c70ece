package carleman.imaging.internal;

import carleman.forward.BlowUpException;
import carleman.forward.Box;
import carleman.forward.Image;
import carleman.forward.Measurement;
import carleman.forward.Medium;
import carleman.forward.ScalarField;
import carleman.forward.Simulation;
import carleman.reduction.internal.ResolutionPlan;
import carleman.reduction.internal.sensors.PartialData;
import carleman.reduction.internal.traces.NoiseBootstrap;
import carleman.reduction.internal.traces.PowerSpectrum;
import java.util.Optional;
import java.util.function.DoubleSupplier;

/**
 * Checks a nonlinear reconstruction by simulating its wave and comparing that with the data. This is needed because the
 * iteration can converge to a wrong fixed point.
 *
 * <p>The simulation is in free space. If it misses measured Cauchy data by far, a wall may have reflected the wave. The
 * solution is then tested against the equation inside the domain alone.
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
    static final double LARGEST_SPREAD = 0.04;

    /**
     * A wall is assumed only if the wave inside the domain leaves less than this fraction of the misfit in free space. For
     * a wrong solution the two misfits are alike.
     */
    private static final double LEFT_INSIDE = 0.25;

    /**
     * Errors stay inside and add up, so that misfit is larger than in free space. At hard and soft walls it was 3 to 10 times
     * the error of p, and up to 3.6 times the noise within the band. These are its limit, and its allowance for noise.
     */
    private static final double INSIDE = 0.1;

    private static final double NOISE_INSIDE = 4;

    private record Resampling(Image source, Measurement data) {}

    private final DataMisfit misfit;
    private final Optional<Resampling> resampling;

    private SimulationCheck(DataMisfit misfit, Optional<Resampling> resampling) {
        this.misfit = misfit;
        this.resampling = resampling;
    }

    private static SimulationCheck failed(DataMisfit misfit) {
        return new SimulationCheck(misfit, Optional.empty());
    }

    /**
     * Simulates the wave of a solution.
     *
     * @param inside computes the misfit of the wave inside the domain, or gives NaN if there can be no wall
     */
    public static SimulationCheck of(
            CarlemanSolution solution, Measurement data, ResolutionPlan plan, DoubleSupplier inside) {
        Medium medium = plan.observation().medium();
        PowerSpectrum spectrum = plan.spectrum();
        // Simulating from an iterate that is far from a fixed point might be very slow.
        if (!solution.isNearFixedPoint()) {
            return failed(new DataMisfit(Double.NaN, 1 + solution.leastChange(), 0, false));
        }
        Box box = plan.observation().box();
        Image source = Image.sampling(solution.pressure(), solution.grid(box, medium));
        double span = plan.observation().span();
        Resimulation wave;
        try {
            wave = new Resimulation(
                    data,
                    PartialData.simulate(
                            Simulation.of(source, medium),
                            data,
                            box,
                            data.time().until(span)));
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
        Optional<DataMisfit> atWall = fits ? Optional.empty() : atWall(solution, spectrum, overall, inside);
        boolean isSensitive = (fits || atWall.isPresent())
                && misfit > 0
                && Math.abs(Math.log(wave.gain(source, medium.backgroundSpeed()))) > Math.log(LARGE_GAIN);
        return new SimulationCheck(
                atWall.orElse(new DataMisfit(misfit, overall, 0, fits)),
                isSensitive
                        ? Optional.of(new Resampling(source, fits ? wave.resampled() : NoiseBootstrap.addedTo(data, 1)))
                        : Optional.empty());
    }

    /** Returns the misfit inside the domain, if it is small and explains the data far better than free space does. */
    private static Optional<DataMisfit> atWall(
            CarlemanSolution solution, PowerSpectrum spectrum, double inFreeSpace, DoubleSupplier inside) {
        double noise = NOISE_INSIDE * spectrum.share(spectrum.noiseEnergy(solution.band()));
        double limit = Math.min(LEFT_INSIDE * inFreeSpace, Math.hypot(INSIDE, noise));
        if (spectrum.signalAbove(solution.band()) > OVERALL) {
            return Optional.empty();
        }
        double misfit = inside.getAsDouble();

        return misfit <= limit
                ? Optional.of(new DataMisfit(misfit, Math.max(0, misfit - noise), 0, true))
                : Optional.empty();
    }

    /** Returns the data with resampled noise, if the sensitivity to noise must be tested. */
    public Optional<Measurement> resampledData() {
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
