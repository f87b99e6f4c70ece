package carleman.app.internal.experiment;

import carleman.app.internal.config.ConfigValue;
import carleman.app.internal.config.Configuration;
import carleman.forward.Box;
import carleman.forward.Grid;
import carleman.io.internal.OpenFiles;
import carleman.io.internal.scan.StoredScan;
import carleman.reduction.internal.traces.Response;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * What a configuration for {@code run} starts from: its open files, its domain and its frames. Nothing has been
 * computed yet, so this is the time to refuse a job.
 */
public final class Inputs implements AutoCloseable {
    private final Configuration config;
    private final OpenFiles files;
    private final Optional<StoredScan> scan;
    private final Box domain;
    private final List<Integer> frames;
    private final Optional<Box> support;
    private final Box scene;
    private final Response response;
    private final MethodSection methods;

    private Inputs(Configuration config, OpenFiles files) {
        this.config = config;
        this.files = files;
        boolean simulated = config.get("simulate").isPresent();
        if (simulated == config.get("data").isPresent()) {
            throw config.error("data", "give exactly one of the sections data and simulate.");
        }
        if (simulated && !SoundSpeeds.unknown(config).isEmpty()) {
            String key = SoundSpeeds.unknown(config).get(0);
            throw config.error(
                    key,
                    "a simulation needs " + (key.endsWith("outline") ? "an outline" : "a speed")
                            + ". Give it, run `carleman simulate`, and use auto on its data.");
        }
        scan = simulated ? Optional.empty() : Optional.of(new DataSection(config).open(files));
        Optional<Grid> suited = scan.flatMap(StoredScan::pixels);
        domain = config.get("domain").isPresent() || suited.isEmpty()
                ? Sections.domain(config)
                : suited.get().box();
        frames = frames(config.get("data.frames"), scan.map(StoredScan::frames).orElse(1));
        // The noise is read now only for its mistakes.
        Sections.noise(config, 0);
        support = Sections.support(config, domain);
        scene = Sections.scene(config, domain);
        response = ConditioningSection.response(config.get("data"));
        methods = new MethodSection(config, domain, support, response);
    }

    public static Inputs open(Configuration config) {
        config.requireCommand("r");
        return OpenFiles.keptBy(files -> new Inputs(config, files));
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

    /** Returns where sources may be, if that is stated. */
    Optional<Box> support() {
        return support;
    }

    /** Returns the box that holds the domain and the support. */
    Box scene() {
        return scene;
    }

    Response response() {
        return response;
    }

    @Override
    public void close() {
        files.close();
    }
}
