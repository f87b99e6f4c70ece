package carleman.app.internal.experiment;

import carleman.app.Result;
import carleman.app.Settings;
import carleman.app.internal.config.Documents;
import carleman.app.internal.job.Findings;
import carleman.app.internal.job.ImageResult;
import carleman.app.internal.job.MethodDetails;
import carleman.app.internal.job.ResultSummary;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.internal.sensors.Frames;
import carleman.imaging.Estimate;
import carleman.imaging.ImagingMethod;
import carleman.imaging.Metrics;
import carleman.imaging.check.Finding;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/** Collects the final image of a frame, its errors, its findings and the settings that were used. */
record FrameSummary(Experiment experiment) {
    /**
     * A 2-D image holds only some of the sources of spherical waves. A misfit below this is attributed to the others,
     * and is not reported. With a third of the sources outside the plane, the random scans leave up to 0.45.
     */
    private static final double OUT_OF_PLANE = 0.5;

    /** The check reports no loss below this fraction of the signal. Filtered noise must not count towards it. */
    private static final double LEAST_LOSS = 0.05;

    ImageResult of(
            PreprocessedFrame input,
            OptionalDouble energy,
            Optional<Image> truth,
            Optional<Image> smoothed,
            MethodChoice choice,
            Estimate estimate,
            double seconds) {
        Image image = experiment.source(estimate, energy);

        List<Finding> findings = Findings.ranked(Stream.of(
                        input.findings().stream(),
                        estimate.findings().stream()
                                .filter(finding -> applies(finding, input))
                                .map(finding -> new Advice(experiment, input).addedTo(finding)),
                        experiment.coarsePixels(input.data()).stream(),
                        choice.findings().stream(),
                        experiment.findings().stream())
                .flatMap(group -> group));
        return new ImageResult(
                image,
                truth,
                experiment.axes(),
                new ResultSummary(
                        estimate.history().size(),
                        estimate.misfit(),
                        estimate.history(),
                        truth.map(known -> Metrics.of(image, known)),
                        experiment.isMeasured()
                                ? Double.NaN
                                : smoothed.or(() -> truth)
                                        .map(image::relativeError)
                                        .orElse(Double.NaN),
                        findings,
                        settings(choice, estimate, energy.isPresent()),
                        Documents.map(experiment.fitted()),
                        estimate instanceof Result result
                                ? MethodDetails.Waves.of(
                                        result, experiment.medium().isLinear(), input.noise())
                                : new MethodDetails.None(),
                        seconds));
    }

    /** Returns the result of a frame that could not be reconstructed. */
    ImageResult ofLeftOut(Finding cause) {
        Grid pixels = experiment.pixels();
        return new ImageResult(
                Image.of(pixels, new double[(int) pixels.size()]),
                Optional.empty(),
                experiment.axes(),
                ResultSummary.ofLeftOut(cause));
    }

    /** The check does not know where a frame came from. This drops the findings that the frame's origin explains. */
    private boolean applies(Finding finding, PreprocessedFrame input) {
        return switch (finding.code()) {
            // The screening has already reported the bad channels of measured traces, under their original numbers.
            case "bad_channels" -> experiment.isMeasured() && Frames.hasNeumann(input.data());
            case "polarity" -> experiment.isMeasured();
            // A zero-phase filter spreads the first arrival back to t = 0, and removing an offset moves a muted start.
            case "early_pressure" ->
                !experiment.config().get("data.band").isPresent()
                        && !experiment.isIntegral()
                        && input.findings().stream()
                                .noneMatch(found -> found.code().equals("offset"));
            // Sources outside the plane look like sources outside the domain.
            case "outside_domain" ->
                !experiment.isIntegral() || experiment.config().get("support").isPresent();
            // The noise was measured before the filters, where it can still be told from the signal.
            case "noise" -> input.loudNoise().isEmpty();
            case "sparse_sensors", "resolution" ->
                !(Documents.number(finding.details().getOrDefault("share", 1.0))
                        <= Math.hypot(input.filteredNoise(), LEAST_LOSS));
            case "unexplained" ->
                finding.ruins()
                        || !(hasUnmendedFault(input)
                                || (experiment.isIntegral()
                                        && Documents.number(finding.details().get("misfit")) < OUT_OF_PLANE));
            default -> true;
        };
    }

    private static boolean hasUnmendedFault(PreprocessedFrame input) {
        return input.findings().stream()
                .filter(finding -> !finding.code().equals("noise"))
                .anyMatch(finding ->
                        !finding.details().getOrDefault("mended", false).equals(true));
    }

    private Map<String, Object> settings(MethodChoice choice, Estimate estimate, boolean perEnergy) {
        ImagingMethod method = choice.method();
        Map<String, Object> settings = Documents.of(
                "method", method.name(), "sound_speed", experiment.medium().backgroundSpeed());
        if (estimate instanceof Result result) {
            Settings used = result.chosen().settings();
            settings.putAll(Documents.of(
                    "degree",
                    used.degree().orElseThrow(),
                    "modes",
                    used.modes().orElseThrow(),
                    "window",
                    used.window().orElseThrow(),
                    "rho",
                    used.rho(),
                    "epsilon",
                    used.epsilon(),
                    "lambda",
                    used.weight().lambda(),
                    "beta",
                    used.weight().beta(),
                    "center",
                    used.weight().center(),
                    "weight_ratio",
                    result.chosen().weightRatio(),
                    "weight",
                    Documents.of(
                            "lambda",
                            used.weightLambda().orElseThrow(),
                            "eta",
                            used.weightEta().orElseThrow())));
            used.clip().stream().filter(Double::isFinite).forEach(clip -> settings.put("clip", clip));
        } else if (!estimate.variant().isEmpty()) {
            settings.put("variant", estimate.variant());
        }
        settings.put(
                ResultSummary.QUANTITY,
                !estimate.isQuantitative()
                        ? ResultSummary.ARBITRARY
                        : experiment.isIntegral() ? ResultSummary.INTEGRAL : "p");
        if (perEnergy) {
            settings.put(ResultSummary.PER_ENERGY, true);
        }
        if (!choice.reason().isEmpty()) {
            settings.put(ResultSummary.REASON, choice.reason());
        }
        return settings;
    }
}
