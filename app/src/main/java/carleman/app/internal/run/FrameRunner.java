package carleman.app.internal.run;

import carleman.app.CarlemanMethod;
import carleman.app.Progress;
import carleman.app.Result;
import carleman.app.Settings;
import carleman.app.internal.config.BadInput;
import carleman.app.internal.config.Configuration;
import carleman.app.internal.config.Documents;
import carleman.app.internal.config.Quantity;
import carleman.app.internal.experiment.DataSimulator;
import carleman.app.internal.experiment.Experiment;
import carleman.app.internal.experiment.MethodChoice;
import carleman.app.internal.experiment.RunInputs;
import carleman.app.internal.job.ImageResult;
import carleman.app.internal.job.MethodDetails;
import carleman.app.internal.job.ResultSummary;
import carleman.forward.Image;
import carleman.forward.Measurement;
import carleman.forward.internal.sensors.Frames;
import carleman.forward.internal.sensors.UnsupportedLayoutException;
import carleman.imaging.Backprojection;
import carleman.imaging.Estimate;
import carleman.imaging.Imager;
import carleman.imaging.ImagingMethod;
import carleman.imaging.Metrics;
import carleman.numerics.internal.ColumnKernels;
import carleman.numerics.internal.LruCache;
import carleman.numerics.internal.Memory;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ForkJoinTask;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Runs the configured method on the frames of an experiment. The truth meets the image only afterwards, for its errors.
 */
public final class FrameRunner {
    /** Frames and images of up to so many values are read ahead, and back-projected together. */
    private static final int SMALL = 2_000_000;

    private final Experiment experiment;
    private final List<Integer> positions;
    private final Map<Integer, ImageResult> ready = new HashMap<>();
    private final Consumer<Progress> progress;
    private final LruCache<ImagingMethod, Imager> imagers = new LruCache<>(1);

    /** @param positions those of the frames that will be asked for, in that order */
    FrameRunner(Experiment experiment, IntStream positions, Consumer<Progress> progress) {
        this.positions = positions.boxed().toList();
        this.experiment = experiment;
        this.progress = progress;
    }

    /** Reconstructs a configuration of one frame, and writes nothing. */
    public static ImageResult evaluate(Configuration config, DataSimulator synthesis, Consumer<Progress> progress) {
        try (RunInputs inputs = RunInputs.open(config)) {
            if (inputs.frames().size() > 1) {
                throw config.error("data.frames", "a case of a study is one frame. Choose one, or sweep this key.");
            }
            return new FrameRunner(Experiment.of(inputs, synthesis, progress), IntStream.of(0), progress)
                    .reconstruct(0);
        }
    }

    ImageResult reconstruct(int position) {
        if (!ready.containsKey(position)) {
            reconstructFrom(positions.indexOf(position));
        }
        return Objects.requireNonNull(ready.remove(position));
    }

    /** Reconstructs the frame at an index among the positions, and those after it that can go with it. */
    private void reconstructFrom(int index) {
        Measurement first = experiment.measurement(positions.get(index));
        long start = System.nanoTime();
        List<MethodChoice> choices = new ArrayList<>(List.of(experiment.method(first)));
        ImagingMethod method = choices.get(0).method();
        boolean small = experiment.pixels().size() <= SMALL
                && Frames.pressure(first).stream()
                                .mapToLong(part -> part.length)
                                .sum()
                        <= SMALL;
        int most = small && method instanceof Backprojection ? ColumnKernels.FRAMES : 1;
        experiment.hold(next(index, most));
        List<Measurement> frames = new ArrayList<>(List.of(first));
        for (int position : next(index + 1, most - 1)) {
            MethodChoice choice = experiment.method(experiment.measurement(position));
            if (!choice.method().equals(method)) {
                break;
            }
            choices.add(choice);
            frames.add(experiment.measurement(position));
        }
        // Screening is mostly serial, so the next frames get it meanwhile. One that fails will do so again in its turn.
        ForkJoinTask<?> reading = ForkJoinTask.adapt(
                        () -> experiment.hold(next(index, frames.size() + (small ? most : 0))))
                .fork();
        List<Estimate> estimates;
        try {
            estimates = blamingKeys(method, frames);
        } finally {
            reading.quietlyJoin();
        }
        double seconds = (System.nanoTime() - start) / 1e9 / frames.size();
        for (int i = 0; i < frames.size(); i++) {
            int position = positions.get(index + i);
            ready.put(position, outcome(position, choices.get(i), estimates.get(i), seconds));
        }
    }

    private List<Integer> next(int index, int count) {
        return positions.subList(Math.min(positions.size(), index), Math.min(positions.size(), index + count));
    }

    private ImageResult outcome(int position, MethodChoice choice, Estimate estimate, double seconds) {
        Image image = experiment.source(position, estimate);
        ResultSummary facts = new ResultSummary(
                estimate.history().size(),
                estimate.misfit(),
                estimate.history(),
                experiment.truth(position).map(truth -> Metrics.of(image, truth)),
                List.of(),
                settings(choice, estimate),
                Documents.map(experiment.fitted()),
                estimate instanceof Result result ? MethodDetails.Waves.of(result) : new MethodDetails.None(),
                seconds);
        return new ImageResult(
                image,
                experiment.truth(position),
                experiment.axes(),
                facts.and(experiment.findings(position, estimate))
                        .and(choice.findings())
                        .and(experiment.findings()));
    }

    private List<Estimate> blamingKeys(ImagingMethod method, List<Measurement> frames) {
        try {
            return imagers.get(
                            method,
                            chosen -> chosen.prepare(
                                    experiment.medium(),
                                    experiment.pixels(),
                                    (stage, done) -> progress.accept(new Progress(stage, done))))
                    .runAll(frames);
        } catch (IllegalArgumentException e) {
            Configuration config = experiment.config();
            double window = config.get("carleman.window").number(Quantity.TIME, 0);
            double recorded = frames.get(0).time().duration();
            if (e instanceof Memory.Exceeded && method instanceof CarlemanMethod && window > 2 * recorded) {
                throw config.error(
                        "carleman.window",
                        "a window of " + experiment.units().time(window) + " is far longer than the record, of "
                                + experiment.units().time(recorded) + ". Check its unit.");
            }
            String key = !(method instanceof CarlemanMethod) || e instanceof UnsupportedLayoutException
                    ? "method"
                    : e instanceof Memory.Exceeded
                            ? "carleman.degree"
                            : config.get("data").isPresent() ? "data" : "simulate";
            throw config.error(key, BadInput.messageOf(e));
        }
    }

    private Map<String, Object> settings(MethodChoice choice, Estimate estimate) {
        ImagingMethod method = choice.method();
        Map<String, Object> settings = Documents.of(
                "method", method.name(), "sound_speed", experiment.medium().backgroundSpeed());
        if (estimate instanceof Result result) {
            Settings used = result.chosen().settings();
            settings.putAll(Documents.of(
                    "degree",
                    used.degree().orElseThrow(),
                    "modes",
                    used.modes().orElseThrow(),
                    "window",
                    used.window().orElseThrow(),
                    "rho",
                    used.rho(),
                    "epsilon",
                    used.epsilon(),
                    "lambda",
                    used.weight().lambda(),
                    "beta",
                    used.weight().beta(),
                    "center",
                    used.weight().center(),
                    "weight_ratio",
                    result.chosen().weightRatio()));
        } else if (!estimate.variant().isEmpty()) {
            settings.put("variant", estimate.variant());
        }
        settings.put(
                ResultSummary.QUANTITY,
                !estimate.isQuantitative()
                        ? ResultSummary.ARBITRARY
                        : experiment.isIntegral() ? ResultSummary.INTEGRAL : "p");
        if (experiment.illumination().energies().length > 0) {
            settings.put(ResultSummary.PER_ENERGY, true);
        }
        if (!choice.reason().isEmpty()) {
            settings.put(ResultSummary.REASON, choice.reason());
        }
        return settings;
    }
}
