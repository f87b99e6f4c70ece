package carleman.imaging.internal;

import carleman.forward.Medium;
import carleman.imaging.check.Finding;
import carleman.solver.Convergence;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Puts into words how a solution for Cauchy data fails them. */
final class SolutionWarnings {
    /** The misfit of a linear run, beyond its noise, that draws a warning. */
    private static final double LARGE_MISFIT = 0.04;

    /** That at which the two kinds of data have little to do with each other. */
    static final double RUINOUS_MISFIT = 0.5;

    private SolutionWarnings() {}

    /** @param blamesNeumann whether a large misfit is yet to be accounted for */
    static List<Finding> of(ReconstructionInfo.FromCauchyData claim, Medium medium, boolean blamesNeumann) {
        DataMisfit agreement = claim.agreement();
        if (medium.isLinear() && Double.isNaN(agreement.misfit())) {
            return List.of(Finding.of(
                            "not_converged",
                            "The arithmetic overflowed. Check the sizes of rho, epsilon and the Neumann data.")
                    .ruining(true));
        }
        List<Finding> findings = new ArrayList<>();
        // An iterate that is not finite fails its minimisation too, but that is not the cause.
        if (!claim.candidate().minimised() && claim.candidate().convergence().status() != Convergence.Status.DIVERGED) {
            findings.add(Finding.of(
                            "not_converged",
                            "The conjugate gradients did not converge. Lower the weight's lambda or the degree, or smooth the sound speed.")
                    .ruining(medium.isLinear()));
        }
        if (medium.isLinear()) {

            if (blamesNeumann && agreement.excess() > LARGE_MISFIT) {
                findings.add(Finding.of(
                                "unexplained",
                                String.format(
                                        Locale.ROOT,
                                        "The misfit is large (%.2g): no linear wave in this medium has both this pressure and this normal derivative."
                                                + " Likely causes are a nonlinearity or another term that is missing from the medium, or the unit of the Neumann data.",
                                        agreement.misfit()))
                        .with("misfit", agreement.misfit())
                        .ruining(agreement.excess() > RUINOUS_MISFIT));
            }
        } else if (!agreement.trusted()) {
            findings.add(Finding.of(
                            claim.candidate().convergence().settled() ? "unexplained" : "not_converged", failure(claim))
                    .ruining(true));
        }
        return findings;
    }

    static Optional<Finding> ofSkippedSimulation(ReconstructionInfo.FromCauchyData claim, Medium medium) {
        return medium.isLinear() || claim.simulated() || !claim.agreement().trusted()
                ? Optional.empty()
                : Optional.of(
                        Finding.of(
                                "unchecked",
                                "The check by simulation is turned off (carleman.verdict), so a wrong fixed point would go unnoticed."));
    }

    private static String failure(ReconstructionInfo.FromCauchyData claim) {
        DataMisfit agreement = claim.agreement();
        Convergence convergence = claim.candidate().convergence();
        if (agreement.spread() > SimulationCheck.LARGEST_SPREAD) {
            return String.format(
                    Locale.ROOT,
                    "It fits the data, but the nonlinearity amplifies or damps the wave so much that"
                            + " other noise of the same size would change it by %.0f %%. Likely causes: too much noise, or too"
                            + " few sensors, for this nonlinearity.",
                    100 * agreement.spread());
        }
        String how = convergence.settled()
                ? "The iteration converged"
                : convergence.status() == Convergence.Status.DIVERGED
                        ? "The iteration diverged"
                        : "The iteration did not converge";
        String check = !claim.simulated() || (Double.isNaN(agreement.misfit()) && !convergence.settled())
                ? ""
                : Double.isNaN(agreement.misfit())
                        ? "; the wave simulated from the result blows up"
                        : String.format(
                                Locale.ROOT,
                                "; the wave simulated from the result misses the data by %.0f %% (the misfit)",
                                100 * agreement.misfit());
        return how + check + (claim.attempts() > 1 ? ". No remedy helped." : ".")
                + " Likely causes: the nonlinearity or the sound speed is not that of the data; the Neumann data have the"
                + " wrong sign or unit; or the nonlinearity is too strong for the contraction, which a cutoff may mend.";
    }
}
