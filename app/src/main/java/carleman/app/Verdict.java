package carleman.app;

import carleman.forward.BlowUpException;
import carleman.forward.Box;
import carleman.forward.CauchyData;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Medium;
import carleman.forward.Simulation;
import carleman.forward.TimeAxis;
import carleman.reduction.internal.PowerSpectrum;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Whether a solution explains the data.
 *
 * @param misfit relative, in L², noise included
 * @param excess the part of the misfit that noise does not explain
 */
record Verdict(double misfit, double excess, boolean trusted) {
    /**
     * The excess that is accepted within the resolved band. A wave's norm on the boundary is about that of its source, so
     * this is roughly the error in p that can pass.
     */
    private static final double IN_BAND = 0.03;

    /** The excess that is accepted over all frequencies: what lies above the band is missing from p too. */
    private static final double OVERALL = 0.06;

    private static final Verdict HOPELESS = new Verdict(Double.NaN, Double.POSITIVE_INFINITY, false);

    /** Judges by the minimiser alone. That suffices for a linear problem, which has no other. */
    static Verdict ofMinimiser(Pipeline.Solution solution, PowerSpectrum spectrum) {
        double misfit = solution.neumannMisfit();
        return new Verdict(
                misfit,
                Math.max(0, misfit - spectrum.noiseLevel()),
                solution.minimised() && solution.convergence().settled());
    }

    /** Simulates the wave of the result and compares it with the data, since a converged iteration can be wrong. */
    static Verdict bySimulation(Pipeline.Solution solution, CauchyData data, Medium medium, PowerSpectrum spectrum) {
        Box box = data.sensors().box();
        double span = Plan.span(box, medium);
        TimeAxis time = data.time().until(span);
        Grid grid = Grid.withSpacing(box, Math.PI * medium.backgroundSpeed() / (1.1 * solution.band()));
        CauchyData simulated;
        try {
            simulated = Simulation.of(Image.sampling(solution.pressure(), grid), medium)
                    .cauchyData(data.sensors(), time);
        } catch (BlowUpException e) {
            return HOPELESS;
        }
        List<double[]> differences = new ArrayList<>();
        for (int side = 0; side < data.sides(); side++) {
            double[] difference = simulated.dirichlet(side);
            double[] measured = data.dirichlet(side);
            Arrays.setAll(
                    difference,
                    i -> difference[i]
                            - measured[i / time.samples() * data.time().samples() + i % time.samples()]);
            differences.add(difference);
        }
        PowerSpectrum residual = PowerSpectrum.of(differences, time, span);
        double all = Double.POSITIVE_INFINITY;
        double inBand = spectrum.share(residual.energy(solution.band()) - spectrum.noiseEnergy(solution.band()));
        double overall = spectrum.share(residual.energy(all) - spectrum.noiseEnergy(all));
        double misfit = spectrum.share(residual.energy(all));
        if (!Double.isFinite(misfit)) {
            return HOPELESS;
        }
        // The noise is known to a few per cent of its energy only.
        double slack = 0.2 * spectrum.noiseLevel();
        return new Verdict(
                misfit, overall, inBand <= Math.hypot(IN_BAND, slack) && overall <= Math.hypot(OVERALL, slack));
    }
}
