package carleman.app.internal.inspect;

import static carleman.app.internal.inspect.ConfigDraft.FILL;
import static carleman.app.internal.inspect.ConfigDraft.shown;

import carleman.forward.Grid;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.io.internal.ImageFile;
import carleman.io.internal.NdArray;
import carleman.io.internal.StoredArray;
import carleman.io.internal.TimeBase;
import carleman.io.internal.scan.ContentGuess;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Writes the configuration for plain arrays, among them k-Wave's workspaces.
 *
 * @param reference writes the measurement as a configuration names it
 */
record TraceDraft(ContentGuess survey, Function<StoredArray, String> reference, ConfigDraft draft) {
    /** A sampling rate above this is assumed to be in hertz. */
    private static final double ULTRASONIC = 1e4;

    /** The keys of the medium, by k-Wave's names. */
    private static final Map<String, String> MEDIUM =
            new TreeMap<>(Map.of("sound_speed", "sound_speed", "density", "density", "BonA", "b_over_a"));

    void write(boolean onSides) {
        int[] shape = survey.data().shape();
        if (onSides) {
            draft.comment("This has the shape of data on the sides of a box. If it is " + shape[0]
                    + " frames of traces, use data.pressure.");
        }
        draft.start();
        if (!onSides && !survey.file().format().equals(ImageFile.FORMAT)) {
            traces();
            return;
        }
        draft.openDomain();
        if (onSides && shape.length == 4) {
            draft.add("  z:                        # " + FILL);
        }
        if (survey.file().format().equals(ImageFile.FORMAT)) {
            draft.add("simulate:");
            draft.add("  source: " + reference.apply(survey.data()));
            return;
        }
        draft.speed(survey.speed(), false);
        draft.add("data:");
        rate(survey.rate());
        draft.add("  dirichlet: " + reference.apply(survey.data()));
        draft.add("  neumann: "
                + survey.file()
                        .find("neumann")
                        .map(ConfigDraft::reference)
                        .orElse("                 # " + FILL + " if it was measured"));
    }

    private void rate(double rate) {
        draft.add("  sampling_rate: "
                + (rate > 0
                        ? shown(rate) + "  # from the file; check that it is in hertz"
                        : "           # " + FILL + ", such as 40 MHz"));
    }

    private void traces() {
        Optional<TimeBase> timeBase = survey.data().name().isEmpty()
                ? survey.file().recording("").timeBase().filter(TimeBase::isRecognised)
                : Optional.empty();
        double rate = timeBase.map(times -> 1 / times.step()).orElseGet(survey::rate);
        Optional<SensorDraft> sensors = SensorDraft.find(survey, rate > ULTRASONIC);
        medium(sensors.filter(found -> rate > ULTRASONIC || (!(rate > 0) && found.isInMetres())), survey.speed());
        draft.add("data:");
        if (timeBase.isPresent()) {
            draft.add("  # The column of times gives a sampling rate of " + shown(rate)
                    + (timeBase.get().hasUnit() ? " Hz" : ", if it is in seconds") + ", and the start time.");
        } else {
            rate(rate);
        }
        if (sensors.filter(found -> found.cuboids() > 0).isPresent()) {
            draft.add("  pressure: " + reference.apply(survey.data()).replace("(1)/", "/"));
        } else {
            draft.add("  pressure: " + reference.apply(survey.data()));
            axes(timeBase, sensors.map(SensorDraft::count).orElse(OptionalInt.empty()));
        }
        survey.array("(?i).*(irf|impulse.*)")
                .ifPresent(a -> draft.add("  impulse_response: " + ConfigDraft.reference(a)));
        Optional<StoredArray> wavelengths = survey.array("(?i)(.*/)?wavelengths")
                .filter(a -> a.size() > 1
                        && Arrays.stream(survey.data().shape())
                                        .filter(n -> n == a.size())
                                        .count()
                                == 1);
        wavelengths.ifPresent(a -> draft.add("  wavelengths: " + ConfigDraft.reference(a)));
        boolean isOnGrid = sensors.flatMap(SensorDraft::grid).isPresent();
        if (survey.unrecorded() > 0) {
            draft.add("  # By record_start_index, the record starts " + survey.unrecorded() + " steps after t = 0.");
        } else if (timeBase.isEmpty() && survey.startTime() != 0) {
            draft.add("  start_time: " + shown(survey.startTime()) + "  # from the file; check that it is in seconds");
        } else if (timeBase.isEmpty() && !isOnGrid) {
            draft.unknownStartTime();
        }
        if (!isOnGrid) {
            draft.propagation(false);
        }
        draft.add("  sensors: "
                + sensors.map(SensorDraft::text)
                        .orElse("                 # " + FILL
                                + ", such as {ring: {radius: 40 mm}}, or a file of positions"));
        // A mask belongs to a simulation, whose user wants p itself.
        if (sensors.filter(found -> found.grid().isEmpty())
                .flatMap(SensorDraft::layout)
                .filter(SensorDraft::isLinearArray)
                .isPresent()) {
            draft.probe(wavelengths.isPresent());
        }
    }

    private void axes(Optional<TimeBase> timeBase, OptionalInt sensors) {
        if (timeBase.isEmpty() || survey.data().shape().length > 2) {
            draft.add("  axes: "
                    + survey.axes(
                                    sensors,
                                    timeBase.stream().mapToInt(TimeBase::axis).findFirst())
                            .map(roles -> roles + "  # check")
                            .orElse("                    # " + FILL + ": sensor, time or frame for each of "
                                    + NdArray.describe(survey.data().shape())));
        }
    }

    /**
     * k-Wave's maps are [x, y] and fill its grid, so with one of them the domain is that grid.
     *
     * @param sensors those that are known in metres
     */
    private void medium(Optional<SensorDraft> sensors, double speed) {
        Map<String, StoredArray> parts = new LinkedHashMap<>();
        MEDIUM.forEach((name, key) -> survey.array("medium/" + name).ifPresent(array -> parts.put(key, array)));
        Optional<StoredArray> absorption = survey.array("medium/alpha_coeff");
        boolean mapped =
                Stream.concat(parts.values().stream(), absorption.stream()).anyMatch(array -> array.size() > 1);
        sensors.flatMap(found -> mapped ? found.grid().map(Grid::box) : found.domain())
                .ifPresentOrElse(draft::domain, draft::openDomain);
        if (parts.containsKey("sound_speed")) {
            draft.add("medium:");
        } else {
            draft.speed(
                    speed,
                    sensors.flatMap(SensorDraft::layout)
                            .filter(SensorLayout::hasOppositeViews)
                            .isPresent());
        }
        parts.forEach((key, array) -> draft.add("  " + key + ": " + field(array)));
        absorption.ifPresent(array -> draft.add("  absorption: {coefficient: " + field(array) + ", power: "
                + shown(survey.number("medium/alpha_power")) + "}"));
    }

    private static String field(StoredArray array) {
        return array.size() == 1 ? shown(array.read().values()[0]) : ConfigDraft.reference(array, "transposed: true");
    }
}
