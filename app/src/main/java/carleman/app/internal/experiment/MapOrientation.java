package carleman.app.internal.experiment;

import carleman.forward.Box;
import carleman.forward.Medium;
import carleman.forward.Traces;
import carleman.forward.internal.sensors.Frames;
import carleman.forward.internal.sensors.SensorLayout;
import carleman.imaging.Calibration;
import carleman.io.internal.scan.StoredScan;
import java.util.stream.Stream;

/** Chooses between a file's map of the sound speed and its transpose, where the file leaves that open. */
final class MapOrientation {
    /** The traces decide if one map leaves this many times the misfit of the other. Equal maps give 1. */
    private static final double CONTRAST = 1.5;

    private static final String ASSUMED =
            "MATLAB wrote the file's map of the sound speed, so its axes were taken to be reversed. The traces do not confirm that."
                    + " If the map was permuted before it was written, give it in medium.sound_speed.";

    private MapOrientation() {}

    /** Returns the inputs with the map that explains the traces better, or else with the likelier one and a warning. */
    static RunInputs resolved(RunInputs inputs) {
        return inputs.scan()
                .filter(scan -> scan.transposedMedium().isPresent()
                        && !inputs.config().get(SoundSpeeds.BATH).isPresent())
                .map(scan -> inputs.withScan(choose(inputs, scan)))
                .orElse(inputs);
    }

    private static StoredScan choose(RunInputs inputs, StoredScan scan) {
        Box box = inputs.scene();
        Medium usual = scan.medium().orElseThrow().apply(box);
        Medium transposed = scan.transposedMedium().orElseThrow();
        Traces traces =
                inputs.measurement(inputs.reference(), usual.fastestSpeed()).pressure();
        // Without opposite views, almost any medium explains the traces.
        if (SensorLayout.of(traces.sensors()).hasOppositeViews() && Frames.peak(traces) > 0) {
            double ratio = Calibration.costRatio(traces, usual, transposed, box);
            if (ratio > CONTRAST || ratio < 1 / CONTRAST) {
                return ratio > 1 ? scan.withMedia(transposed, usual) : scan;
            }
        }
        return scan.withWarnings(
                Stream.concat(scan.warnings().stream(), Stream.of(ASSUMED)).toList());
    }
}
