package carleman.app.internal.experiment;

import carleman.app.internal.config.ConfigValue;
import carleman.forward.Box;
import carleman.forward.Measurement;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.Frames;
import carleman.imaging.Screening;
import carleman.imaging.check.Finding;
import carleman.io.internal.scan.StoredScan;
import carleman.numerics.internal.LruCache;
import carleman.numerics.internal.Units;
import carleman.reduction.Conditioning;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Prepares frames for a method. It adds any requested noise, screens and conditions measured pressure, and removes the pulse from other data. */
final class FramePreprocessor {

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
                        ConditioningSection.withoutPulse(inputs.config(), frame), List.of(), Optional.empty());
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
        Screening screening = data.blame(() -> Screening.of(
                recorded,
                inputs.support().isPresent() ? steps : steps.withSourcesBeyond(),
                inputs.support().orElse(domain),
                speed,
                numbers,
                mends));
        Traces traces = screening.traces();
        scales.requireSampling(data, traces.time());
        return new PreprocessedFrame(
                traces,
                Stream.concat(dead(stored).stream(), screening.findings().stream())
                        .toList(),
                Optional.of(stored.uncut().orElse(recorded).sensors()));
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
