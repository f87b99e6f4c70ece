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
import carleman.app.internal.experiment.MethodChoice;
import carleman.app.internal.experiment.Synthesis;
import carleman.app.internal.job.Details;
import carleman.app.internal.job.Facts;
import carleman.app.internal.job.Outcome;
import carleman.forward.Image;
import carleman.forward.Measurement;
import carleman.forward.internal.sensors.UnsuitedLayout;
import carleman.imaging.Estimate;
import carleman.imaging.Imager;
import carleman.imaging.ImagingMethod;
import carleman.imaging.Metrics;
import carleman.numerics.internal.Memory;
import carleman.numerics.internal.Recent;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Runs the configured method on the frames of an experiment. The truth meets the image only afterwards, for its errors.
 */
public final class FrameRunner {
    private final Experiment experiment;
    private final Consumer<Progress> progress;
    private final Recent<ImagingMethod, Imager> imagers = new Recent<>(1);

    FrameRunner(Experiment experiment, Consumer<Progress> progress) {
        this.experiment = experiment;
        this.progress = progress;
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
        MethodChoice choice = experiment.method(frame);
        Estimate estimate = blamingKeys(choice.method(), frame);
        Image image = experiment.source(position, estimate);
        double seconds = (System.nanoTime() - start) / 1e9;
        Facts facts = new Facts(
                estimate.history().size(),
                estimate.misfit(),
                estimate.history(),
                experiment.truth(position).map(truth -> Metrics.of(image, truth)),
                List.of(),
                settings(choice, estimate),
                Documents.map(experiment.fitted()),
                estimate instanceof Result result ? Details.Waves.of(result) : new Details.None(),
                seconds);
        return new Outcome(
                image,
                experiment.axes(),
                facts.and(experiment.findings(position, estimate))
                        .and(choice.findings())
                        .and(experiment.findings()));
    }

    private Estimate blamingKeys(ImagingMethod method, Measurement frame) {
        try {
            return imagers.get(
                            method,
                            chosen -> chosen.prepare(
                                    experiment.medium(),
                                    experiment.pixels(),
                                    (stage, done) -> progress.accept(new Progress(stage, done))))
                    .run(frame);
        } catch (IllegalArgumentException e) {
            Configuration config = experiment.config();
            String key = !(method instanceof CarlemanMethod) || e instanceof UnsuitedLayout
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
                Facts.QUANTITY,
                !estimate.isQuantitative() ? Facts.ARBITRARY : experiment.isIntegral() ? Facts.INTEGRAL : "p");
        if (experiment.illumination().energies().length > 0) {
            settings.put(Facts.PER_ENERGY, true);
        }
        if (!choice.reason().isEmpty()) {
            settings.put(Facts.REASON, choice.reason());
        }
        return settings;
    }
}
