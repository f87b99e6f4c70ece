package carleman.app.internal.experiment;

import static carleman.app.internal.experiment.Sections.with;

import carleman.app.CarlemanMethod;
import carleman.app.Recommendation;
import carleman.app.Settings;
import carleman.app.internal.config.ConfigValue;
import carleman.app.internal.config.Configuration;
import carleman.app.internal.config.Quantity;
import carleman.forward.Box;
import carleman.forward.Measurement;
import carleman.forward.Medium;
import carleman.forward.Traces;
import carleman.imaging.Backprojection;
import carleman.imaging.DelayAndSum;
import carleman.imaging.ImagingMethod;
import carleman.imaging.IterativeFit;
import carleman.imaging.TimeReversal;
import carleman.imaging.check.Finding;
import carleman.io.internal.scan.Instrument;
import carleman.numerics.internal.Tensors;
import carleman.reduction.internal.Scaling;
import carleman.reduction.internal.box.BoxDiscretisation;
import carleman.reduction.internal.traces.ArrivalTimes;
import carleman.reduction.internal.traces.ImpulseResponse;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads the methods, with their settings, and chooses among them. */
final class MethodSection {
    /**
     * A warning is given if the impulse response has removed more than this fraction of the signal and is not
     * deconvolved.
     */
    private static final double LARGE_BLUR = 0.05;

    private final Map<String, ImagingMethod> methods = new LinkedHashMap<>();
    private final CarlemanMethod carleman;
    private final String named;
    private final boolean hasWidth;
    private final boolean setsBackprojection;
    private final boolean setsCarleman;

    /** Whether the medium is defined only inside the domain, because no support is stated. */
    private final boolean endsAtDomain;

    /** The impulse response, if its amplitude blurs the traces and is not deconvolved. */
    private final ImpulseResponse pulse;

    private final boolean modelsResponse;

    /** Reads the settings of all methods, so that a mistake in any of them is reported at once. */
    MethodSection(Configuration config, Box domain, Optional<Box> support, Instrument instrument) {
        ConfigValue data = config.get("data");
        ImpulseResponse response = instrument.response();
        boolean deconvolved = ConditioningSection.deconvolves(data);
        pulse = (response.isPulse() || instrument.isAmplitude()) && !deconvolved ? response : ImpulseResponse.NONE;
        ConfigValue modelled = config.get("iterative.impulse_response");
        modelsResponse = modelled.flag(pulse.isPresent());
        if (modelsResponse && (deconvolved || !response.isPresent())) {
            throw modelled.error(
                    deconvolved
                            ? "data.deconvolve undoes the same amplitude. Give only one of the two."
                            : "there is nothing to model. Give data.impulse_response.");
        }
        hasWidth = data.get("sensor_width").isPresent();
        setsBackprojection = config.get("backprojection").isPresent()
                && !config.get("iterative").isPresent();
        setsCarleman = config.get("carleman").isPresent();
        endsAtDomain = support.isEmpty() && MediumSection.isBoxed(config);
        Settings settings = carleman(config, domain);
        IterativeFit fit = with(
                iterative(config.get("iterative")),
                data.get("sensor_width"),
                (t, v) -> t.withSensorWidth(v.positive(Quantity.LENGTH)));
        fit = modelsResponse ? fit.withImpulseResponse(response.samples()) : fit;
        carleman = CarlemanMethod.of(support.map(settings::withSupport).orElse(settings));
        Stream.of(
                        carleman,
                        TimeReversal.DEFAULT,
                        backprojection(config.get("backprojection")),
                        support.map(fit::withSupport).orElse(fit))
                .forEach(method -> methods.put(method.name(), method));
        named = config.get("method")
                .word(Stream.concat(Stream.of("auto"), methods.keySet().stream())
                        .toArray(String[]::new));
    }

    CarlemanMethod carleman() {
        return carleman;
    }

    /** Returns the method that the configuration names, or else the recommended one for sources in a box. */
    MethodChoice choose(Measurement frame, Medium medium, Box box) {
        Recommendation best = named.equals("auto") ? best(frame, medium, box) : new Recommendation(named, "");
        ImagingMethod method = Objects.requireNonNull(methods.get(best.method()));
        return new MethodChoice(method, best.reason(), leftOut(method, frame, medium, box));
    }

    /** Overrides the recommendation where the configuration has the settings of another method, or a sensor width. */
    private Recommendation best(Measurement frame, Medium medium, Box box) {
        Recommendation ofFrame = Recommendation.of(frame, medium, box);
        if (setsBackprojection && ofFrame.method().equals("iterative")) {
            return new Recommendation("backprojection", "The configuration has a backprojection section.");
        }
        if (setsCarleman && ofFrame.method().equals("time-reversal")) {
            return new Recommendation("carleman", "The configuration has a carleman section.");
        }
        if (hasWidth && ofFrame.method().equals("carleman") && medium.isLinear() && medium.isHomogeneous()) {
            return new Recommendation("iterative", "No other method models the width of the sensors.");
        }
        return ofFrame;
    }

    private List<Finding> leftOut(ImagingMethod method, Measurement frame, Medium medium, Box box) {
        boolean fits = method instanceof IterativeFit;
        List<Finding> findings = new ArrayList<>();
        if (hasWidth && !fits) {
            findings.add(
                    Finding.of(
                            "not_modelled",
                            method.name()
                                    + " treats the sensors as points, and ignores data.sensor_width. Use method: iterative to model it."));
        }
        double blur = pulse.isPresent() && !(fits && modelsResponse) ? pulse.loss(frame.pressure()) : 0;
        if (blur > LARGE_BLUR) {
            findings.add(Finding.of(
                    "not_modelled",
                    String.format(
                            Locale.ROOT,
                            "The impulse response has removed about %.0f %% of the signal, so the image is blurred. Set data.deconvolve: true to restore it.",
                            100 * blur)));
        }
        if (!medium.isHomogeneous()
                && endsAtDomain
                && frame instanceof Traces traces
                && ArrivalTimes.lead(traces, box, medium.fastestSpeed()) > 0) {
            findings.add(
                    Finding.of(
                            "outside_domain",
                            "There are sources outside the domain, but the medium is known only inside it. Give a support that holds the whole object."));
        }
        return findings;
    }

    private static Backprojection backprojection(ConfigValue section) {
        Backprojection method =
                Backprojection.DEFAULT.withEnvelope(section.get("envelope").flag(false));
        ConfigValue fNumber = section.get("f_number");
        String window =
                section.get("apodisation").word("none", "hann", "hamming").toUpperCase(Locale.ROOT);
        DelayAndSum weights = fNumber.blame(() -> new DelayAndSum(
                fNumber.number(Quantity.NUMBER, 0),
                DelayAndSum.Apodisation.valueOf(window),
                section.get("coherence").flag(false)));
        boolean weighted = !weights.equals(DelayAndSum.PLAIN);
        ConfigValue variant = section.get("variant");
        String name = variant.isPresent() || !weighted
                ? variant.word("filtered", "delay-and-sum", "delay-multiply-and-sum")
                : "delay-and-sum";
        if (weighted && name.equals("filtered")) {
            throw variant.error(
                    "f_number, apodisation and coherence belong to delay-and-sum and delay-multiply-and-sum. Choose one of those, or remove them.");
        }
        return switch (name) {
            case "delay-and-sum" -> method.with(weights);
            case "delay-multiply-and-sum" -> method.withMultiplication(weights);
            default -> method;
        };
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
        s = with(
                s,
                section.get("clip"),
                (t, v) -> t.withClip(
                        v.text().equalsIgnoreCase("none") ? Double.POSITIVE_INFINITY : v.number(Quantity.NUMBER)));
        s = with(s, section.get("weight"), (t, v) -> weight(t, v, domain.dimension()));
        return s.withAcceleration(section.get("acceleration").flag(true))
                .withCompletion(section.get("completion").flag(true))
                .withDisc(section.get("disc").flag(true))
                .withVerdict(section.get("verdict").flag(true))
                .withRemedies(section.get("remedies").flag(true));
    }

    private static Settings weight(Settings settings, ConfigValue weight, int dimension) {
        Settings s = settings;
        if (weight.raw() instanceof Map<?, ?>) {
            s = with(s, weight.get("lambda"), (t, v) -> t.withWeightLambda(v.number(Quantity.NUMBER)));
            s = with(s, weight.get("eta"), (t, v) -> t.withWeightEta(v.number(Quantity.NUMBER)));
        } else if (weight.word("auto", "flat").equals("flat")) {
            s = s.withWeightLambda(0);
        }
        if (s.weightLambda().orElse(0) > 0 && !BoxDiscretisation.isFlat(s.weight(), dimension)) {
            throw weight.error(
                    "this cannot be combined with the paper's weight, which carleman.lambda, beta and center set. Remove one of the two.");
        }
        return s;
    }

    private static IterativeFit iterative(ConfigValue section) {
        IterativeFit fit = IterativeFit.DEFAULT
                .withNonnegative(section.get("nonnegative").flag(false))
                .withReweighting(section.get("reweighting").flag(true));
        String model = section.get("model").word("auto", "rays", "waves");
        fit = model.equals("auto") ? fit : fit.withRays(model.equals("rays"));
        fit = with(fit, section.get("iterations"), (t, v) -> t.withIterations(v.integer(1)));
        fit = with(fit, section.get("total_variation"), (t, v) -> t.withTotalVariation(v.number(Quantity.NUMBER)));
        return with(fit, section.get("spacing"), (t, v) -> t.withSpacing(v.number(Quantity.LENGTH)));
    }
}
