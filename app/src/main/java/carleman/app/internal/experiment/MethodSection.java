package carleman.app.internal.experiment;

import static carleman.app.internal.experiment.Sections.with;

import carleman.app.CarlemanMethod;
import carleman.app.Settings;
import carleman.app.internal.config.ConfigValue;
import carleman.app.internal.config.Configuration;
import carleman.app.internal.config.Quantity;
import carleman.forward.Box;
import carleman.imaging.Backprojection;
import carleman.imaging.ImagingMethod;
import carleman.imaging.IterativeFit;
import carleman.imaging.TimeReversal;
import carleman.numerics.internal.Tensors;
import carleman.reduction.internal.Scaling;
import java.util.List;

/** Reads the method, with its settings. */
final class MethodSection {
    private MethodSection() {}

    /** Returns the method that is named. The settings of all are read, so that a mistake in any shows at once. */
    static ImagingMethod read(Configuration config, Box domain) {
        List<ImagingMethod> methods = List.of(
                CarlemanMethod.of(carleman(config, domain)),
                TimeReversal.DEFAULT,
                Backprojection.DEFAULT.withEnvelope(
                        config.get("backprojection.envelope").flag(false)),
                iterative(config.get("iterative")));
        List<String> names = methods.stream().map(ImagingMethod::name).toList();
        return methods.get(names.indexOf(config.get("method").word(names.toArray(String[]::new))));
    }

    private static Settings carleman(Configuration config, Box domain) {
        ConfigValue section = config.get("carleman");
        double[] half = new Scaling(domain, domain.halfWidth(), 1).halfWidths();
        Settings s = Settings.DEFAULT.withWeight(Sections.weight(config, Tensors.scaled(-1, half), half));
        s = with(s, section.get("degree"), (t, v) -> t.withDegree(v.integer(4)));
        s = with(s, section.get("modes"), (t, v) -> t.withModes(v.integer(2)));
        s = with(s, section.get("window"), (t, v) -> t.withWindow(v.number(Quantity.TIME)));
        s = with(s, section.get("rho"), (t, v) -> t.withRho(v.number(Quantity.NUMBER)));
        s = with(s, section.get("epsilon"), (t, v) -> t.withEpsilon(v.number(Quantity.NUMBER)));
        s = with(s, section.get("tolerance"), (t, v) -> t.withTolerance(v.number(Quantity.NUMBER)));
        s = with(s, section.get("max_iterations"), (t, v) -> t.withMaxIterations(v.integer(1)));
        s = with(s, section.get("cutoff"), (t, v) -> t.withCutoff(v.number(Quantity.NUMBER)));
        return s.withAcceleration(section.get("acceleration").flag(true))
                .withVerdict(section.get("verdict").flag(true))
                .withRemedies(section.get("remedies").flag(true));
    }

    private static IterativeFit iterative(ConfigValue section) {
        IterativeFit fit =
                IterativeFit.DEFAULT.withNonnegative(section.get("nonnegative").flag(false));
        fit = with(fit, section.get("iterations"), (t, v) -> t.withIterations(v.integer(1)));
        fit = with(fit, section.get("total_variation"), (t, v) -> t.withTotalVariation(v.number(Quantity.NUMBER)));
        return with(fit, section.get("spacing"), (t, v) -> t.withSpacing(v.number(Quantity.LENGTH)));
    }
}
