package carleman.app.internal.experiment;

import carleman.app.internal.config.ConfigValue;
import carleman.app.internal.config.Configuration;
import carleman.app.internal.config.Documents;
import carleman.app.internal.config.Quantity;
import carleman.forward.internal.sensors.Frames;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.imaging.check.Finding;
import carleman.numerics.internal.Units;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Adds to a finding of the check the lines that correct it. The check sees only traces, and does not know which keys
 * describe them or what those already say.
 */
record Advice(Experiment experiment, PreprocessedFrame input) {

    private static final String AUTO_RESPONSE = "data.impulse_response: auto";

    /** Returns a finding with its advice, if it has any. The detail {@code advice} lists the lines. */
    Finding addedTo(Finding finding) {
        if (!experiment.isMeasured()) {
            return finding;
        }
        return switch (finding.code()) {
            case "out_of_focus" -> {
                Finding exact = withRateFromStart(finding);
                yield advised(exact, "Set the one that is least certain: %s.", timing(exact), ", or ");
            }
            case "second_speed" -> advised(finding, "To find both speeds, set %s.", twoSpeeds(), " and ");
            case "displaced_views" -> displaced(finding);
            case "propagation" ->
                experiment.instrument().spherical()
                        ? response(new Finding(
                                "impulse_response",
                                "The sensors seem to advance the phase of the waves by 45°, beyond what data.propagation corrects, so edges have halos.",
                                finding.details(),
                                false))
                        : advised(
                                finding,
                                "Set %s. An impulse response can have the same phase, so a wrong pick may pass the check.",
                                List.of("data.propagation: spherical"),
                                "");
            case "impulse_response" -> response(finding);
            default -> finding;
        };
    }

    private static Finding advised(Finding finding, String sentence, List<String> lines, String separator) {
        String text = lines.stream().map(line -> "`" + line + "`").collect(Collectors.joining(separator));
        return new Finding(
                        finding.code(),
                        finding.message() + " " + sentence.replace("%s", text),
                        finding.details(),
                        finding.ruins())
                .with("advice", lines);
    }

    private List<String> twoSpeeds() {
        String body = "medium.body: {outline: auto}";
        return experiment.speeds().fitted().containsKey(SoundSpeeds.BATH)
                ? List.of(body)
                : List.of(SoundSpeeds.BATH + ": auto", body);
    }

    /** The check counts time from the pulse, but another sampling rate changes only the time since the first sample. */
    private Finding withRateFromStart(Finding finding) {
        double start = experiment.instrument().startTime();
        double rate = Documents.number(finding.details().get("sampling_rate"));
        double delay = Documents.number(finding.details().get("delay"));
        double arrival = SensorLayout.distances(
                                        input.data().pressure().sensors(),
                                        experiment.pixels().box().center())
                                .getAverage()
                        / experiment.medium().backgroundSpeed()
                - start;
        if (start == 0 || arrival <= Math.max(0, delay)) {
            return finding;
        }
        double exact = (arrival - delay) / arrival / input.data().time().step();
        Units units = experiment.units();
        return new Finding(
                        finding.code(),
                        finding.message().replace(units.frequency(rate), units.frequency(exact)),
                        finding.details(),
                        finding.ruins())
                .with("sampling_rate", exact);
    }

    private List<String> timing(Finding finding) {
        Configuration config = experiment.config();
        Units units = experiment.units();
        ToDoubleFunction<String> detail =
                name -> Documents.number(finding.details().get(name));
        List<String> lines = new ArrayList<>();
        if (experiment.medium().isUniform()) {
            lines.add("medium.sound_speed: " + units.speed(detail.applyAsDouble("sound_speed"), 5));
        }
        if (config.get("data.sensors")
                        .optional()
                        .map(ConfigValue::raw)
                        .map(Documents::map)
                        .filter(map -> map.containsKey("ring"))
                        .isPresent()
                && finding.details().containsKey("radius")) {
            lines.add("data.sensors.ring.radius: " + units.length(detail.applyAsDouble("radius")));
        }
        double rate = detail.applyAsDouble("sampling_rate");
        if (config.get("data.duration").isPresent()) {
            double duration = config.get("data.duration").number(Quantity.TIME);
            lines.add("data.duration: "
                    + units.time(duration / (rate * input.data().time().step()), 4));
        } else {
            lines.add("data.sampling_rate: " + units.frequency(rate));
        }
        if (!Frames.hasNeumann(input.data())) {
            lines.add("data.start_time: "
                    + units.time(experiment.instrument().startTime() + detail.applyAsDouble("delay"), 4));
        }
        return lines;
    }

    private Finding response(Finding finding) {
        if (ConditioningSection.estimatesResponse(experiment.config().get("data"))) {
            return new Finding(
                    finding.code(),
                    finding.message()
                            + " The phase that was estimated from another frame does not suit this one. Run it alone, by naming it in data.frames.",
                    finding.details(),
                    finding.ruins());
        }
        boolean mayBeSpherical =
                experiment.pixels().dimension() == 2 && !experiment.instrument().spherical();
        return advised(
                finding,
                (experiment.instrument().response().isPresent()
                                ? "The stated response does not remove it. Check its time zero and its sampling rate, or set %s."
                                : "Give the measured response, or set %s.")
                        + (mayBeSpherical ? " If the waves spread in 3-D, state that too, in data.propagation." : ""),
                List.of(AUTO_RESPONSE),
                "");
    }

    /** Names the views by their numbers in the file, since the check did not see the channels that were left out. */
    private Finding displaced(Finding finding) {
        int[] rows = input.channels().rows();
        List<?> named = Documents.list(finding.details().get("channels"));
        List<Integer> channels = IntStream.range(0, rows.length)
                .filter(channel -> named.contains(rows[channel]))
                .boxed()
                .toList();
        int first = channels.get(0);
        int last = channels.get(channels.size() - 1);
        Set<Integer> dead = DataSection.deadChannels(experiment.config().get("data"));
        return advised(
                finding.with("channels", channels),
                (last - first < channels.size()
                                ? "They are the channels " + first + " to " + last + ", counted from 0. "
                                : "")
                        + "Correct their positions in data.sensors, or leave them out with %s.",
                List.of("data.dead_channels: "
                        + Stream.concat(dead.stream(), channels.stream())
                                .sorted()
                                .toList()),
                "");
    }
}
