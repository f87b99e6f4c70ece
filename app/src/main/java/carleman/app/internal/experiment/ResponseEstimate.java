package carleman.app.internal.experiment;

import carleman.app.internal.config.ConfigValue;
import carleman.app.internal.config.Documents;
import carleman.forward.Box;
import carleman.forward.Image;
import carleman.forward.Interval;
import carleman.forward.Medium;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.imaging.Backprojection;
import carleman.imaging.check.Finding;
import carleman.numerics.internal.Tensors;
import carleman.numerics.internal.Units;
import carleman.reduction.internal.views.CrossSpectrum;
import carleman.reduction.internal.views.OppositeViews;
import carleman.reduction.internal.views.SensorPhase;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The phase of the sensors' impulse response, for {@code impulse_response: auto}. It is estimated from one frame and
 * removed from all, so that their images stay comparable.
 *
 * @param phase nothing if the data do not determine it
 * @param frequencies the ends of the band in which it is known, in cycles
 */
public record ResponseEstimate(Optional<SensorPhase> phase, Interval frequencies) {

    /** The number of frequencies at which summary.json lists the phase. */
    private static final int LISTED = 32;

    /** Estimates the phase if the configuration asks for that. Any phase that the inputs already remove is ignored. */
    static Optional<ResponseEstimate> of(RunInputs inputs, Medium medium) {
        ConfigValue data = inputs.config().get("data");
        if (!ConditioningSection.estimatesResponse(data)) {
            return Optional.empty();
        }
        Traces traces = inputs.withPhase(Optional.empty())
                .measurement(inputs.reference(), medium.fastestSpeed())
                .pressure();
        SensorLayout layout = SensorLayout.of(traces.sensors());
        if (!layout.surroundsWithOppositeViews()) {
            throw data.get("impulse_response")
                    .error(
                            "the response can be estimated only from opposite views, as on a ring or an arc of over 200°, but the sensors lie on "
                                    + layout.describe() + ". Give the measured response, or remove this key.");
        }
        CrossSpectrum spectrum = new OppositeViews(traces, layout, medium, inputs.scene()).compare(1);
        if (!spectrum.isSignificant(spectrum.groupDelay())) {
            return Optional.of(new ResponseEstimate(Optional.empty(), new Interval(0, 1)));
        }
        SensorPhase whole = SensorPhase.of(spectrum);
        SensorPhase positive = isNegative(whole.removeFrom(traces), medium, inputs.domain()) ? whole.reversed() : whole;
        // A delay that no response can have is left in the traces, so that the check names it.
        boolean isMistimed =
                SensorPhase.exceedsResponse(spectrum, spectrum.groupDelay().height());
        return Optional.of(
                new ResponseEstimate(Optional.of(isMistimed ? positive.withoutDelay() : positive), spectrum.band()));
    }

    /**
     * Opposite views leave the sign open. It is chosen so that the brightest features are positive, as absorbers are.
     */
    private static boolean isNegative(Traces traces, Medium medium, Box domain) {
        Image image = Backprojection.DEFAULT
                .prepare(medium, SensorLayout.usualPixels(domain))
                .withoutCheck()
                .run(traces)
                .image();
        return Arrays.stream(Tensors.scaled(Tensors.normaliser(Tensors.maxAbs(image.values())), image.values()))
                        .map(v -> v * v * v)
                        .sum()
                < 0;
    }

    List<Finding> findings() {
        return phase.isPresent()
                ? List.of()
                : List.of(Finding.of(
                                "doubtful_fit",
                                "The impulse response could not be estimated, because opposite views agree at no frequency. The traces were used as they are. Check the sensors and the timing.")
                        .with("key", "data.impulse_response"));
    }

    /** Returns a line of text on what was removed. */
    public String describe(Units units) {
        return phase.map(found -> "Impulse response: its phase was estimated up to "
                        + units.frequency(Units.rounded(frequencies.high(), 2)) + " and removed, with a delay of "
                        + units.time(found.delay(), 2) + ". Its amplitude is left in.\n")
                .orElse("");
    }

    /** Returns the phase as summary.json holds it. */
    public Map<String, Object> tree() {
        List<Double> listed = IntStream.range(0, LISTED)
                .mapToObj(i -> frequencies.low() + frequencies.length() * i / (LISTED - 1))
                .toList();
        return phase.map(found -> Documents.of(
                        "delay",
                        found.delay(),
                        "frequencies",
                        listed,
                        "phases",
                        listed.stream().map(f -> found.at(2 * Math.PI * f)).toList()))
                .orElse(Map.of());
    }
}
