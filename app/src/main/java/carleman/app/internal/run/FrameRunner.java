package carleman.app.internal.run;

import carleman.app.CarlemanMethod;
import carleman.app.Progress;
import carleman.app.Result;
import carleman.app.Settings;
import carleman.app.internal.config.BadInput;
import carleman.app.internal.config.Configuration;
import carleman.app.internal.config.Documents;
import carleman.app.internal.experiment.Experiment;
import carleman.app.internal.experiment.Inputs;
import carleman.app.internal.experiment.Synthesis;
import carleman.app.internal.job.Details;
import carleman.app.internal.job.Facts;
import carleman.app.internal.job.Outcome;
import carleman.forward.Measurement;
import carleman.imaging.Backprojection;
import carleman.imaging.Estimate;
import carleman.imaging.Imager;
import carleman.imaging.ImagingMethod;
import carleman.imaging.Metrics;
import carleman.numerics.internal.Memory;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Runs the configured method on the frames of an experiment. The truth meets the image only afterwards, for its errors.
 */
public final class FrameRunner {
    private final Experiment experiment;
    private final Consumer<Progress> progress;
    private final ImagingMethod method;
    private final Imager imager;

    FrameRunner(Experiment experiment, Consumer<Progress> progress) {
        this.experiment = experiment;
        this.progress = progress;
        method = experiment.method();
        imager = method.prepare(
                experiment.medium(), experiment.pixels(), (stage, done) -> progress.accept(new Progress(stage, done)));
    }

    /** Reconstructs a configuration of one frame, and writes nothing. */
    public static Outcome evaluate(Configuration config, Synthesis synthesis, Consumer<Progress> progress) {
        try (Inputs inputs = Inputs.open(config)) {
            if (inputs.frames().size() > 1) {
                throw config.error("data.frames", "a case of a study is one frame. Choose one, or sweep this key.");
            }
            return new FrameRunner(Experiment.of(inputs, synthesis, progress), progress).reconstruct(0);
        }
    }

    Outcome reconstruct(int position) {
        int frames = experiment.frames().size();
        if (frames > 1) {
            progress.accept(new Progress("Frame " + (position + 1) + " of " + frames, (double) position / frames));
        }
        Measurement frame = experiment.measurement(position);
        long start = System.nanoTime();
        Estimate estimate = blamingKeys(frame);
        double seconds = (System.nanoTime() - start) / 1e9;
        Facts facts = new Facts(
                estimate.trusted(),
                estimate.history().size(),
                estimate.misfit(),
                estimate.history(),
                experiment.truth().map(truth -> Metrics.of(estimate.image(), truth)),
                estimate.warnings(),
                settings(estimate),
                estimate instanceof Result result ? Details.Waves.of(result) : new Details.None(),
                seconds);
        return new Outcome(estimate.image(), experiment.axes(), facts.warned(experiment.warnings()));
    }

    private Estimate blamingKeys(Measurement frame) {
        try {
            return imager.run(frame);
        } catch (IllegalArgumentException e) {
            Configuration config = experiment.config();
            String key = !(method instanceof CarlemanMethod)
                    ? "method"
                    : e instanceof Memory.Exceeded
                            ? "carleman.degree"
                            : config.get("data").isPresent() ? "data" : "simulate";
            throw config.error(key, BadInput.messageOf(e));
        }
    }

    private Map<String, Object> settings(Estimate estimate) {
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
        } else if (method instanceof Backprojection) {
            settings.put("variant", estimate.isQuantitative() ? "filtered" : "delay-and-sum");
        }
        return settings;
    }
}
