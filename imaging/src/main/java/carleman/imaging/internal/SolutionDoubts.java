package carleman.imaging.internal;

import carleman.forward.Medium;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.solver.Convergence;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Puts into words how a solution for Cauchy data fails them. */
final class SolutionDoubts {
    /** The misfit of a linear run, beyond its noise, that draws a warning. */
    private static final double LARGE_MISFIT = 0.04;

    private SolutionDoubts() {}

    static List<String> of(Claim.FromCauchyData claim, Medium medium, SensorLayout layout) {
        Agreement agreement = claim.agreement();
        if (medium.isLinear() && Double.isNaN(agreement.misfit())) {
            return List.of(
                    "Do not trust this image. The arithmetic overflowed. Check the sizes of rho, epsilon and the Neumann data.");
        }
        List<String> warnings = new ArrayList<>();
        // An iterate that is not finite fails its minimisation too, but that is not the cause.
        if (!claim.candidate().minimised() && claim.candidate().convergence().status() != Convergence.Status.DIVERGED) {
            warnings.add(
                    "The conjugate gradients did not converge. Lower the weight's lambda or the degree, or smooth the"
                            + " sound speed.");
        }
        if (medium.isLinear()) {
            // With zeros in a gap the Cauchy data are no wave's, and the misfit says nothing new.
            if ((layout.isClosed() || claim.view().filling().isPresent()) && agreement.excess() > LARGE_MISFIT) {
                warnings.add(String.format(
                        Locale.ROOT,
                        "The misfit is large (%.2g): no linear wave in this medium explains the data. Likely causes are a"
                                + " missing nonlinearity, a wrong sound speed, time zero, or order or sign of the data. A measured scan's"
                                + " misfit is often this large even so.",
                        agreement.misfit()));
            }
        } else if (!agreement.trusted()) {
            warnings.add(failure(claim));
        } else if (!claim.simulated()) {
            warnings.add("The verdict is turned off, so a wrong fixed point would go unnoticed.");
        }
        return warnings;
    }

    private static String failure(Claim.FromCauchyData claim) {
        Agreement agreement = claim.agreement();
        Convergence convergence = claim.candidate().convergence();
        if (agreement.spread() > Agreement.LARGEST_SPREAD) {
            return String.format(
                    Locale.ROOT,
                    "Do not trust this image. It fits the data, but the nonlinearity amplifies or damps the wave so much that"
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
        return "Do not trust this image. " + how + check + (claim.attempts() > 1 ? ". No remedy helped." : ".")
                + " Likely causes: the nonlinearity or the sound speed is not that of the data; the Neumann data have the"
                + " wrong sign or unit; or the nonlinearity is too strong for the contraction, which a cutoff may mend.";
    }
}
