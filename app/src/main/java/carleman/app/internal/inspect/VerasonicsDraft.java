package carleman.app.internal.inspect;

import static carleman.app.internal.inspect.ConfigDraft.FILL;
import static carleman.app.internal.inspect.ConfigDraft.quoted;

import carleman.app.internal.experiment.FileWarnings;
import carleman.io.internal.ArrayFile;
import carleman.io.internal.scan.ContentGuess;
import carleman.io.internal.verasonics.Verasonics;
import java.util.List;

/** Describes the workspace of a Verasonics scanner, and writes its configuration. */
final class VerasonicsDraft {
    private VerasonicsDraft() {}

    static void write(ArrayFile file, ConfigDraft draft) {
        Verasonics workspace = new Verasonics(file, List.of());
        double[][] positions = workspace.positions();
        SensorDraft sensors = positions.length > 0
                ? SensorDraft.at(positions)
                : ContentGuess.of(file)
                        .flatMap(survey -> SensorDraft.find(survey, true))
                        .orElse(SensorDraft.at(positions));
        workspace.description().forEach(draft::comment);
        FileWarnings.withKeys(workspace.warnings()).forEach(draft::comment);
        draft.start();
        sensors.domain().ifPresentOrElse(draft::domain, draft::openDomain);
        draft.speed(workspace.speed(), false);
        draft.add("data:");
        draft.add("  verasonics: " + quoted(file.path()));
        if (!(workspace.rate() > 0)) {
            draft.add("  sampling_rate:            # " + FILL + ", such as 40 MHz");
        }
        if (!sensors.text().isEmpty()) {
            draft.add("  sensors: " + sensors.text());
        } else if (sensors.count().isEmpty()) {
            draft.add("  sensors:                  # " + FILL + ": the position of each channel, or save Trans too");
        }
        draft.startTime(
                workspace.startTime(), "from startDepth and lensCorrection, for a laser that fires at the trigger");
        if (sensors.layout().filter(SensorDraft::isLinearArray).isPresent()) {
            draft.probe(false);
        }
    }
}
