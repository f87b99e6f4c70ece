package carleman.app;

import carleman.forward.CauchyData;
import carleman.forward.Medium;
import carleman.forward.TimeAxis;
import carleman.numerics.internal.Tensors;
import carleman.reduction.internal.PowerSpectrum;
import carleman.solver.Convergence;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Puts into words what may be wrong with the data or with a result. */
final class Diagnosis {
    /** The misfit of a linear run, beyond its noise, that draws a warning. */
    private static final double LARGE_MISFIT = 0.04;

    private Diagnosis() {}

    /** Looks at the pressure at t = 0, in arrays [trace, time]. */
    static List<String> ofStart(List<double[]> pressure, TimeAxis time, PowerSpectrum spectrum) {
        double initial = 0;
        double energy = 0;
        for (double[] traces : pressure) {
            energy += Tensors.sumOfSquares(traces);
            for (int at = 0; at < traces.length; at += time.samples()) {
                initial += traces[at] * traces[at] * time.samples();
            }
        }
        if (energy == 0) {
            return List.of("The pressure is zero everywhere. Check that the right array was read.");
        }
        return Math.sqrt(initial / energy) <= 0.02 + 2 * spectrum.noiseLevel()
                ? List.of()
                : List.of(
                        "The pressure at the sensors is not zero at t = 0: the source touches the boundary, the traces have an"
                                + " offset, or time zero is wrong. The image is unreliable near the edge. Enlarge the domain.");
    }

    static List<String> ofData(CauchyData data, Plan plan, PowerSpectrum spectrum) {
        List<String> warnings = new ArrayList<>();
        Settings settings = plan.settings();
        double window = settings.window().orElseThrow();
        if (Plan.isTooShort(window, plan.shortest())) {
            warnings.add(format(
                    "The record is too short to determine p: %.3g of it is used, and sound needs %.3g to cross half the"
                            + " diagonal of the domain. Record for longer.",
                    window, plan.shortest()));
        }
        int samples = data.time().samples();
        double outflow = 0;
        double exchange = 0;
        for (int side = 0; side < data.sides(); side++) {
            double[] f = data.dirichlet(side);
            double[] g = data.neumann(side);
            // A few hundred traces tell the direction of the flow.
            for (int at = 0; at < f.length; at += samples * (f.length / samples / 50 | 1)) {
                for (int i = at + 1; i < at + samples; i++) {
                    double flux = -(f[i] - f[i - 1]) * (g[i] + g[i - 1]);
                    outflow += flux;
                    exchange += Math.abs(flux);
                }
            }
        }
        if (outflow < -0.3 * exchange) {
            warnings.add(
                    "Energy flows into the domain, not out of it, so the sign of the Neumann data is probably reversed."
                            + " The normal must point outward.");
        }
        double lost = spectrum.signalAbove(plan.band());
        if (lost > 0.05) {
            warnings.add(format(
                    "%.0f %% of the signal is finer than degree %d and N = %d resolve, so the image is blurred. Raise the"
                            + " degree and the modes, if the sensors are dense enough.",
                    100 * lost,
                    settings.degree().orElseThrow(),
                    settings.modes().orElseThrow()));
        }
        if (spectrum.noiseLevel() > 0.25) {
            warnings.add(format(
                    "About %.0f %% of the data's norm is noise, or varies too fast for the sampling. If the data are clean,"
                            + " check that time is their last axis.",
                    100 * spectrum.noiseLevel()));
        }
        return warnings;
    }

    /** Looks at a result. The misfit of a linear run says nothing new unless the view is complete. */
    static List<String> ofResult(Medium medium, Attempt chosen, int attempts, boolean complete) {
        List<String> warnings = new ArrayList<>();
        if (chosen.solution().flattened()) {
            warnings.add(format(
                    "The Carleman weight is too steep to solve with, and was flattened to a ratio of %.0f. Lower lambda.",
                    Pipeline.LARGEST_RATIO));
        }
        if (!chosen.solution().minimised()) {
            warnings.add(
                    "The conjugate gradients did not converge. Lower the weight's lambda or the degree, or smooth the"
                            + " sound speed.");
        }
        if (medium.isLinear()) {
            if (complete && chosen.verdict().excess() > LARGE_MISFIT) {
                warnings.add(format(
                        "The misfit is large (%.2g): no linear wave in this medium explains the data. Likely causes are a"
                                + " missing nonlinearity, a wrong sound speed, time zero, or order or sign of the data.",
                        chosen.misfit()));
            }
        } else if (!chosen.trusted()) {
            warnings.add(failure(chosen, attempts));
        } else if (!chosen.settings().verdict()) {
            warnings.add("The verdict is turned off, so a wrong fixed point would go unnoticed.");
        }
        return warnings;
    }

    private static String failure(Attempt chosen, int attempts) {
        if (chosen.verdict().spread() > Verdict.LARGEST_SPREAD) {
            return format(
                    "Do not trust this image. It fits the data, but the nonlinearity amplifies or damps the wave so much that"
                            + " other noise of the same size would change it by %.0f %%. Likely causes: too much noise, or too"
                            + " few sensors, for this nonlinearity.",
                    100 * chosen.verdict().spread());
        }
        String how = chosen.convergence().settled()
                ? "The iteration converged"
                : chosen.convergence().status() == Convergence.Status.DIVERGED
                        ? "The iteration diverged"
                        : "The iteration did not converge";
        String check = !chosen.settings().verdict()
                        || (Double.isNaN(chosen.misfit())
                                && !chosen.convergence().settled())
                ? ""
                : Double.isNaN(chosen.misfit())
                        ? "; the wave simulated from the result blows up"
                        : format(
                                "; the wave simulated from the result misses the data by %.0f %% (the misfit)",
                                100 * chosen.misfit());
        return "Do not trust this image. " + how + check + (attempts > 1 ? ". No remedy helped." : ".")
                + " Likely causes: the nonlinearity or the sound speed is not that of the data; the Neumann data have the"
                + " wrong sign or unit; or the nonlinearity is too strong for the contraction, which a cutoff may mend.";
    }

    private static String format(String template, Object... values) {
        return String.format(Locale.ROOT, template, values);
    }
}
