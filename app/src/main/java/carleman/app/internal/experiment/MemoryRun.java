package carleman.app.internal.experiment;

import carleman.app.Progress;
import carleman.app.internal.config.ConfigValue;
import carleman.app.internal.config.Configuration;
import carleman.app.internal.job.ImageResult;
import carleman.forward.Box;
import carleman.forward.CauchyData;
import carleman.forward.Traces;
import carleman.imaging.check.Finding;
import carleman.io.internal.NdArray;
import carleman.io.internal.StoredArray;
import carleman.io.internal.scan.FrameOrder;
import carleman.io.internal.scan.Plane;
import carleman.io.internal.scan.StoredScan;
import carleman.numerics.internal.Units;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reconstructs frames that a program passes in memory.
 *
 * <p>If the configuration names a scan, that scan describes the scanner and supplies the data for any fit. Otherwise
 * the frames of the first call do, so the {@link Experiment} is prepared in that call.
 */
public final class MemoryRun implements AutoCloseable {

    /** The open inputs, and a frame of their scan, whose sensors and sampling all later frames share. */
    private record Prepared(
            RunInputs inputs, Experiment experiment, FrameReconstructor reconstructor, StoredScan.Frame example) {
        ConfigValue data() {
            return experiment.config().get("data");
        }
    }

    private final Configuration config;
    private final Consumer<Progress> progress;
    private @Nullable Prepared prepared;
    private int framesDone;

    /**
     * Whether the shape of the frames comes from a call, and has not yet given a trusted image. It may then have been a
     * mistake, so frames of another shape replace it.
     */
    private boolean isProvisional;

    public MemoryRun(Configuration given, Consumer<Progress> progress) {
        given.requireCommand("r");
        if (given.get("simulate").isPresent()) {
            throw given.error(
                    "simulate",
                    "a reconstructor takes its frames from the caller. Remove this section, or use the config.yaml that `carleman simulate` writes.");
        }
        if (given.get("data.energies").isPresent()) {
            throw given.error(
                    "data.energies",
                    "these belong to the frames of a stored scan. Remove this key, and divide each image by the energy of its own pulse.");
        }
        this.progress = progress;
        config = ofFrames(given);
        if (namesScan(config)) {
            prepared = prepare(RunInputs.open(config));
        }
    }

    /** Removes the keys that concern a stored scan as a whole. They do not change the image of a frame. */
    static Configuration ofFrames(Configuration given) {
        Configuration config = given.with(
                Stream.of("unmix", "fluence", "motion", "average", "regions", "data.wavelengths", "data.timestamps")
                        .collect(Collectors.toMap(key -> key, key -> "null")));
        return namesScan(given) ? config : config.with(Map.of("data.frames", "null"));
    }

    static boolean namesScan(Configuration config) {
        return !DataSource.given(config.get("data")).isEmpty();
    }

    /** Reconstructs arrays [sensor][time]. They are not changed. */
    public List<ImageResult> pressure(List<double[][]> frames) {
        if (frames.isEmpty()) {
            return List.of();
        }
        frames.forEach(frame -> requireShape(frame, frames.get(0)));
        int[] shape = {frames.get(0).length, frames.get(0)[0].length};
        return pressure(
                StoredArray.stacked(
                        frames.size(),
                        shape,
                        index -> NdArray.stack(frames.get(index), shape).values()),
                index -> {});
    }

    /**
     * Reconstructs an array [frame, sensor, time].
     *
     * @param frames gives a new array for each block, and is not read after this call
     * @param starting receives the index of each frame before its result is awaited
     */
    public List<ImageResult> pressure(StoredArray frames, IntConsumer starting) {
        if (prepared != null && isProvisional && !fits(frames, prepared)) {
            forget();
        }
        boolean prepares = prepared == null;
        if (prepared == null) {
            prepared = prepare(open(config, frames));
            isProvisional = true;
        }
        Prepared run = prepared;
        List<ImageResult> results = List.of();
        try {
            requireFit(frames, run);
            results = reconstruct(run, frames.shape()[0], index -> read(frames, index, run), starting);
        } finally {
            if (prepares && results.isEmpty()) {
                forget();
            }
        }
        isProvisional &= results.stream().noneMatch(result -> result.facts().trusted());
        return results;
    }

    /** Opens a configuration that names no scan, as the description of an array [frame, sensor, time]. */
    static RunInputs open(Configuration config, StoredArray frames) {
        return RunInputs.open(withoutAxes(config), (stated, files) -> DataSection.open(stated, frames));
    }

    /** Returns the experiment of the latest call. */
    public Experiment experiment() {
        return Objects.requireNonNull(prepared).experiment;
    }

    /** Drops the methods' setups and threads, which work that was cancelled may have left unusable. */
    public void discardSetup() {
        if (prepared != null) {
            prepared = new Prepared(
                    prepared.inputs,
                    prepared.experiment,
                    new FrameReconstructor(prepared.experiment, progress),
                    prepared.example);
        }
    }

    private void forget() {
        close();
        prepared = null;
    }

    /** Reconstructs one frame of Cauchy data. */
    public ImageResult cauchyData(CauchyData data) {
        if (prepared == null) {
            if (!config.get("data")
                    .optional()
                    .map(ConfigValue::names)
                    .orElse(List.of())
                    .isEmpty()) {
                throw config.error(
                        "data", "Cauchy data in memory carry their own sensors and sampling. Remove this section.");
            }
            StoredScan scan = StoredScan.onGrid(
                    data.sensors(),
                    Plane.of(data.sensors().dimension()),
                    FrameOrder.ofWavelengths(1),
                    number -> data,
                    List.of());
            prepared = prepare(RunInputs.open(config, (stated, files) -> scan));
        }
        if (!(prepared.example.data() instanceof CauchyData)) {
            throw config.error(
                    "data", "this reconstructor was prepared for pressure traces. Make another for Cauchy data.");
        }
        Box scene = prepared.inputs.scene();
        if (!isSame(data.sensors().box(), scene)) {
            throw config.error(
                    "domain",
                    "Cauchy data must lie on the boundary of the domain, " + describe(scene) + ", but these lie on "
                            + describe(data.sensors().box()) + ". Correct the domain, or remove it.");
        }
        return reconstruct(prepared, 1, index -> StoredScan.Frame.whole(data), index -> {})
                .get(0);
    }

    private Prepared prepare(RunInputs inputs) {
        try {
            Experiment experiment = Experiment.of(inputs, new DataSimulator(), progress);
            return new Prepared(
                    inputs,
                    experiment,
                    new FrameReconstructor(experiment, progress),
                    experiment.read(experiment.reference()).stored());
        } catch (RuntimeException | Error e) {
            inputs.close();
            throw e;
        }
    }

    private List<ImageResult> reconstruct(
            Prepared run, int count, IntFunction<StoredScan.Frame> frames, IntConsumer starting) {
        int first = framesDone;
        List<ImageResult> results = new ArrayList<>();
        Iterator<FrameReconstructor.Reconstructed> finished = run.reconstructor.reconstruct(
                count,
                index -> new RawFrame(
                        frames.apply(index),
                        first + index,
                        OptionalDouble.empty(),
                        run.experiment.truth(0),
                        Optional.empty()));
        while (finished.hasNext()) {
            starting.accept(results.size());
            results.add(finished.next().result());
        }
        framesDone += count;
        List<Finding> unused = run.experiment.unusedKeys();
        return results.stream()
                .map(result -> new ImageResult(
                        result.image(),
                        result.truth(),
                        result.axes(),
                        result.facts().and(unused)))
                .toList();
    }

    /** Arrays in memory are always [sensor][time], so any other stated order is refused instead of being ignored. */
    private static Configuration withoutAxes(Configuration config) {
        ConfigValue axes = config.get("data.axes");
        if (axes.isPresent()
                && !axes.items().stream()
                        .map(ConfigValue::text)
                        .filter(role -> !List.of("frame", "wavelength").contains(role))
                        .toList()
                        .equals(List.of("sensor", "time"))) {
            throw axes.error("frames in memory are indexed [sensor][time]. Arrange them so, and remove this key.");
        }
        return config.with(Map.of("data.axes", "null"));
    }

    private void requireShape(double[][] frame, double[][] first) {
        if (frame.length == 0
                || frame.length != first.length
                || Arrays.stream(frame).anyMatch(trace -> trace.length != first[0].length)) {
            throw config.error(
                    "data",
                    "each frame needs a trace for every sensor, and all traces must be equally long. Pass arrays [sensor][time] of one shape.");
        }
    }

    /** Returns the number of samples before those that are used. */
    private static int skipped(Prepared run) {
        return DataSection.sampleRange(run.data()).stream().findFirst().orElse(0);
    }

    private static boolean fits(StoredArray frames, Prepared run) {
        Traces example = run.example.allChannels();
        int spare = frames.shape()[2] - skipped(run) - example.time().samples();
        return frames.shape()[1] == example.sensors().count()
                && (spare == 0 || (spare > 0 && run.data().get("samples").isPresent()));
    }

    private static void requireFit(StoredArray frames, Prepared run) {
        if (!fits(frames, run)) {
            Traces example = run.example.allChannels();
            throw run.data()
                    .error("the reconstructor was prepared for "
                            + example.sensors().count() + " sensors and "
                            + (skipped(run) + example.time().samples())
                            + " samples, but the frame has " + frames.shape()[1] + " rows of " + frames.shape()[2]
                            + ". Pass it as [sensor][time], or make another reconstructor.");
        }
    }

    private static StoredScan.Frame read(StoredArray frames, int index, Prepared run) {
        Traces example = run.example.allChannels();
        NdArray values = frames.read(
                new int[] {index, 0, skipped(run)},
                new int[] {1, example.sensors().count(), example.time().samples()});
        return run.data()
                .blame(() -> StoredScan.Frame.of(
                        example.sensors(),
                        example.time(),
                        values.values(),
                        DataSection.deadChannels(run.data()),
                        frames.shape()[0] == 1 ? "the frame" : "frame " + index));
    }

    private static boolean isSame(Box a, Box b) {
        double rounding = 1e-6 * a.halfWidth();
        return a.dimension() == b.dimension()
                && IntStream.range(0, a.dimension())
                        .allMatch(i -> Math.abs(a.axis(i).low() - b.axis(i).low())
                                        + Math.abs(a.axis(i).high() - b.axis(i).high())
                                <= rounding);
    }

    private static String describe(Box box) {
        return box.axes().stream()
                .map(axis -> "[" + Units.text(axis.low(), 6) + ", " + Units.text(axis.high(), 6) + "]")
                .collect(Collectors.joining(" × "));
    }

    @Override
    public void close() {
        if (prepared != null) {
            prepared.inputs.close();
        }
    }
}
