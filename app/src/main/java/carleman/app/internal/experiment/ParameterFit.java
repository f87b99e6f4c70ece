package carleman.app.internal.experiment;

import carleman.app.Progress;
import carleman.app.internal.config.Configuration;
import carleman.app.internal.config.Documents;
import carleman.app.internal.config.Parameters;
import carleman.app.internal.config.Quantity;
import carleman.app.internal.config.Unknowns;
import carleman.forward.Interval;
import carleman.imaging.BodyFocus;
import carleman.imaging.Calibration;
import carleman.imaging.check.Finding;
import carleman.numerics.internal.Units;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The values of the {@code fit} keys of a configuration, found from its first frame with a clear signal.
 *
 * @param config the configuration with those values filled in
 */
public record ParameterFit(
        Configuration config, Map<Unknowns.Unknown, Calibration.Found> found, List<Finding> findings) {

    /** Fits the unknowns. If there are none, the configuration is returned unchanged. */
    static ParameterFit of(RunInputs inputs, Consumer<Progress> progress) {
        Unknowns unknowns = inputs.unknowns();
        if (unknowns.all().isEmpty()) {
            return new ParameterFit(inputs.config(), Map.of(), List.of());
        }
        FitTrials trials = new FitTrials(inputs, progress);
        List<Calibration.Unknown> sought = unknowns.all().stream()
                .map(unknown -> new Calibration.Unknown(
                        unknown.name(), unknown.range(), isTiming(inputs.config(), unknown.name())))
                .toList();
        Calibration calibration = inputs.config()
                .get("data")
                .blame(() -> Calibration.search(sought, trials::at, inputs.scene(), trials.wholeMisfit()));
        Map<Unknowns.Unknown, Calibration.Found> found = new LinkedHashMap<>();
        IntStream.range(0, unknowns.all().size())
                .forEach(i ->
                        found.put(unknowns.all().get(i), calibration.found().get(i)));
        return new ParameterFit(
                unknowns.with(found.values().stream()
                        .mapToDouble(Calibration.Found::value)
                        .toArray()),
                found,
                calibration.findings());
    }

    /**
     * Returns the unknowns of a configuration. A speed that is {@code auto} becomes one of them, because it depends on
     * the others. If the outline or the map of a body must be found, the speeds are left to {@link BodyFocus} instead.
     */
    static Unknowns unknowns(Configuration given) {
        Unknowns unknowns = new Unknowns(given);
        if (unknowns.all().isEmpty()) {
            return unknowns;
        }
        if (given.get("simulate").isPresent()) {
            throw given.error(
                    unknowns.all().get(0).name(),
                    "a simulation needs a value. Give it, run `carleman simulate`, and fit it to those data.");
        }
        Map<String, Object> changes = new LinkedHashMap<>();
        boolean mapped = BodySection.isMapped(given);
        boolean outlined = !mapped && !BodySection.unknown(given).contains("medium.body.outline");
        for (Unknowns.Unknown unknown : unknowns.all()) {
            String name = unknown.name();
            if (name.startsWith("parameters.") && !isUsed(given, name, "medium", "data")) {
                throw given.error(
                        name,
                        "no formula of the medium or the data uses this, so the data cannot determine it. Use it, or remove it.");
            }
            if (!outlined && !name.equals(SoundSpeeds.BATH) && !name.equals(SoundSpeeds.BODY)) {
                throw given.error(
                        mapped ? SoundSpeeds.BODY : "medium.body.outline",
                        "this cannot be found while " + name + " is unknown. "
                                + (mapped ? "Fit" : "Give an outline, or fit") + " that without the body first.");
            }
            if (!outlined) {
                changes.put(name, "auto");
                changes.put(
                        name + "_range",
                        List.of(
                                unknown.text(unknown.range().low()),
                                unknown.text(unknown.range().high())));
            }
        }
        for (String key : outlined ? SoundSpeeds.unknown(given) : List.<String>of()) {
            Interval range = SoundSpeeds.range(given, key, 1);
            changes.put(key, Map.of("fit", List.of(String.valueOf(range.low()), String.valueOf(range.high()))));
            changes.put(key + "_range", "null");
        }
        return changes.isEmpty() ? unknowns : new Unknowns(given.with(changes));
    }

    private static boolean isUsed(Configuration config, String key, String... paths) {
        return Arrays.stream(paths)
                .flatMap(path -> config.get(path).optional().stream())
                .anyMatch(setting -> Parameters.uses(setting.raw(), key.substring(key.indexOf('.') + 1)));
    }

    /** Returns whether an unknown changes the frame itself, as the radius does, and not only the medium. */
    static boolean isOfData(Configuration config, String name) {
        return name.startsWith("data.") || (name.startsWith("parameters.") && isUsed(config, name, "data"));
    }

    private static boolean isTiming(Configuration config, String name) {
        return isOfData(config, name)
                || name.endsWith(".sound_speed")
                || (name.startsWith("parameters.") && isUsed(config, name, SoundSpeeds.BATH, SoundSpeeds.BODY));
    }

    /** Returns each value by its key, in SI units, as the configuration now states it. */
    public Map<String, Double> values() {
        Map<String, Double> values = new LinkedHashMap<>();
        found.forEach((unknown, fit) ->
                values.put(unknown.name(), Quantity.of(unknown.text(1)).parse(unknown.text(fit.value()))));
        return values;
    }

    /** Returns the uncertainty and the misfit curve of each unknown, as summary.json holds them. */
    public Map<String, Object> tree() {
        Map<String, Object> tree = new LinkedHashMap<>();
        found.forEach((unknown, fit) -> tree.put(
                unknown.name(),
                Documents.of(
                        "uncertainty",
                        fit.uncertainty(),
                        "tried",
                        List.copyOf(fit.curve().keySet()),
                        "misfits",
                        List.copyOf(fit.curve().values()))));
        return tree;
    }

    /** Returns one line of text for each fitted value. */
    public String describe() {
        return found.entrySet().stream()
                .map(entry -> {
                    Unknowns.Unknown unknown = entry.getKey();
                    return "Fitted " + unknown.name() + ": "
                            + Units.text(entry.getValue().value() / unknown.scale(), Unknowns.DIGITS.getPrecision())
                            + " ± "
                            + (Units.text(entry.getValue().uncertainty() / unknown.scale(), 2) + " " + unknown.unit())
                                    .strip()
                            + "\n";
                })
                .collect(Collectors.joining());
    }
}
