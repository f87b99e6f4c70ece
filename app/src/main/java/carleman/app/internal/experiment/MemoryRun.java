package carleman.app.internal.experiment;

import carleman.app.Progress;
import carleman.app.internal.config.ConfigValue;
import carleman.app.internal.config.Configuration;
import carleman.app.internal.job.ImageResult;
import carleman.forward.Box;
import carleman.forward.CauchyData;
import carleman.forward.Traces;
import carleman.imaging.check.Finding;
import carleman.io.internal.scan.FrameOrder;
import carleman.io.internal.scan.Plane;
import carleman.io.internal.scan.StoredScan;
import carleman.numerics.internal.Units;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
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
            RunInputs inputs, Experiment experiment, FrameReconstructor reconstructor, StoredScan.Frame example) {}

    private final Configuration config;
    private final Consumer<Progress> progress;
    private @Nullable Prepared prepared;
    private int framesDone;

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
        // These keys concern a stored scan as a whole, and do not change the image of a frame.
        Configuration ofFrames = given.with(Map.of("unmix", "null", "data.wavelengths", "null"));
        boolean namesScan = !DataSource.given(given.get("data")).isEmpty();
        config = namesScan ? ofFrames : ofFrames.with(Map.of("data.frames", "null"));
        if (namesScan) {
            prepared = prepare(RunInputs.open(config));
        }
    }

    /** Reconstructs arrays [sensor][time]. They are not changed. */
    public List<ImageResult> pressure(List<double[][]> frames) {
        if (frames.isEmpty()) {
            return List.of();
        }
        frames.forEach(frame -> requireShape(frame, frames.get(0)));
        if (prepared == null) {
            prepared = prepare(RunInputs.open(withoutAxes(), (stated, files) -> DataSection.open(stated, frames)));
        }
        Prepared run = prepared;
        Traces example = run.example.allChannels();
        return reconstruct(
                run,
                frames.size(),
                index -> convert(
                        frames.get(index), example, run.experiment.config().get("data")));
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
        return reconstruct(prepared, 1, index -> StoredScan.Frame.whole(data)).get(0);
    }

    private Prepared prepare(RunInputs inputs) {
        try {
            Experiment experiment = Experiment.of(inputs, new DataSimulator(), progress);
            return new Prepared(
                    inputs,
                    experiment,
                    new FrameReconstructor(experiment, progress),
                    experiment.read(experiment.reference()).stored());
        } catch (RuntimeException e) {
            inputs.close();
            throw e;
        }
    }

    private List<ImageResult> reconstruct(Prepared run, int count, IntFunction<StoredScan.Frame> frames) {
        int first = framesDone;
        List<ImageResult> results = new ArrayList<>();
        run.reconstructor
                .reconstruct(
                        count,
                        index -> new RawFrame(
                                frames.apply(index),
                                first + index,
                                OptionalDouble.empty(),
                                run.experiment.truth(0),
                                Optional.empty()))
                .forEachRemaining(frame -> results.add(frame.result()));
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
    private Configuration withoutAxes() {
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

    private static StoredScan.Frame convert(double[][] frame, Traces example, ConfigValue data) {
        int sensors = example.sensors().count();
        int samples = example.time().samples();
        List<Integer> range = DataSection.sampleRange(data);
        int first = range.isEmpty() ? 0 : range.get(0);
        if (frame.length != sensors
                || (range.isEmpty() ? frame[0].length != samples : frame[0].length < first + samples)) {
            throw data.error("the reconstructor was prepared for " + sensors + " sensors and " + (first + samples)
                    + " samples, but the frame has " + frame.length + " rows of " + frame[0].length
                    + ". Pass it as [sensor][time], or make another reconstructor.");
        }
        double[] values = new double[sensors * samples];
        for (int sensor = 0; sensor < sensors; sensor++) {
            System.arraycopy(frame[sensor], first, values, sensor * samples, samples);
        }
        return data.blame(() -> StoredScan.Frame.of(
                example.sensors(), example.time(), values, DataSection.deadChannels(data), "the frame"));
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
