package carleman.app.internal.experiment;

import carleman.app.internal.config.ConfigValue;
import carleman.app.internal.config.Configuration;
import carleman.app.internal.config.Unknowns;
import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.forward.Measurement;
import carleman.io.internal.OpenFiles;
import carleman.io.internal.scan.Instrument;
import carleman.io.internal.scan.StoredScan;
import carleman.reduction.internal.traces.SensorResponses;
import carleman.reduction.internal.views.SensorPhase;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The validated inputs of a run: its open files, its domain and its frames. They are read before anything is computed,
 * so that a bad job fails early.
 */
public final class RunInputs implements AutoCloseable {

    /** Opens the scan that a configuration describes, and adds any files to {@code files}. */
    @FunctionalInterface
    interface ScanOpener {
        StoredScan open(Configuration config, OpenFiles files);
    }

    private final Configuration config;
    private final Unknowns unknowns;
    private final ScanOpener opener;
    private final OpenFiles files;
    private final Optional<StoredScan> scan;
    private final Box domain;
    private final List<Integer> frames;
    private final Optional<Box> support;
    private final Box scene;
    private final Instrument instrument;
    private final Illumination illumination;
    private final Optional<UnmixSection> unmix;
    private final MethodSection methods;
    private final boolean checks;
    private final Optional<StoredFrames> stored;
    private final Optional<SensorResponses> responses;

    /** The estimated phase of the sensors, which is removed from every frame. */
    private final Optional<SensorPhase> phase;

    /**
     * @param opened the scan, if it is open already
     * @param earlier the frames of other inputs for the same files, which may already know the usable ones
     */
    private RunInputs(
            Configuration config,
            Unknowns unknowns,
            ScanOpener opener,
            OpenFiles files,
            Optional<StoredScan> opened,
            Optional<StoredFrames> earlier,
            Optional<SensorPhase> phase) {
        this.phase = phase;
        this.opener = opener;
        this.unknowns = unknowns;
        this.config = config;
        this.files = files;
        boolean simulated = config.get("simulate").isPresent();

        if (simulated && !SoundSpeeds.unknown(config).isEmpty()) {
            String key = SoundSpeeds.unknown(config).get(0);
            throw config.error(
                    key,
                    "a simulation needs " + (key.endsWith("outline") ? "an outline" : "a speed")
                            + ". Give it, run `carleman simulate`, and use auto on its data.");
        }
        scan = simulated ? Optional.empty() : opened.or(() -> Optional.of(opener.open(config, files)));
        Optional<Grid> suited = scan.flatMap(StoredScan::pixels);
        domain = config.get("domain").isPresent() || suited.isEmpty()
                ? Sections.domain(config)
                : suited.get().box();

        illumination = scan.map(stored -> Illumination.ofData(config, stored))
                .orElseGet(() -> Illumination.ofSimulation(config));
        frames = frames(config.get("data.frames"), illumination.order().frames());
        stored = scan.map(open -> earlier.map(known -> known.in(open)).orElseGet(() -> new StoredFrames(open, frames)));
        responses = stored.flatMap(all -> ConditioningSection.responses(
                config.get("data"),
                () -> all.read(all.reference()).allChannels().sensors().count()));
        instrument = ConditioningSection.instrument(
                config.get("data"), scan.map(StoredScan::instrument).orElse(Instrument.UNKNOWN), responses);
        illumination.requireEnergies(config, frames);
        unmix = config.get("unmix").optional().map(section -> UnmixSection.read(section, illumination, frames));
        // The noise is read now only to report any mistake in it early.
        Sections.noise(config, 0);
        support = Sections.support(config, domain);
        scene = Sections.scene(config, domain);
        methods = new MethodSection(config, domain, support, instrument);
        checks = config.get("check").flag(true);
    }

    boolean checks() {
        return checks;
    }

    public static RunInputs open(Configuration config) {
        config.requireCommand("r");
        if (config.get("simulate").isPresent() == config.get("data").isPresent()) {
            throw config.error("data", "give exactly one of the sections data and simulate.");
        }
        return open(config, DataSection::open);
    }

    /** Opens a configuration whose scan need not be in files. */
    static RunInputs open(Configuration config, ScanOpener opener) {
        Unknowns unknowns = ParameterFit.unknowns(config);
        return OpenFiles.keptBy(files -> new RunInputs(
                unknowns.atMiddle(), unknowns, opener, files, Optional.empty(), Optional.empty(), Optional.empty()));
    }

    /** Returns these inputs under another configuration. Closing this instance also closes the files of the result. */
    RunInputs restated(Configuration stated) {
        return stated.equals(config)
                ? this
                : new RunInputs(stated, unknowns, opener, files, Optional.empty(), stored, phase);
    }

    /** Returns these inputs with another phase to remove from the traces. They share their files with this instance. */
    RunInputs withPhase(Optional<SensorPhase> other) {
        return other.equals(phase) ? this : new RunInputs(config, unknowns, opener, files, scan, stored, other);
    }

    /** Returns these inputs with another description of the same frames. They share their files with this instance. */
    RunInputs withScan(StoredScan other) {
        return new RunInputs(config, unknowns, opener, files, Optional.of(other), stored, phase);
    }

    Optional<SensorPhase> phase() {
        return phase;
    }

    /** Returns the impulse response of each sensor, if they differ. */
    Optional<SensorResponses> responses() {
        return responses;
    }

    /** Returns the frames of the scan, unless it is to be simulated. */
    Optional<StoredFrames> stored() {
        return stored;
    }

    /** Returns the position of the frame from which unknown values are found. */
    int reference() {
        return stored.map(StoredFrames::reference).orElse(0);
    }

    /**
     * Returns separate inputs for trial values of the unknowns. The caller closes them.
     *
     * @param sameScan whether the unknowns leave the scan unchanged, so that it can be reused
     */
    RunInputs tried(double[] values, boolean sameScan) {
        return OpenFiles.keptBy(own -> new RunInputs(
                unknowns.with(values), unknowns, opener, own, scan.filter(any -> sameScan), stored, phase));
    }

    Unknowns unknowns() {
        return unknowns;
    }

    private static List<Integer> frames(ConfigValue setting, int available) {
        List<Integer> frames = setting.isPresent()
                ? setting.items().stream().map(item -> item.integer(0)).toList()
                : IntStream.range(0, available).boxed().toList();
        if (frames.isEmpty() || Collections.max(frames) >= available) {
            throw setting.error(
                    "the data hold " + available + " frames, counted from 0. Choose at least one of those.");
        }
        return frames;
    }

    /** Returns the configuration, with a value for each number that is to be fitted. */
    public Configuration config() {
        return config;
    }

    /** Returns the scan, unless it is to be simulated. */
    Optional<StoredScan> scan() {
        return scan;
    }

    public Box domain() {
        return domain;
    }

    /** Returns the numbers of the frames to reconstruct. */
    public List<Integer> frames() {
        return frames;
    }

    MethodSection methods() {
        return methods;
    }

    /** Returns the box in which sources may lie, if it is stated. */
    Optional<Box> support() {
        return support;
    }

    /** Returns the box that holds the domain and the support. */
    Box scene() {
        return scene;
    }

    /** Returns the instrument as the files and the keys describe it. */
    Instrument instrument() {
        return instrument;
    }

    Illumination illumination() {
        return illumination;
    }

    public Optional<UnmixSection> unmix() {
        return unmix;
    }

    @Override
    public void close() {
        files.close();
    }

    /**
     * Reads and preprocesses the stored frame at a position in {@link #frames}. No sound is faster than {@code speed}.
     */
    Measurement measurement(int position, double speed) {
        int number = frames.get(position);
        return new FramePreprocessor(this)
                .apply(stored.orElseThrow().read(position), number, speed)
                .data();
    }
}
