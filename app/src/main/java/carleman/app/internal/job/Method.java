package carleman.app.internal.job;

import static carleman.app.internal.scan.CommonSettings.with;

import carleman.app.Attempt;
import carleman.app.Progress;
import carleman.app.Reconstruction;
import carleman.app.Result;
import carleman.app.Series;
import carleman.app.Settings;
import carleman.app.internal.config.BadInput;
import carleman.app.internal.config.Configuration;
import carleman.app.internal.config.Documents;
import carleman.app.internal.config.Quantity;
import carleman.app.internal.config.Setting;
import carleman.app.internal.rivals.Backprojection;
import carleman.app.internal.rivals.Coverage;
import carleman.app.internal.rivals.ModelFit;
import carleman.app.internal.rivals.TimeReversal;
import carleman.app.internal.scan.CommonSettings;
import carleman.app.internal.scan.Measurement;
import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Medium;
import carleman.forward.Traces;
import carleman.numerics.internal.Memory;
import carleman.reduction.internal.Scaling;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;

/** The method that a configuration names, set up for the frames of one experiment. It never sees the truth. */
public final class Method {
    private final Configuration config;
    private final Medium medium;
    private final Grid pixels;
    private final Consumer<Progress> progress;
    private final String name;
    private final Series series;

    public Method(Configuration config, Medium medium, Grid pixels, Consumer<Progress> progress) {
        this.config = config;
        this.medium = medium;
        this.pixels = pixels;
        this.progress = progress;
        name = name(config);
        series = Reconstruction.of(medium, pixels)
                .with(settings(config, pixels.box()))
                .reportingTo(progress)
                .series();
    }

    /** Reads the settings, so that a mistake in them shows before any simulation. */
    public static void check(Configuration config) {
        name(config);
        fit(config);
        config.get("backprojection.envelope").flag(false);
        if (config.get("domain").isPresent()) {
            settings(config, CommonSettings.domain(config));
        }
    }

    static String name(Configuration config) {
        return config.get("method").word("carleman", "time-reversal", "backprojection", "iterative");
    }

    private static Settings settings(Configuration config, Box domain) {
        Setting section = config.get("carleman");
        double[] half = new Scaling(domain, domain.halfWidth(), 1).halfWidths();
        Settings s = Settings.DEFAULT.withWeight(
                CommonSettings.weight(config, Arrays.stream(half).map(h -> -h).toArray(), half));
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

    private static ModelFit fit(Configuration config) {
        Setting section = config.get("iterative");
        double variation = section.get("total_variation").number(Quantity.NUMBER, 0);
        if (variation < 0) {
            throw section.get("total_variation").error("must not be negative.");
        }
        return new ModelFit(
                section.get("iterations").integer(1, 60),
                section.get("nonnegative").flag(false),
                variation);
    }

    /** Reconstructs one frame. Its facts include the seconds that this took. */
    public Outcome reconstruct(Measurement data) {
        long start = System.nanoTime();
        try {
            Outcome outcome = name.equals("carleman")
                    ? carleman(data)
                    : config.get("method").blame(() -> rival(data.pressure()));
            outcome.facts().put("seconds", (System.nanoTime() - start) / 1e9);
            return outcome;
        } catch (Memory.Exceeded e) {
            throw config.error("carleman.degree", BadInput.messageOf(e));
        } catch (BadInput located) {
            throw located;
        } catch (IllegalArgumentException e) {
            throw config.error(config.get("data").isPresent() ? "data" : "simulate", BadInput.messageOf(e));
        }
    }

    private Outcome carleman(Measurement data) {
        Result result =
                data instanceof Measurement.Cauchy cauchy ? series.run(cauchy.data()) : series.run(data.pressure());
        Attempt chosen = result.chosen();
        Map<String, Object> settings = describe(chosen.settings());
        settings.put("weight_ratio", chosen.weightRatio());
        List<Map<String, Object>> attempts = result.attempts().stream()
                .map(attempt -> Documents.of(
                        "remedy", attempt.remedy().isEmpty() ? "none" : attempt.remedy(),
                        "iteration", attempt.convergence().status().name().toLowerCase(Locale.ROOT),
                        "iterations", attempt.convergence().iterations(),
                        "linear_steps", attempt.linearSteps(),
                        "misfit", attempt.misfit(),
                        "trusted", attempt.trusted()))
                .toList();
        // The first attempt's resolution is what reproduces the run, its remedies included.
        Settings first = result.attempts().get(0).settings();
        return Outcome.of(
                result.image(),
                result.trusted(),
                chosen.convergence().iterations(),
                chosen.misfit(),
                result.warnings(),
                "noise_level",
                result.noiseLevel(),
                "remedy",
                chosen.remedy().isEmpty() || !result.trusted() ? "none" : chosen.remedy(),
                "settings",
                settings,
                "attempts",
                attempts,
                "history",
                chosen.convergence().changes(),
                "resolved",
                Documents.of(
                        "carleman.degree", first.degree().orElseThrow(),
                        "carleman.modes", first.modes().orElseThrow(),
                        "carleman.window", first.window().orElseThrow()));
    }

    private static Map<String, Object> describe(Settings settings) {
        return Documents.of(
                "degree", settings.degree().orElseThrow(),
                "modes", settings.modes().orElseThrow(),
                "window", settings.window().orElseThrow(),
                "rho", settings.rho(),
                "epsilon", settings.epsilon(),
                "lambda", settings.weight().lambda(),
                "beta", settings.weight().beta(),
                "center", settings.weight().center());
    }

    private Outcome rival(Traces traces) {
        List<String> warnings = new ArrayList<>();
        if (!medium.isLinear()) {
            warnings.add(
                    name + " is a linear method, and ignores the nonlinearity G. Use method: carleman to invert it.");
        }
        warnings.addAll(Coverage.warnings(traces, pixels.box(), medium));
        DoubleConsumer done = fraction -> progress.accept(new Progress("Running " + name, fraction));
        if (name.equals("time-reversal")) {
            return Outcome.of(TimeReversal.reconstruct(traces, medium, pixels, done), true, 0, Double.NaN, warnings);
        }
        if (name.equals("iterative")) {
            ModelFit.Fit fit = fit(config).reconstruct(traces, medium, pixels, done);
            List<Double> misfits = fit.misfits();
            return Outcome.of(
                    fit.image(),
                    true,
                    misfits.size(),
                    misfits.isEmpty() ? 1 : misfits.get(misfits.size() - 1),
                    warnings,
                    "history",
                    misfits);
        }
        done.accept(0);
        Backprojection backprojection = new Backprojection(traces);
        if (!medium.isUniform()) {
            warnings.add("backprojection ignores the variation of the sound speed, and uses that of the background.");
        }
        Image image = backprojection.image(
                pixels,
                medium.backgroundSpeed(),
                config.get("backprojection.envelope").flag(false));
        return Outcome.of(
                image,
                true,
                0,
                Double.NaN,
                warnings,
                "settings",
                Documents.of("variant", backprojection.isFiltered() ? "filtered" : "delay-and-sum"));
    }
}
