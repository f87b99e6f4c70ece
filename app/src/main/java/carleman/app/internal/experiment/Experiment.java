package carleman.app.internal.experiment;

import carleman.app.Progress;
import carleman.app.internal.config.ConfigValue;
import carleman.app.internal.config.Configuration;
import carleman.app.internal.job.Findings;
import carleman.app.internal.report.Axis;
import carleman.app.internal.report.PictureStyle;
import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Image;
import carleman.forward.Measurement;
import carleman.forward.Medium;
import carleman.forward.ScalarField;
import carleman.forward.Sensors;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.ProbeSide;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.imaging.Estimate;
import carleman.imaging.Imager;
import carleman.imaging.ImagingMethod;
import carleman.imaging.check.Finding;
import carleman.io.internal.NdArray;
import carleman.io.internal.scan.Instrument;
import carleman.io.internal.scan.Plane;
import carleman.io.internal.scan.StoredScan;
import carleman.numerics.internal.Tensors;
import carleman.numerics.internal.Units;
import carleman.reduction.internal.traces.NoiseBootstrap;
import carleman.reduction.internal.views.SensorPhase;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * A run that is prepared for reconstruction. Its data have been simulated, its unknowns have been fitted, and its
 * medium and pixels are known.
 */
public final class Experiment {

    private final RunInputs inputs;
    private final StoredScan scan;
    private final FramePreprocessor preprocessor;
    private final Medium medium;
    private final ParameterFit fitting;
    private final SoundSpeeds speeds;
    private final Optional<ResponseEstimate> response;
    private final ImageSection image;
    private final AnalysisSections analysis;
    private final List<Axis> axes;
    private final List<Optional<ScalarField>> smoothed;

    private Experiment(
            RunInputs inputs,
            AnalysisSections analysis,
            StoredScan scan,
            Medium medium,
            ParameterFit fitting,
            SoundSpeeds speeds,
            List<ScalarField> sources,
            List<Optional<ScalarField>> smoothed) {
        this.smoothed = smoothed;
        this.fitting = fitting;
        response = ResponseEstimate.of(inputs, medium);
        this.inputs = inputs.withPhase(response.flatMap(ResponseEstimate::phase));
        this.scan = scan;
        this.medium = medium;
        this.speeds = speeds;
        preprocessor = new FramePreprocessor(this.inputs);
        image = ImageSection.read(inputs.config(), inputs.domain(), scan.pixels(), sources);
        this.analysis = analysis;
        analysis.check(image.pixels());
        axes = new PictureStyle(config())
                .oriented(Axis.withProbe(
                        Axis.of(inputs.domain(), plane().names(), units().si()),
                        ProbeSide.of(sensors(), inputs.domain())));
    }

    /** Simulates the data if necessary, and finds every value that is {@code auto} or {@code fit}. */
    public static Experiment of(RunInputs opened, DataSimulator simulator, Consumer<Progress> progress) {
        AnalysisSections analysis = AnalysisSections.read(opened);
        // A fit would mistake the phase of the sensors for a delay. Their own delay is estimated after it. A map of
        // the speed allows for the phase itself.
        boolean fits = !opened.unknowns().all().isEmpty()
                || !SoundSpeeds.unknown(opened.config()).isEmpty();
        RunInputs given = !fits || BodySection.isMapped(opened.config())
                ? opened
                : opened.withPhase(ResponseEstimate.of(opened, SoundSpeeds.beforeSearch(opened))
                        .flatMap(ResponseEstimate::phase)
                        .map(SensorPhase::withoutDelay));
        ParameterFit fitting = ParameterFit.of(given, progress);
        Configuration config = fitting.config();
        RunInputs inputs = MapOrientation.resolved(given.restated(config));
        SoundSpeeds speeds = SoundSpeeds.of(inputs, progress);
        Medium medium = medium(inputs, speeds);
        if (inputs.scan().isPresent()) {
            return new Experiment(inputs, analysis, inputs.scan().get(), medium, fitting, speeds, List.of(), List.of());
        }
        DataSimulator.Simulated simulated = simulator.of(config, medium, progress);
        StoredScan scan = StoredScan.onGrid(
                simulated.grid(),
                simulated.plane(),
                inputs.illumination().order(),
                simulated.frames()::get,
                simulated.warnings());
        return new Experiment(
                inputs, analysis, scan, medium, fitting, speeds, simulated.sources(), simulated.smoothed());
    }

    static Medium medium(RunInputs inputs, SoundSpeeds speeds) {
        return MediumSection.withNonlinearity(
                inputs.config(),
                TissueSection.read(inputs.config(), inputs.scene(), speeds.medium()),
                inputs.domain().dimension());
    }

    /**
     * Reads the frame at a position in {@link #frames}. A {@link FrameReconstructor} leaves out one that is unusable.
     */
    public RawFrame read(int position) {
        int number = frames().get(position);
        return new RawFrame(
                inputs.stored()
                        .map(all -> all.read(position))
                        .orElseGet(() -> scan.reader().apply(number)),
                number,
                illumination().divisor(number),
                truth(position),
                smoothedSource(position));
    }

    /**
     * Adds any requested noise to a frame, and screens and conditions measured traces.
     */
    public PreprocessedFrame preprocess(RawFrame frame) {
        return preprocessor.apply(frame.stored(), frame.number(), medium.fastestSpeed());
    }

    /** Reads and preprocesses the frame at a position in {@link #frames}. */
    public Measurement measurement(int position) {
        return preprocess(read(position)).data();
    }

    /** Reads the frame at a position with any requested noise, but without preprocessing it. */
    public Measurement recorded(int position) {
        RawFrame frame = read(position);
        return preprocessor.noisy(frame.stored(), frame.number());
    }

    /** Returns whether the frames were measured or stored, as opposed to simulated by this run. */
    public boolean isMeasured() {
        return inputs.scan().isPresent();
    }

    /** Reads the pressure of a frame as it is stored, with all its channels and without any correction. */
    public Traces stored(int number) {
        return scan.reader().apply(number).allChannels();
    }

    /** Preprocesses a frame after adding more noise of the kind that it already has. */
    public Measurement noisier(RawFrame frame, long seed) {
        return preprocessor
                .apply(
                        frame.stored(),
                        frame.number(),
                        medium.fastestSpeed(),
                        stored -> NoiseBootstrap.addedTo(stored, seed))
                .data();
    }

    /** Returns the method for a frame, after overriding some keys. */
    public ImagingMethod method(Measurement frame, Map<String, Object> keys) {
        return new MethodSection(config().with(keys), inputs.domain(), inputs.support(), inputs.instrument())
                .choose(frame, medium, inputs.support().orElse(inputs.domain()))
                .method();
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
        MethodChoice choice =
                inputs.methods().choose(frame, medium, inputs.support().orElse(inputs.domain()));
        return new MethodChoice(
                choice.method(),
                choice.reason(),
                Stream.concat(
                                Findings.of("settings", TissueSection.warnings(config(), medium, frame)).stream(),
                                choice.findings().stream())
                        .toList());
    }

    /**
     * Returns whether the image is p integrated across the image plane, which it is for spherical waves on a 2-D
     * domain.
     */
    public boolean isIntegral() {
        return inputs.domain().dimension() == 2 && inputs.instrument().spherical();
    }

    public Medium medium() {
        return medium;
    }

    public Grid pixels() {
        return image.pixels();
    }

    /** Returns the true p of the frame at a position. It must be used only to measure the error. */
    public Optional<Image> truth(int position) {
        List<Image> truths = image.truths();
        return truths.isEmpty() ? Optional.empty() : Optional.of(truths.get(position % truths.size()));
    }

    /** Returns the source of the frame at a position as this run simulated it, if it had to be smoothed. */
    public Optional<Image> smoothedSource(int position) {
        return smoothed.isEmpty()
                ? Optional.empty()
                : smoothed.get(frames().get(position)).map(source -> Image.sampling(source, pixels()));
    }

    public Illumination illumination() {
        return inputs.illumination();
    }

    public Optional<UnmixSection> unmix() {
        return inputs.unmix();
    }

    public AnalysisSections analysis() {
        return analysis;
    }

    /** Returns all sensors of the scan, in the coordinates of the image. */
    public Sensors sensors() {
        return stored(frames().get(reference())).sensors();
    }

    /** Returns where the image lies in the coordinates of the sensors. */
    public Plane plane() {
        return scan.plane();
    }

    public ParameterFit fitting() {
        return fitting;
    }

    /** Returns all numbers that were found, by key. */
    public Map<String, Double> fitted() {
        Map<String, Double> fitted = new LinkedHashMap<>(fitting.values());
        fitted.putAll(speeds.fitted());
        return fitted;
    }

    /** Returns the phase of the sensors, if it was to be estimated. */
    public Optional<ResponseEstimate> response() {
        return response;
    }

    Instrument instrument() {
        return inputs.instrument();
    }

    /** Returns the position of a frame that is usable, if any is. */
    int reference() {
        return inputs.reference();
    }

    /** Returns a warning if the default pixels are too coarse for a frame. */
    Optional<Finding> coarsePixels(Measurement frame) {
        return inputs.checks() && isMeasured() ? image.tooCoarse(frame, medium, units()) : Optional.empty();
    }

    public SoundSpeeds speeds() {
        return speeds;
    }

    /** Returns the arrays of the sound speed on the box that a map must cover, at about the resolution of the image. */
    public Map<String, NdArray> speedArrays() {
        Box scene = inputs.scene();
        return speeds.arrays(
                scene.equals(inputs.domain())
                        ? pixels()
                        : Grid.withSpacing(
                                scene,
                                Math.max(
                                        pixels().smallestSpacing(),
                                        SensorLayout.usualPixels(scene).smallestSpacing() / 2)));
    }

    /** Returns the image's axes as every picture labels and orients them. */
    public List<Axis> axes() {
        return axes;
    }

    /** Returns the name of the data's unit of pressure, if the run states one. */
    public Optional<String> pressureUnit() {
        ConfigValue amplitude = config().get("simulate.source.amplitude");
        boolean stated = amplitude.isPresent() && amplitude.text().strip().endsWith("Pa");
        return Optional.of("Pa")
                .filter(unit -> stated
                        || medium.bOverA().isPresent()
                        || config().get("data.kwave").isPresent());
    }

    public Units units() {
        return MediumSection.units(config(), medium.backgroundSpeed());
    }

    /** Returns the initial pressure as the scan's format defines it, divided by the pulse energy if there is one. */
    public Image source(Estimate estimate, OptionalDouble energy) {
        Image source = estimate.isQuantitative() ? scan.source().apply(estimate.image()) : estimate.image();
        return energy.orElse(1) == 1
                ? source
                : Image.of(source.grid(), Tensors.scaled(1 / energy.getAsDouble(), source.values()));
    }

    /** Returns a warning for each key that was given but has had no effect. Call it after a frame has been read. */
    public List<Finding> unusedKeys() {
        return Findings.of("settings", config().unused("data", "simulate", "medium", "parameters"));
    }

    /** Returns the findings that concern all frames. */
    public List<Finding> findings() {
        List<String> stretched = MediumSection.arrays(config()).stream()
                .filter(key -> !inputs.scene().equals(inputs.domain()))
                .map(key -> "The array of " + (key.equals("medium.sound_speed") ? "sound speeds" : key)
                        + " is taken to fill the box that holds the domain and the support.")
                .toList();
        return Stream.of(
                        Findings.of(isMeasured() ? "not_modelled" : "simulation", scan.warnings()),
                        Findings.of("settings", stretched),
                        Findings.of("doubtful_fit", speeds.warnings()),
                        fitting.findings(),
                        response.map(ResponseEstimate::findings).orElse(List.of()))
                .flatMap(List::stream)
                .toList();
    }

    /** Returns the values that were inferred from the data, by key. */
    public Map<String, Object> resolved() {
        Map<String, Object> resolved = new LinkedHashMap<>();
        if (!scan.inferredAxes().isEmpty()) {
            resolved.put("data.axes", scan.inferredAxes());
        }
        // A map is found again by each run, and would differ if the bath's speed were then stated.
        if (speeds.map().isEmpty()) {
            speeds.fitted().forEach((key, speed) -> {
                resolved.put(key, speed);
                resolved.put(key + "_range", "null");
            });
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

    /** Prepares a method for this run's medium and pixels. It checks its images unless {@code check} is false. */
    public Imager prepare(ImagingMethod method, Consumer<Progress> progress) {
        Imager imager = method.prepare(medium, pixels(), (stage, done) -> progress.accept(new Progress(stage, done)));
        return inputs.checks() ? imager : imager.withoutCheck();
    }
}
