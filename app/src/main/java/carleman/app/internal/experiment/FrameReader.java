package carleman.app.internal.experiment;

import carleman.app.internal.config.ConfigValue;
import carleman.app.internal.config.Configuration;
import carleman.forward.Box;
import carleman.forward.Measurement;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.io.internal.scan.StoredScan;
import carleman.numerics.internal.Recent;
import carleman.numerics.internal.Tensors;
import carleman.reduction.Conditioning;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/**
 * Makes the frames of a scan ready for a method: it adds the noise that is asked for, and conditions measured traces.
 */
final class FrameReader {
    /** Traces whose mean holds more than this share of their energy are mostly an offset. */
    private static final double MOSTLY = 0.5;

    private final Inputs inputs;
    private final StoredScan scan;
    private final Recent<TimeAxis, Conditioning> conditioning = new Recent<>(1);
    private final Set<String> warnings = new LinkedHashSet<>();

    FrameReader(Inputs inputs, StoredScan scan) {
        this.inputs = inputs;
        this.scan = scan;
    }

    /**
     * Reads the frame at a position among those to reconstruct. Nothing from the domain travels faster than
     * {@code speed}.
     */
    Measurement read(int position, double speed) {
        Configuration config = inputs.config();
        int number = inputs.frames().get(position);
        boolean measured = inputs.scan().isPresent();
        StoredScan.Frame stored = measured
                ? new DataSection(config).blame(() -> scan.reader().apply(number))
                : scan.reader().apply(number);
        warnings.addAll(stored.warnings());
        Measurement frame = Sections.noise(config, number)
                .map(noise -> noise.addTo(stored.data()))
                .orElse(stored.data());
        return measured && frame instanceof Traces traces ? conditioned(traces, speed) : frame;
    }

    /** Returns what was noticed in the frames that have been read. */
    List<String> warnings() {
        return List.copyOf(warnings);
    }

    private Traces conditioned(Traces recorded, double speed) {
        ConfigValue data = inputs.config().get("data");
        Box domain = inputs.scene();
        Conditioning steps = conditioning.get(
                recorded.time(), time -> ConditioningSection.read(data, time, scan.startTime(), inputs.response()));
        Traces traces = data.blame(() -> inputs.support()
                .map(support -> steps.apply(recorded, support, speed))
                .orElseGet(() -> steps.withSourcesBeyond().apply(recorded, domain, speed)));
        double gap = SensorLayout.distances(traces.sensors(), domain.center()).getMin() - domain.halfDiagonal();
        if (gap > speed * traces.time().duration() || speed * traces.time().step() > domain.halfWidth()) {
            throw data.error(String.format(
                    Locale.ROOT,
                    "sound travels %.3g in the record, %.3g a sample, but the domain is %.3g wide and %.3g from the nearest sensor."
                            + " Check the units of the sensors, the domain, the sampling and the sound speed.",
                    speed * traces.time().duration(),
                    speed * traces.time().step(),
                    2 * domain.halfWidth(),
                    Math.max(0, gap)));
        }
        if (Math.abs(Arrays.stream(traces.values()).sum())
                > Math.sqrt(MOSTLY * traces.values().length) * Tensors.norm(traces.values())) {
            warnings.add(
                    "The traces are mostly a constant offset, which no wave has, and it swamps the image. Give data.band"
                            + " with a low edge above 0, which removes it.");
        }
        return traces;
    }
}
