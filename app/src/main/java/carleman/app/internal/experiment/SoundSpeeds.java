package carleman.app.internal.experiment;

import carleman.app.Progress;
import carleman.app.internal.config.Configuration;
import carleman.app.internal.config.Documents;
import carleman.app.internal.config.Unknowns;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Interval;
import carleman.forward.Measurement;
import carleman.forward.Medium;
import carleman.forward.Property;
import carleman.forward.ScalarField;
import carleman.imaging.Autofocus;
import carleman.imaging.BodyFocus;
import carleman.imaging.SpeedMap;
import carleman.io.internal.NdArray;
import carleman.io.internal.scan.StoredScan;
import carleman.numerics.internal.Units;
import java.math.BigDecimal;
import java.util.AbstractList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.stream.Stream;

/**
 * The sound speeds of a run, whether stated or found from its data.
 *
 * @param medium the medium of the file, or a uniform one, with these speeds
 * @param share a field that is 1 inside the body and 0 in the bath, if there is a body
 * @param fitted the speeds that were found, by key
 */
public record SoundSpeeds(
        Medium medium,
        Optional<ScalarField> share,
        Optional<Autofocus> focus,
        Optional<BodyFocus> bodyFocus,
        Optional<SpeedMap> map,
        Map<String, Double> fitted) {
    static final String BATH = "medium.sound_speed";
    static final String BODY = "medium.body.sound_speed";

    private static final String SPEED_ARRAY = "sound_speed";
    private static final String UNCERTAINTY_ARRAY = "sound_speed_uncertainty";

    /**
     * The default search ranges in m/s. A bath ranges from cold heavy water to warm water, and a body from fat to skin.
     */
    private static final Interval BATHS = new Interval(1400, 1600);

    private static final Interval BODIES = new Interval(1400, 1700);

    /** Returns the keys of the speeds and the outline that must be found from the data. */
    static List<String> unknown(Configuration config) {
        return Stream.concat(
                        Stream.of(BATH).filter(key -> MediumSection.isAuto(config.get(key))),
                        BodySection.unknown(config).stream())
                .toList();
    }

    /** Returns a uniform medium with the stated speed of the bath, or with the middle of its range if it is unknown. */
    static Medium beforeSearch(RunInputs inputs) {
        Configuration config = inputs.config();
        return Medium.uniform(
                MediumSection.isAuto(config.get(BATH))
                        ? range(config, BATH, 1).center()
                        : MediumSection.stated(
                                        config, inputs.scene(), inputs.scan().flatMap(StoredScan::medium))
                                .backgroundSpeed());
    }

    static SoundSpeeds of(RunInputs inputs, Consumer<Progress> progress) {
        Configuration config = inputs.config();
        boolean bathIsKnown = !MediumSection.isAuto(config.get(BATH));
        Medium stated =
                MediumSection.stated(config, inputs.scene(), inputs.scan().flatMap(StoredScan::medium));
        DoubleConsumer done = fraction -> progress.accept(new Progress("Focusing", fraction));
        if (BodySection.isPresent(config)) {
            return withBody(inputs, stated, bathIsKnown, done);
        }
        if (bathIsKnown) {
            return ofStated(stated, Optional.empty());
        }
        Interval range = range(config, BATH, 1);
        Autofocus focus = Autofocus.search(frames(inputs, range.high()), inputs.scene(), range, done);
        double speed = new BigDecimal(focus.speed()).round(Unknowns.DIGITS).doubleValue();
        return new SoundSpeeds(
                stated.withSoundSpeed(Property.uniform(speed)),
                Optional.empty(),
                Optional.of(focus),
                Optional.empty(),
                Optional.empty(),
                Map.of(BATH, speed));
    }

    private static SoundSpeeds ofStated(Medium medium, Optional<ScalarField> share) {
        return new SoundSpeeds(medium, share, Optional.empty(), Optional.empty(), Optional.empty(), Map.of());
    }

    private static SoundSpeeds withBody(RunInputs inputs, Medium stated, boolean bathIsKnown, DoubleConsumer progress) {
        Configuration config = inputs.config();
        BodyFocus.Known known = new BodyFocus.Known(
                bathIsKnown ? OptionalDouble.of(stated.backgroundSpeed()) : OptionalDouble.empty(),
                BodySection.speed(config),
                BodySection.share(config, inputs.scene()));
        if (unknown(config).isEmpty()) {
            return ofStated(
                    stated.withBody(
                            known.share().orElseThrow(), known.bodySpeed().orElseThrow()),
                    known.share());
        }
        // In other units than SI, the usual ranges are scaled to the bath.
        double unit =
                bathIsKnown && !MediumSection.isSi(config, stated) ? stated.backgroundSpeed() / BATHS.center() : 1;
        Interval baths = range(config, BATH, unit);
        Interval bodies = range(config, BODY, unit);
        if (BodySection.isMapped(config)) {
            if (bathIsKnown && !stated.isUniform()) {
                throw config.error(BATH, "a map of the body needs a bath of one speed. Give that speed, or auto.");
            }
            SpeedMap map = config.get(BODY)
                    .blame(() -> SpeedMap.search(
                            frames(inputs, baths.high()), inputs.scene(), known, baths, bodies, progress));
            return new SoundSpeeds(
                    stated.withSoundSpeed(map.soundSpeed()),
                    Optional.of(map.share()),
                    Optional.empty(),
                    Optional.empty(),
                    Optional.of(map),
                    bathIsKnown ? Map.of() : Map.of(BATH, map.bathSpeed()));
        }
        BodyFocus found = config.get("medium.body")
                .blame(() ->
                        BodyFocus.search(frames(inputs, baths.high()), inputs.scene(), known, baths, bodies, progress));
        Map<String, Double> fitted = new LinkedHashMap<>();
        fitted.put(BATH, found.bathSpeed());
        fitted.put(BODY, found.bodySpeed());
        fitted.keySet().retainAll(unknown(config));
        Medium bath = bathIsKnown ? stated : stated.withSoundSpeed(Property.uniform(found.bathSpeed()));
        return new SoundSpeeds(
                bath.withBody(found.share(), found.bodySpeed()),
                Optional.of(found.share()),
                Optional.empty(),
                Optional.of(found),
                Optional.empty(),
                fitted);
    }

    /**
     * Returns the search range for the bath or the body. The default is the usual range in m/s, multiplied by
     * {@code unit}.
     */
    static Interval range(Configuration config, String key, double unit) {
        Interval usual = key.equals(BATH) ? BATHS : BODIES;
        return MediumSection.range(config.get(key + "_range"), new Interval(unit * usual.low(), unit * usual.high()));
    }

    /** Returns the frames as a list that reads each one on demand. A usable frame replaces each bad one. */
    private static List<Measurement> frames(RunInputs inputs, double fastest) {

        return new AbstractList<>() {
            @Override
            public Measurement get(int position) {
                try {
                    return inputs.measurement(position, fastest);
                } catch (BadFrame unusable) {
                    return inputs.measurement(inputs.reference(), fastest);
                }
            }

            @Override
            public int size() {
                return inputs.frames().size();
            }
        };
    }

    List<String> warnings() {
        return focus.map(Autofocus::warnings)
                .or(() -> bodyFocus.map(BodyFocus::warnings))
                .or(() -> map.map(SpeedMap::warnings))
                .orElse(List.of());
    }

    /** Returns a line of text on the speeds that were found, rounded as they are used. */
    public String describe(Units units) {
        int digits = Unknowns.DIGITS.getPrecision();
        return focus.map(found -> "Sound speed: " + units.speed(found.speed(), digits) + "\n")
                .or(() -> bodyFocus.map(
                        found -> "Sound speed: " + units.speed(found.bathSpeed(), digits) + " in the bath and "
                                + units.speed(found.bodySpeed(), digits) + " in the body. The focus score is "
                                + Units.text(found.score(), 3) + ", and " + Units.text(found.scoreOfOneSpeed(), 3)
                                + " at the best single speed.\n"))
                .or(() -> map.map(found -> "Sound speed: " + units.speed(found.bathSpeed(), digits)
                        + " in the bath, and a map in the body, of which the data determine "
                        + Math.round(100 * (1 - found.undetermined())) + " %. The focus score is "
                        + Units.text(found.score(), 3) + ", and "
                        + Units.text(found.twoSpeeds().score(), 3)
                        + " at the best two speeds.\n"))
                .orElse("");
    }

    /** Returns the focus scores of a body as summary.json holds them, if any speed or outline of it was found. */
    public Optional<Map<String, Object>> scores() {
        return bodyFocus
                .map(found -> Documents.of("score", found.score(), "score_of_one_speed", found.scoreOfOneSpeed()))
                .or(() -> map.map(found -> Documents.of(
                        "score",
                        found.score(),
                        "score_of_two_speeds",
                        found.twoSpeeds().score(),
                        "score_of_one_speed",
                        found.twoSpeeds().scoreOfOneSpeed(),
                        "undetermined",
                        found.undetermined())));
    }

    /** Returns the names of the arrays that {@link #arrays} will have. */
    public static List<String> arrayNames(Configuration config) {
        if (BodySection.isMapped(config)) {
            return List.of(SPEED_ARRAY, UNCERTAINTY_ARRAY);
        }
        return BodySection.isPresent(config) ? List.of(SPEED_ARRAY) : List.of();
    }

    /** Returns the sound speed if there is a body, and its uncertainty if it was mapped, by name. */
    public Map<String, NdArray> arrays(Grid pixels) {
        Map<String, NdArray> arrays = new LinkedHashMap<>();
        share.ifPresent(body -> arrays.put(SPEED_ARRAY, NdArray.of(Image.sampling(medium.soundSpeed(), pixels))));
        map.ifPresent(found -> arrays.put(UNCERTAINTY_ARRAY, NdArray.of(Image.sampling(found.uncertainty(), pixels))));
        return arrays;
    }
}
