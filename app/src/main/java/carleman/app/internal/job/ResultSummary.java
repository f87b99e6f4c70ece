package carleman.app.internal.job;

import carleman.app.internal.config.Documents;
import carleman.imaging.Metrics;
import carleman.imaging.check.Finding;
import carleman.numerics.internal.Units;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * Everything that is reported about one result, apart from its image.
 *
 * @param history the misfit or the change at each iteration
 * @param errors the errors against the truth, if that is known
 * @param simulatedError the relative error against the source as it was simulated, after any smoothing, or else NaN
 * @param settings the settings that were used, under their names in summary.json
 * @param fitted the numbers that were found from the data, by key
 */
public record ResultSummary(
        int iterations,
        double misfit,
        List<Double> history,
        Optional<Metrics> errors,
        double simulatedError,
        List<Finding> findings,
        Map<String, Object> settings,
        Map<String, Object> fitted,
        MethodDetails details,
        double seconds) {
    /** The settings that say what the image holds, and why its method was chosen. */
    public static final String QUANTITY = "quantity";

    public static final String REASON = "reason";

    public static final String SIMULATED_ERROR = "relative_error_simulated";

    /** The setting that says that each image was divided by the energy of its pulse. */
    public static final String PER_ENERGY = "divided_by_energy";

    /** The detail that marks the finding of a frame which could not be reconstructed. */
    public static final String LEFT_OUT = "left_out";

    /** The values of {@link #QUANTITY} other than p. */
    public static final String INTEGRAL = "p integrated across the plane";

    public static final String ARBITRARY = "p at an arbitrary scale";

    /** The noise level of pure noise is estimated as 1, to within about 0.02. */
    private static final double ONLY_NOISE = 0.98;

    /** Returns the summary of a frame that could not be reconstructed. */
    public static ResultSummary ofLeftOut(Finding cause) {
        return new ResultSummary(
                0,
                Double.NaN,
                List.of(),
                Optional.empty(),
                Double.NaN,
                List.of(cause),
                Map.of(),
                Map.of(),
                new MethodDetails.None(),
                0);
    }

    /** Reads the {@link #tree} of a frame that was stored. */
    public static ResultSummary ofStored(Map<String, Object> tree) {
        ToDoubleFunction<String> number = name -> Documents.number(tree.get(name));
        return new ResultSummary(
                (int) number.applyAsDouble("iterations"),
                number.applyAsDouble("misfit"),
                Documents.list(tree.get("history")).stream()
                        .map(Documents::number)
                        .toList(),
                tree.containsKey("relative_error")
                        ? Optional.of(new Metrics(
                                number.applyAsDouble("relative_error"),
                                number.applyAsDouble("linf_error"),
                                number.applyAsDouble("psnr"),
                                number.applyAsDouble("ssim")))
                        : Optional.empty(),
                number.applyAsDouble(SIMULATED_ERROR),
                Documents.list(tree.get("findings")).stream()
                        .map(Findings::ofStored)
                        .toList(),
                Documents.map(tree.get("settings")),
                Documents.map(tree.get("fitted")),
                MethodDetails.ofStored(tree),
                number.applyAsDouble("seconds"));
    }

    /**
     * Returns the summary of the first frame that has an image, but with the worst figures, all findings and the total
     * time of all frames.
     */
    public static ResultSummary ofFrames(List<ResultSummary> frames, List<Integer> numbers) {
        List<ResultSummary> kept =
                frames.stream().filter(ResultSummary::hasImage).toList();
        ResultSummary first = kept.get(0);
        if (frames.size() == 1) {
            return first;
        }

        double error =
                kept.stream().mapToDouble(ResultSummary::relativeError).max().orElseThrow();
        return new ResultSummary(
                frames.stream().mapToInt(ResultSummary::iterations).max().orElseThrow(),
                kept.stream().mapToDouble(ResultSummary::misfit).max().orElseThrow(),
                first.history,
                first.errors.map(own -> new Metrics(error, own.linfError(), own.psnr(), own.ssim())),
                kept.stream().mapToDouble(ResultSummary::simulatedError).max().orElseThrow(),
                Findings.ofFrames(frames.stream().map(ResultSummary::findings).toList(), numbers),
                first.settings,
                first.fitted,
                first.details,
                frames.stream().mapToDouble(ResultSummary::seconds).sum());
    }

    /** Returns the number of frames in words. If only some are untrusted, it says how many. */
    public static String countOf(List<ResultSummary> frames) {
        long untrusted = frames.stream().filter(frame -> !frame.trusted()).count();
        return (untrusted == 0 || untrusted == frames.size() ? "" : untrusted + " of ") + frames.size() + " frames";
    }

    /** Returns the relative L² error, or NaN without a truth. */
    public double relativeError() {
        return errors.map(Metrics::relativeError).orElse(Double.NaN);
    }

    /** Returns whether the frame was reconstructed. Otherwise its image is zero in memory, and NaN in every file. */
    public boolean hasImage() {
        return findings.stream().noneMatch(finding -> finding.details().containsKey(LEFT_OUT));
    }

    /** Returns whether the frame has an image that is more than noise, which it is not if the laser did not fire. */
    public boolean hasSignal() {
        return hasImage()
                && findings.stream()
                        .noneMatch(finding -> finding.code().equals("noise")
                                && Documents.number(finding.details().get("share")) >= ONLY_NOISE);
    }

    /** Returns whether no finding shows the image to be ruined. */
    public boolean trusted() {
        return findings.stream().noneMatch(Finding::ruins);
    }

    /** Returns whether the whole check ran. It did not if the user has turned it, or its simulation, off. */
    public boolean checked() {
        return findings.stream().noneMatch(finding -> finding.code().equals("unchecked"));
    }

    public List<String> warnings() {
        return Findings.messages(findings);
    }

    /** Returns this summary with further findings. */
    public ResultSummary and(List<Finding> more) {
        return new ResultSummary(
                iterations,
                misfit,
                history,
                errors,
                simulatedError,
                Findings.ranked(Stream.concat(findings.stream(), more.stream())),
                settings,
                fitted,
                details,
                seconds);
    }

    /** Returns the error, the misfit and the iterations as a comma-separated phrase. */
    public String figures() {
        StringJoiner figures = new StringJoiner(", ");
        if (relativeError() >= 0) {
            boolean differs =
                    simulatedError >= 0 && !Units.text(simulatedError, 2).equals(Units.text(relativeError(), 2));
            figures.add("relative error " + Units.text(relativeError(), 3)
                    + (differs ? " (" + Units.text(simulatedError, 3) + " against the source as simulated)" : ""));
        }
        if (misfit >= 0) {
            figures.add("misfit " + Units.text(misfit, 3));
        }
        if (iterations > 0) {
            figures.add("iterations " + iterations);
        }
        return figures.toString();
    }

    /** Returns sentences that say which method was chosen and why, or nothing if the user named the method. */
    public Optional<String> choice() {
        return Optional.ofNullable(settings.get(REASON))
                .map(reason -> "Method: " + settings.get("method") + ". " + reason);
    }

    /** Returns "lambda" or "eta" of the weight in space and time, or NaN if the method has none. */
    public double weight(String parameter) {
        return Documents.number(Documents.map(settings.get("weight")).get(parameter));
    }

    /**
     * Returns a sentence that states the weight in space and time and what goes with it, unless that weight is flat.
     */
    public Optional<String> weightChoice(Units units) {
        if (!(weight("lambda") > 0)) {
            return Optional.empty();
        }
        boolean wasFound =
                details instanceof MethodDetails.Waves waves && !waves.remedy().equals("none");
        return Optional.of("Carleman weight: λ = " + Units.text(weight("lambda"), 3)
                + (wasFound ? ", the least that gave a trusted result" : "") + "; η = " + Units.text(weight("eta"), 3)
                + "; window " + units.time(Documents.number(settings.get("window")))
                + (settings.containsKey("clip")
                        ? "; w clipped at " + Units.text(Documents.number(settings.get("clip")), 3) + " inside G"
                        : "")
                + ".");
    }

    /** Returns the fields as a stored case holds them. */
    public Map<String, Object> tree() {
        Map<String, Object> tree =
                Documents.of("status", trusted() ? "ok" : "untrusted", "iterations", iterations, "misfit", misfit);
        errors.ifPresent(e -> tree.putAll(Documents.of(
                "relative_error", e.relativeError(), "linf_error", e.linfError(), "psnr", e.psnr(), "ssim", e.ssim())));
        if (simulatedError >= 0) {
            tree.put(SIMULATED_ERROR, simulatedError);
        }
        tree.putAll(Documents.of(
                "warnings",
                warnings(),
                "findings",
                findings.stream().map(Findings::tree).toList(),
                "settings",
                settings));
        if (!fitted.isEmpty()) {
            tree.put("fitted", fitted);
        }
        tree.putAll(details.tree());
        if (!history.isEmpty() || !(details instanceof MethodDetails.None)) {
            tree.put("history", history);
        }
        tree.put("seconds", seconds);
        return tree;
    }

    /**
     * Returns the fields of summary.json. The time and the resolution are omitted, because they are written elsewhere.
     */
    public Map<String, Object> summary() {
        Map<String, Object> summary = tree();
        summary.keySet().removeAll(List.of("seconds", "resolved"));
        summary.put("checked", checked());
        return summary;
    }
}
