package carleman.app.internal.experiment;

import carleman.app.internal.config.ConfigValue;
import carleman.app.internal.config.Configuration;
import carleman.app.internal.config.Documents;
import carleman.forward.Box;
import carleman.forward.CauchyData;
import carleman.forward.Measurement;
import carleman.forward.Sensors;
import carleman.forward.TimeAxis;
import carleman.forward.Traces;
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

/**
 * Makes the frames of a scan ready for a method: it adds the noise that is asked for, and screens and conditions
 * measured traces.
 */
final class FrameReader {
    /** A plane holds only some of the sources of spherical waves, and this misfit needs no other cause. */
    private static final double OUT_OF_PLANE = 0.25;

    /**
     * A frame that is ready, and what was found in its channels.
     *
     * @param sensors those of all channels, if it may lack some
     */
    record Frame(Measurement data, List<Finding> findings, Optional<Sensors> sensors) {
        /** Adds the findings of a check, less those that it would not make if it knew where the frame came from. */
        List<Finding> and(List<Finding> checked, boolean stored, boolean spherical) {
            boolean isDamaged = findings.stream()
                    .anyMatch(finding ->
                            !finding.details().getOrDefault("mended", false).equals(true));
            return Stream.concat(findings.stream(), checked.stream().filter(finding -> switch (finding.code()) {
                        // Stored traces were screened, under their own numbers.
                        case "bad_channels" -> stored && data instanceof CauchyData;
                        case "polarity" -> stored;
                        case "unexplained" ->
                            finding.ruins()
                                    || !(isDamaged
                                            || (spherical
                                                    && Documents.number(finding.details()
                                                                    .get("misfit"))
                                                            < OUT_OF_PLANE));
                        default -> true;
                    }))
                    .toList();
        }
    }

    private final RunInputs inputs;
    private final StoredScan scan;
    private final LruCache<TimeAxis, Conditioning> conditioning = new LruCache<>(1);

    FrameReader(RunInputs inputs, StoredScan scan) {
        this.inputs = inputs;
        this.scan = scan;
    }

    /**
     * Reads the frame at a position among those to reconstruct. Nothing from the domain travels faster than
     * {@code speed}.
     */
    Frame read(int position, double speed) {
        return read(position, speed, UnaryOperator.identity());
    }

    /** Reads a frame likewise, as if it had been changed before it was stored. */
    Frame read(int position, double speed, UnaryOperator<Measurement> change) {
        Configuration config = inputs.config();
        int number = inputs.frames().get(position);
        boolean measured = inputs.scan().isPresent();
        StoredScan.Frame stored = measured
                ? new DataSection(config).blame(() -> scan.reader().apply(number))
                : scan.reader().apply(number);

        Measurement frame = change.apply(Sections.noise(config, number)
                .map(noise -> noise.addTo(stored.data()))
                .orElse(stored.data()));
        return measured && frame instanceof Traces traces
                ? screened(traces, stored, speed)
                : new Frame(frame, List.of(), Optional.empty());
    }

    private Frame screened(Traces recorded, StoredScan.Frame stored, double speed) {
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
        return new Frame(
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
