package carleman.app.internal.experiment;

import carleman.app.Progress;
import carleman.app.internal.config.Configuration;
import carleman.app.internal.report.Axis;
import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Interval;
import carleman.forward.Measurement;
import carleman.forward.Medium;
import carleman.forward.ScalarField;
import carleman.imaging.Autofocus;
import carleman.io.internal.scan.StoredScan;
import carleman.numerics.internal.Recent;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.AbstractList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * The {@link Inputs} of a run once they are simulated or focused: frames that are ready for a method, and their medium.
 */
public final class Experiment {
    /** Sound speeds between these are in metres a second: no other consistent units make sound that fast. */
    private static final Interval SPEEDS_IN_SI = new Interval(100, 1e4);

    /** A speed that was found is cut to these digits, so that the written configuration states it exactly. */
    private static final MathContext SPEED_DIGITS = new MathContext(6);

    private final Inputs inputs;
    private final StoredScan scan;
    private final FrameReader reader;
    private final Medium medium;
    private final Optional<Autofocus> focus;
    private final ImageSection image;

    /** The report asks again for the frame that was just reconstructed. */
    private final Recent<Integer, Measurement> latest = new Recent<>(1);

    private Experiment(
            Inputs inputs, StoredScan scan, Medium medium, Optional<Autofocus> focus, Optional<ScalarField> source) {
        this.inputs = inputs;
        this.scan = scan;
        this.medium = medium;
        this.focus = focus;
        reader = new FrameReader(inputs, scan);
        image = ImageSection.read(inputs.config(), inputs.domain(), scan.pixels(), source);
    }

    /** Simulates the data, or finds their sound speed if that is asked for. */
    public static Experiment of(Inputs inputs, Synthesis synthesis, Consumer<Progress> progress) {
        Configuration config = inputs.config();
        Optional<Autofocus> focus =
                inputs.scan().filter(scan -> MediumSection.isAuto(config)).map(scan -> focus(inputs, scan, progress));
        Medium linear = focus.map(found -> Medium.uniform(
                        new BigDecimal(found.speed()).round(SPEED_DIGITS).doubleValue()))
                .orElseGet(() -> MediumSection.linear(
                        config, inputs.scene(), inputs.scan().flatMap(StoredScan::medium)));
        Medium medium =
                MediumSection.withNonlinearity(config, linear, inputs.domain().dimension());
        if (inputs.scan().isPresent()) {
            return new Experiment(inputs, inputs.scan().get(), medium, focus, Optional.empty());
        }
        Synthesis.Simulated simulated = synthesis.of(config, medium, progress);
        StoredScan scan = StoredScan.onGrid(simulated.grid(), 1, frame -> simulated.data(), simulated.warnings());
        return new Experiment(inputs, scan, medium, focus, Optional.of(simulated.source()));
    }

    private static Autofocus focus(Inputs inputs, StoredScan scan, Consumer<Progress> progress) {
        Interval range = MediumSection.range(inputs.config());
        FrameReader reader = new FrameReader(inputs, scan);
        List<Measurement> frames = new AbstractList<>() {
            @Override
            public Measurement get(int position) {
                return reader.read(position, range.high());
            }

            @Override
            public int size() {
                return inputs.frames().size();
            }
        };
        return Autofocus.search(frames, inputs.scene(), range, done -> progress.accept(new Progress("Focusing", done)));
    }

    /** Returns the frame at a position in {@link #frames}, with its noise, ready to reconstruct. */
    public Measurement measurement(int position) {
        return latest.get(position, at -> reader.read(at, medium.fastestSpeed()));
    }

    public Configuration config() {
        return inputs.config();
    }

    /** Returns the numbers of the frames to reconstruct. */
    public List<Integer> frames() {
        return inputs.frames();
    }

    /** Returns the method for a frame. */
    public MethodChoice method(Measurement frame) {
        return inputs.methods().choose(frame, medium, inputs.support().orElse(inputs.domain()));
    }

    /** Tells whether the image is p integrated across its plane, as that of spherical waves is. */
    public boolean isIntegral() {
        return inputs.domain().dimension() == 2 && ConditioningSection.isSpherical(config().get("data"));
    }

    public Medium medium() {
        return medium;
    }

    public Grid pixels() {
        return image.pixels();
    }

    /** Returns the true p, which serves to measure the error and for nothing else. */
    public Optional<Image> truth() {
        return image.truth();
    }

    public Optional<Autofocus> focus() {
        return focus;
    }

    /** Returns the image's axes as every picture labels them. */
    public List<Axis> axes() {
        return Axis.of(inputs.domain(), scan.axisNames(), isSi());
    }

    /** Tells whether lengths are metres and times seconds. */
    public boolean isSi() {
        return MediumSection.statesUnits(config())
                || (medium.backgroundSpeed() > SPEEDS_IN_SI.low() && medium.backgroundSpeed() < SPEEDS_IN_SI.high());
    }

    /** Returns the warnings so far. Reading a frame can add one. */
    public List<String> warnings() {
        List<String> stretched = config().get("medium.sound_speed").isArray()
                        && !inputs.scene().equals(inputs.domain())
                ? List.of("The array of sound speeds is taken to fill the box that holds the domain and the support.")
                : List.of();
        return Stream.of(
                        scan.warnings(),
                        stretched,
                        focus.map(Autofocus::warnings).orElse(List.of()),
                        reader.warnings())
                .flatMap(List::stream)
                .toList();
    }

    /** Returns, by key, what was left to the data and has been found. */
    public Map<String, Object> resolved() {
        Map<String, Object> resolved = new LinkedHashMap<>();
        if (!scan.inferredAxes().isEmpty()) {
            resolved.put("data.axes", scan.inferredAxes());
        }
        if (focus.isPresent()) {
            resolved.put("medium.sound_speed", medium.backgroundSpeed());
            resolved.put("medium.sound_speed_range", "null");
        }
        Box domain = inputs.domain();
        for (int axis = 0; axis < domain.dimension() && !config().get("domain").isPresent(); axis++) {
            resolved.put(
                    "domain." + "xyz".charAt(axis),
                    List.of(domain.axis(axis).low(), domain.axis(axis).high()));
        }
        resolved.put("image.points", pixels().counts());
        return resolved;
    }
}
