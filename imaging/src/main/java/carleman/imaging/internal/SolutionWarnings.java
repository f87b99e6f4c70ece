package carleman.imaging.internal;

import carleman.forward.Medium;
import carleman.imaging.check.Finding;
import carleman.solver.Convergence;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Warnings about a solution of the Carleman method that has not converged or does not fit its data. */
final class SolutionWarnings {
    /**
     * The misfit of a linear run, beyond its noise, above which a warning is given. It is twice the error of a good
     * reconstruction.
     */
    private static final double LARGE_MISFIT = 0.04;

    /**
     * The misfit above which the Dirichlet and the Neumann data are too inconsistent for the image to be trusted. It is
     * half of the misfit of a blank image.
     */
    static final double RUINOUS_MISFIT = 0.5;

    /**
     * The change by a weight from which the image is not trusted. It is the error at which a timing error ruins one.
     */
    private static final double RUINOUS_CHANGE = 0.25;

    private SolutionWarnings() {}

    /** @param blamesNeumann whether a large misfit should be reported, because no other cause has been found */
    static List<Finding> of(ReconstructionInfo.FromCauchyData info, Medium medium, boolean blamesNeumann) {
        DataMisfit dataMisfit = info.dataMisfit();
        if (medium.isLinear() && Double.isNaN(dataMisfit.misfit())) {
            return List.of(Finding.of(
                            "not_converged",
                            "The arithmetic overflowed. Check the sizes of rho, epsilon and the Neumann data.")
                    .ruining(true));
        }
        List<Finding> findings = new ArrayList<>();
        // A diverged iterate also makes the conjugate gradients fail, but they are then not the cause.
        if (!info.candidate().minimised() && info.candidate().convergence().status() != Convergence.Status.DIVERGED) {
            findings.add(Finding.of(
                            "not_converged",
                            "The conjugate gradients did not converge. Lower the weight's lambda or the degree, or smooth the sound speed.")
                    .ruining(medium.isLinear()));
        }
        if (medium.isLinear()) {

            if (dataMisfit.spread() > LARGE_MISFIT) {
                findings.add(Finding.of(
                                "settings",
                                String.format(
                                        Locale.ROOT,
                                        "The weight has amplified the errors of the data: the image differs by %.0f %% from that under a flat weight. A linear wave needs none, so remove carleman.weight.",
                                        100 * dataMisfit.spread()))
                        .ruining(dataMisfit.spread() > RUINOUS_CHANGE));
            }
            if (blamesNeumann && dataMisfit.excess() > LARGE_MISFIT) {
                findings.add(Finding.of(
                                "unexplained",
                                String.format(
                                        Locale.ROOT,
                                        "The misfit is large (%.2g): no linear wave in this medium has both this pressure and this normal derivative."
                                                + " Likely causes are a nonlinearity or another term that is missing from the medium, or the unit of the Neumann data.",
                                        dataMisfit.misfit()))
                        .with("misfit", dataMisfit.misfit())
                        .ruining(dataMisfit.excess() > RUINOUS_MISFIT));
            }
        } else if (!dataMisfit.trusted()) {
            findings.add(Finding.of(
                            info.candidate().convergence().settled() ? "unexplained" : "not_converged", failure(info))
                    .ruining(true));
        }
        return findings;
    }

    static Optional<Finding> ofSkippedSimulation(ReconstructionInfo.FromCauchyData info, Medium medium) {
        return medium.isLinear() || info.simulated() || !info.dataMisfit().trusted()
                ? Optional.empty()
                : Optional.of(
                        Finding.of(
                                "unchecked",
                                "The check by simulation is turned off (carleman.verdict), so a wrong fixed point would go unnoticed."));
    }

    private static String failure(ReconstructionInfo.FromCauchyData info) {
        DataMisfit dataMisfit = info.dataMisfit();
        Convergence convergence = info.candidate().convergence();
        if (dataMisfit.spread() > SimulationCheck.LARGEST_SPREAD) {
            return String.format(
                    Locale.ROOT,
                    "The image fits the data, but the nonlinearity amplifies or damps the wave so much that"
                            + " other noise of the same size would change it by %.0f %%. Likely causes: too much noise, or too"
                            + " few sensors, for this nonlinearity.",
                    100 * dataMisfit.spread());
        }
        String how = convergence.settled()
                ? "The iteration converged"
                : convergence.status() == Convergence.Status.DIVERGED
                        ? "The iteration diverged"
                        : "The iteration did not converge";
        String check = !info.simulated() || (Double.isNaN(dataMisfit.misfit()) && !convergence.settled())
                ? ""
                : Double.isNaN(dataMisfit.misfit())
                        ? "; the wave simulated from the result blows up"
                        : String.format(
                                Locale.ROOT,
                                "; the wave simulated from the result differs from the data by %.0f %% (the misfit)",
                                100 * dataMisfit.misfit());
        return how + check + (info.searched() ? ". No steeper weight helped." : ".")
                + " Likely causes: the nonlinearity or the sound speed is not that of the data; the Neumann data have the"
                + " wrong sign or unit; or the nonlinearity is too strong for the contraction"
                + (info.searched()
                        ? "."
                        : " under this weight. With carleman.weight: auto and carleman.remedies: true, steeper ones are tried.");
    }
}
