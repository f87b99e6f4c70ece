package carleman.app.internal.scan;

import carleman.app.Progress;
import carleman.app.internal.config.Configuration;
import carleman.app.internal.config.Quantity;
import carleman.app.internal.config.Setting;
import carleman.app.internal.rivals.Focus;
import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Interval;
import carleman.forward.Medium;
import carleman.forward.ScalarField;
import carleman.forward.Traces;
import carleman.numerics.internal.Memory;
import carleman.numerics.internal.Tensors;
import carleman.reduction.Conditioning;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** All that a configuration says about a scan: its frames, the medium, the pixels and the truth. */
public final class Experiment implements AutoCloseable {
    private final Configuration config;
    private final Recording recording;
    private final Box domain;
    private final List<Integer> frames;
    private final Medium medium;
    private final Grid pixels;
    private final Optional<Image> truth;
    private Optional<Focus> focus = Optional.empty();
    private @Nullable Conditioning conditioning;
    private @Nullable Measurement latest;
    private int latestPosition;

    private Experiment(Configuration config, Recording recording, Synthesis synthesis, Consumer<Progress> progress) {
        this.config = config;
        this.recording = recording;
        Optional<ScalarField> source = Optional.empty();
        boolean simulated = config.get("simulate").isPresent();
        if (simulated == config.get("data").isPresent()) {
            throw config.error("data", "give exactly one of the sections data and simulate.");
        }
        if (simulated && MediumSettings.isAuto(config)) {
            throw config.error(
                    "medium.sound_speed",
                    "a simulation needs a speed. Run `carleman simulate`, and use auto on its data.");
        }
        if (!simulated) {
            openData(config, recording);
        }
        domain = config.get("domain").isPresent() || recording.grid.isEmpty()
                ? CommonSettings.domain(config)
                : recording.grid.get().box();
        frames = frames(config.get("data.frames"), recording.frames);
        CommonSettings.noise(config, 0);
        Medium linear = MediumSettings.isAuto(config)
                ? focused(progress)
                : MediumSettings.linear(config, domain, recording.medium);
        medium = MediumSettings.withNonlinearity(config, linear, domain.dimension());
        if (simulated) {
            Synthesis.Outcome outcome = synthesis.of(config, medium, progress);
            recording.reader = frame -> outcome.data();
            recording.grid = Optional.of(outcome.grid());
            recording.warnings.addAll(outcome.warnings());
            source = Optional.of(outcome.source());
        }
        Setting given = config.get("truth");
        Optional<ScalarField> field = given.optional().map(setting -> setting.field(domain, Quantity.NUMBER));
        pixels = pixels(field);
        Optional<ScalarField> known = field.isPresent() ? field : source;
        truth = known.map(
                p -> (given.isPresent() ? given : config.get("image.points")).blame(() -> Image.sampling(p, pixels)));
    }

    /** Opens the data, or simulates them. */
    public static Experiment open(Configuration config, Synthesis synthesis, Consumer<Progress> progress) {
        config.requireCommand("r");
        Recording recording = new Recording();
        try {
            return new Experiment(config, recording, synthesis, progress);
        } catch (RuntimeException e) {
            recording.close();
            throw e;
        }
    }

    private static void openData(Configuration config, Recording recording) {
        Setting data = config.get("data");
        List<String> kinds = Stream.of("dirichlet", "pressure", "ipasc", "kwave")
                .filter(kind -> data.get(kind).isPresent())
                .toList();
        if (kinds.size() != 1) {
            throw data.error(
                    "give exactly one of dirichlet, pressure, ipasc and kwave. `carleman inspect FILE` suggests which.");
        }
        switch (kinds.get(0)) {
            case "dirichlet" -> CauchyReader.open(config, recording);
            case "ipasc" -> Ipasc.open(config, recording);
            case "kwave" -> KWave.open(config, recording);
            default -> {
                Setting pressure = data.get("pressure");
                TraceReader.open(
                        config,
                        pressure,
                        pressure.in(recording.open(pressure)),
                        TraceReader.Described.NOTHING,
                        recording);
            }
        }
    }

    private static List<Integer> frames(Setting setting, int available) {
        List<Integer> frames = setting.isPresent()
                ? setting.items().stream().map(item -> item.integer(0)).toList()
                : IntStream.range(0, available).boxed().toList();
        if (frames.isEmpty() || Collections.max(frames) >= available) {
            throw setting.error(
                    "the data hold " + available + " frames, counted from 0. Choose at least one of those.");
        }
        return frames;
    }

    private Medium focused(Consumer<Progress> progress) {
        Interval range = MediumSettings.range(config);
        Traces traces = read(0, range.high()).pressure();
        Focus found = Focus.search(traces, domain, range, done -> progress.accept(new Progress("Focusing", done)));
        double speed = new BigDecimal(found.speed()).round(new MathContext(6)).doubleValue();
        focus = Optional.of(found);
        recording.warnings.addAll(found.warnings());
        recording.inferred.put("medium.sound_speed", speed);
        recording.inferred.put("medium.sound_speed_range", "null");
        return Medium.uniform(speed);
    }

    private Grid pixels(Optional<ScalarField> known) {
        Setting points = config.get("image.points");
        Optional<Grid> ofTruth = known.filter(Image.class::isInstance).map(field -> ((Image) field).grid());
        Grid grid = points.isPresent()
                ? Grid.of(domain, CommonSettings.counts(points, domain.dimension(), 2))
                : ofTruth.or(() -> recording.grid.filter(g -> g.box().equals(domain)))
                        .orElse(defaultPixels(domain));
        if (ofTruth.isPresent() && !ofTruth.get().equals(grid)) {
            throw config.error(
                    "truth",
                    "it has " + ofTruth.get().counts() + " points along x, y, but the image has " + grid.counts()
                            + ". Make image.points match, or leave it out.");
        }
        return points.blame(() -> {
            Memory.require("An image of " + grid.counts() + " points", 12, (double) grid.size(), "Use fewer");
            return grid;
        });
    }

    static Grid defaultPixels(Box box) {
        return Grid.withSpacing(box, box.halfWidth() / (box.dimension() == 2 ? 128 : 32));
    }

    /** Returns the frame at a position in {@link #frames}, with its noise, ready to reconstruct. */
    public Measurement measurement(int position) {
        // The report asks again for the frame that was just reconstructed.
        if (latest == null || latestPosition != position) {
            latest = null;
            latest = read(position, medium.fastestSpeed());
            latestPosition = position;
        }
        return latest;
    }

    private Measurement read(int position, double speed) {
        int frame = frames.get(position);
        Measurement clean = recording.reader.apply(frame);
        Measurement data = CommonSettings.noise(config, frame).map(clean::plus).orElse(clean);
        if (!(data instanceof Measurement.Pressure) || config.get("simulate").isPresent()) {
            return data;
        }
        Setting section = config.get("data");
        if (conditioning == null) {
            conditioning = Conditioner.read(section, data.pressure().time(), recording.startTime);
        }
        Conditioning steps = conditioning;
        Traces traces = section.blame(() -> steps.apply(data.pressure(), domain, speed));
        double[] center = domain.center();
        double gap = IntStream.range(0, traces.sensors().count())
                        .mapToDouble(s -> traces.sensors().distance(s, center))
                        .min()
                        .orElseThrow()
                - domain.halfDiagonal();
        if (gap > speed * traces.time().duration() || speed * traces.time().step() > domain.halfWidth()) {
            throw section.error(String.format(
                    Locale.ROOT,
                    "sound travels %.3g in the record, %.3g a sample, but the domain is %.3g wide and %.3g from the nearest sensor."
                            + " Check the units of the sensors, the domain, the sampling and the sound speed.",
                    speed * traces.time().duration(),
                    speed * traces.time().step(),
                    2 * domain.halfWidth(),
                    Math.max(0, gap)));
        }
        double sum = Arrays.stream(traces.values()).sum();
        if (sum * sum > 0.5 * traces.values().length * Tensors.sumOfSquares(traces.values())) {
            recording.warn(
                    "The traces are mostly a constant offset, which no wave has, and it swamps the image. Give data.band"
                            + " with a low edge above 0, which removes it.");
        }
        return new Measurement.Pressure(traces);
    }

    /** Returns the numbers of the frames to reconstruct. */
    public List<Integer> frames() {
        return frames;
    }

    public Medium medium() {
        return medium;
    }

    public Grid pixels() {
        return pixels;
    }

    /** Returns the true p, which serves to measure the error and for nothing else. */
    public Optional<Image> truth() {
        return truth;
    }

    public Optional<Focus> focus() {
        return focus;
    }

    /** Returns the names of the image's axes in the coordinates of the data. */
    public String axisNames() {
        return recording.axisNames;
    }

    /** Tells whether lengths are metres and times seconds. No consistent but other units make sound that fast. */
    public boolean isSi() {
        return MediumSettings.statesUnits(config) || (medium.backgroundSpeed() > 100 && medium.backgroundSpeed() < 1e4);
    }

    /** Tells whether a configuration has units, or a file that implies them. */
    public static boolean statesUnits(Configuration config) {
        return MediumSettings.statesUnits(config);
    }

    /** Returns the warnings so far. Reading a frame can add one. */
    public List<String> warnings() {
        return List.copyOf(recording.warnings);
    }

    /** Returns, by key, what was left to the data and has been found. */
    public Map<String, Object> resolved() {
        Map<String, Object> resolved = new LinkedHashMap<>(recording.inferred);
        for (int axis = 0; axis < domain.dimension() && !config.get("domain").isPresent(); axis++) {
            resolved.put(
                    "domain." + "xyz".charAt(axis),
                    List.of(domain.axis(axis).low(), domain.axis(axis).high()));
        }
        resolved.put("image.points", pixels.counts());
        return resolved;
    }

    @Override
    public void close() {
        recording.close();
    }
}
