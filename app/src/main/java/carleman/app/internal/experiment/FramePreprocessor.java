package carleman.app.internal.experiment;

import carleman.app.internal.config.ConfigValue;
import carleman.forward.Box;
import carleman.forward.Measurement;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.Frames;
import carleman.forward.internal.sensors.Neighbours;
import carleman.imaging.Screening;
import carleman.imaging.check.Finding;
import carleman.io.internal.scan.StoredScan;
import carleman.numerics.internal.LruCache;
import carleman.numerics.internal.Tensors;
import carleman.numerics.internal.Units;
import carleman.reduction.Conditioning;
import carleman.reduction.internal.traces.NoiseBootstrap;
import carleman.reduction.internal.traces.PowerSpectrum;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Prepares frames for a method. It adds any requested noise, screens and conditions measured pressure, and removes the
 * pulse from other data.
 */
final class FramePreprocessor {

    /** The channels on which the filtered noise is measured. They give it to a few per cent. */
    private static final int NOISE_CHANNELS = 16;

    private final RunInputs inputs;

    private final LruCache<TimeAxis, Conditioning> conditioning = new LruCache<>(1);

    FramePreprocessor(RunInputs inputs) {
        this.inputs = inputs;
    }

    /**
     * Prepares one frame.
     *
     * @param number the frame's number, which selects the seed of any added noise
     * @param speed an upper bound on the sound speed, which tells when sound from the domain can first arrive
     */
    PreprocessedFrame apply(StoredScan.Frame stored, int number, double speed) {
        return apply(stored, number, speed, UnaryOperator.identity());
    }

    /** Prepares one frame as if {@code change} had been applied to it before it was stored. */
    PreprocessedFrame apply(StoredScan.Frame stored, int number, double speed, UnaryOperator<Measurement> change) {
        Measurement frame = change.apply(noisy(stored, number));
        return inputs.scan().isPresent() && frame instanceof Traces traces && !Frames.hasNeumann(frame)
                ? screened(traces, stored, speed)
                : new PreprocessedFrame(
                        ConditioningSection.withoutPulse(inputs.config(), frame), List.of(), Optional.empty(), 0);
    }

    /** Returns a frame with any requested noise, as sensors would have recorded it. */
    Measurement noisy(StoredScan.Frame stored, int number) {
        return Sections.noise(inputs.config(), number)
                .map(noise -> noise.addTo(stored.data()))
                .orElse(stored.data());
    }

    private PreprocessedFrame screened(Traces recorded, StoredScan.Frame stored, double speed) {
        ConfigValue data = inputs.config().get("data");
        Box domain = inputs.scene();
        Units units = MediumSection.units(inputs.config(), speed);
        Conditioning steps = conditioning.get(
                recorded.time(), time -> ConditioningSection.read(data, time, inputs.instrument(), units));
        int[] numbers = stored.channels().stream().mapToInt(Integer::intValue).toArray();
        boolean mends = data.get("mend").flag(true);
        ScaleChecks scales = new ScaleChecks(recorded.sensors(), domain, speed, units);
        scales.requireStart(data.get("start_time"), steps.startTime(), recorded.time());
        scales.requireWidth(data.get("sensor_width"));
        Function<Traces, Screening> screen = raw -> data.blame(() -> Screening.of(
                raw,
                inputs.support().isPresent() ? steps : steps.withSourcesBeyond(),
                inputs.support().orElse(domain),
                speed,
                numbers,
                mends));
        Screening screening = screen.apply(
                inputs.responses().map(own -> own.equalise(recorded, numbers)).orElse(recorded));
        Traces traces = inputs.phase()
                .map(phase -> phase.removeFrom(screening.traces()))
                .orElse(screening.traces());
        scales.requireSampling(data, traces.time());
        // Equalising rounds the flat tops by which clipping is recognised.
        Stream<Finding> clipped = inputs.responses().stream()
                .flatMap(any -> screen.apply(recorded).findings().stream())
                .filter(finding -> finding.code().equals("clipped"));
        double noise = PowerSpectrum.ofRecorded(recorded).noiseLevel();
        Optional<Finding> noisy = noise <= PowerSpectrum.LOUD_NOISE
                ? Optional.empty()
                : noise(recorded, noise, raw -> steps.apply(raw, domain, speed));
        return new PreprocessedFrame(
                traces,
                Stream.of(dead(stored).stream(), screening.findings().stream(), clipped, noisy.stream())
                        .flatMap(findings -> findings)
                        .toList(),
                Optional.of(stored.uncut().orElse(recorded).sensors()),
                noise);
    }

    /** Reports loud noise that passes the filters. After them it could no longer be told from the signal. */
    private static Optional<Finding> noise(Traces recorded, double level, UnaryOperator<Traces> filters) {
        Traces few = recorded.select(Neighbours.spread(recorded.sensors(), NOISE_CHANNELS));
        double[] filtered = filters.apply(few).values();
        double[] noisier =
                filters.apply(NoiseBootstrap.addedTo(few, 1).pressure()).values();
        double share = Math.min(1, Tensors.norm(Tensors.sum(noisier, -1, filtered)) / Tensors.norm(filtered));
        return share > PowerSpectrum.LOUD_NOISE
                ? Optional.of(Finding.of(
                                "noise",
                                String.format(
                                        Locale.ROOT,
                                        "About %.0f %% of the recorded data's norm is noise, and %.0f %% of what the filters pass. Average frames, or narrow data.band."
                                                + " If the data are clean, check that time is their last axis.",
                                        100 * level,
                                        100 * share))
                        .with("share", share))
                : Optional.empty();
    }

    private static Optional<Finding> dead(StoredScan.Frame stored) {
        return stored.warnings().stream()
                .findFirst()
                .map(warning -> Finding.of("bad_channels", warning)
                        .with("channels", stored.dead())
                        .with("kind", "dead")
                        .with("mended", true));
    }
}
